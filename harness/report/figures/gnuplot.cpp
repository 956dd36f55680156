#include "harness/report/figures/gnuplot.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <vector>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "harness/report/figures/compact_svg.hpp"
#include "harness/report/text/escape.hpp"

namespace splitbench::report {
namespace {

constexpr std::size_t largest_image = 200'000'000;
constexpr const char* log_name = "gnuplot.log";

std::string last_line(const std::string& text) {
  const std::size_t end = text.find_last_not_of(" \t\r\n") + 1;
  const std::size_t start = end == 0 ? 0 : text.rfind('\n', end - 1) + 1;
  return to_utf8(characters(text.substr(start, std::min<std::size_t>(end - start, 300))));
}

// The locale would choose gnuplot's fonts and ligatures, and the language of its messages.
std::vector<char*> environment_in_c_locale() {
  static std::string plain = "LC_ALL=C";
  std::vector<char*> variables{plain.data()};
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view text = *variable, name = text.substr(0, text.find('='));
    const bool is_of_locale = name.starts_with("LC_") || name == "LANG" || name == "LANGUAGE" ||
                              name == "PANGO_LANGUAGE" || name == "FC_LANG";
    if (!is_of_locale) variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  return variables;
}

// No shell is involved, and the user's ~/.gnuplot is not read. Throws OutputError.
void spawn_gnuplot(const std::filesystem::path& folder, std::string script) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log_name, O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  std::string program = "gnuplot";
  std::string defaults = "--default-settings";
  const std::array<char*, 4> arguments{program.data(), defaults.data(), script.data(), nullptr};
  const std::vector<char*> variables = environment_in_c_locale();
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), variables.data());
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT) throw OutputError("gnuplot is not installed (on Debian: apt-get install gnuplot-nox)");
  if (error != 0) throw OutputError(fmt::format("gnuplot cannot be started: {}", system_message(error)));
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (status == 0) return;
  const std::string said = last_line(read_bytes(folder / log_name, largest_image));
  throw OutputError("gnuplot failed" + (said.empty() ? " without a message" : ": " + said));
}

}  // namespace

Images run_gnuplot(const Script& script) {
  try {
    const TemporaryFolder folder;
    write_file(folder.path() / (script.name + ".gp"), script.commands);
    write_file(folder.path() / (script.name + ".dat"), script.data);
    for (const auto& [name, bytes] : script.pictures) write_file(folder.path() / name, bytes);
    spawn_gnuplot(folder.path(), script.name + ".gp");
    Images images;
    for (const char* ending : {".svg", ".pdf", ".png", "-latex.tex", "-latex.pdf"}) {
      const std::string file = script.name + ending;
      if (!std::filesystem::exists(folder.path() / file)) return {{}, "gnuplot did not write " + file};
      images.files[file] = read_bytes(folder.path() / file, largest_image);
    }
    std::string& svg = images.files[script.name + ".svg"];
    svg = compact_svg(svg);
    return images;
  } catch (const std::runtime_error& error) {
    return {{}, error.what()};
  }
}

}  // namespace splitbench::report
