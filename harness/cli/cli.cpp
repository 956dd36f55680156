#include "harness/cli/cli.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "core/text.hpp"
#include "harness/cli/command.hpp"
#include "harness/grid/loading.hpp"
#include "harness/host/host.hpp"
#include "harness/store/provenance.hpp"
#include "harness/study/progress.hpp"
#include "harness/workers/pool.hpp"
#include "measures/registry.hpp"

namespace splitbench {
namespace {

std::vector<Command> commands() {
  return {
      run_command(),        //
      report_command(),     //
      solve_command(),      //
      list_command(),       //
      describe_command(),   //
      pairs_command(),      //
      new_command(),        //
      check_command(),      //
      time_command(),       //
      merge_command(),      //
      reproduce_command(),  //
  };
}

std::string examples_text(const std::vector<std::string>& examples) {
  std::string text = "Examples:";
  for (const std::string& example : examples) text += "\n  splitbench " + example;
  return text;
}

void declare_command(const Command& command, CLI::App& program) {
  using Kind = Option::Kind;
  CLI::App* parser = program.add_subcommand(command.name, command.summary);
  parser->group("Commands")->allow_extras()->footer(examples_text(command.examples));
  for (const Option& option : command.options) {
    if (option.kind == Kind::flag) {
      parser->add_flag(option.name)->description(option.help)->disable_flag_override();
      continue;
    }
    CLI::Option* added =
        parser->add_option(option.name)->description(option.help)->type_name(option.placeholder);
    if (option.kind == Kind::words || option.kind == Kind::words_if_any)
      added->expected(1, -1)->allow_extra_args();
    if (option.kind == Kind::values) added->take_all();
  }
}

Arguments read_arguments(const Command& command, const CLI::App& parser, const Host& host) {
  std::map<std::string, std::vector<std::string>> given;
  std::vector<std::string> valid;
  for (const Option& option : command.options) {
    given[option.name] = parser.get_option(option.name)->results();
    if (option.name.starts_with('-')) valid.push_back(option.name);
  }
  const std::string help = fmt::format("; see `splitbench {} --help`", command.name);
  for (const std::string& extra : parser.remaining()) {
    if (extra == "--") continue;
    if (extra.starts_with('-'))
      throw InputError(unknown_name("option", extra.substr(0, extra.find('=')), valid));
    throw InputError(quote(extra) + " is one argument too many" + help);
  }
  for (const Option& option : command.options) {
    const bool required = option.kind == Option::Kind::word || option.kind == Option::Kind::words;
    if (required && given[option.name].empty()) throw InputError(option.name + " is missing" + help);
    for (const std::string& text : given[option.name]) {
      if (text.empty()) throw InputError(option.name + " is empty" + help);
      if (option.name.starts_with("--") && text.starts_with("--")) {
        throw InputError(fmt::format("{} needs a value before {}{}", option.name, text, help));
      }
    }
  }
  return {std::move(given), host};
}

void print_version() {
  for (const auto& [name, value] : current_provenance()) {
    say(name == "version" ? "splitbench " + value : fmt::format("{}: {}", name, value));
  }
}

int carry_out(Host& host) {
  const std::vector<std::string>& words = host.words;
  Algorithms::require_unique_names();
  Problems::require_unique_names();
  Measures::require_unique_names();
  const std::vector<Command> all = commands();
  CLI::App program("Reproducible benchmarks of splitting methods for monotone inclusions", "splitbench");
  program.add_flag("--version")->description("Print the version, the commit and the libraries");
  program.require_subcommand(0, 1);
  std::vector<std::string> names{"--help", "--version"};
  std::vector<std::string> examples;
  for (const Command& command : all) {
    declare_command(command, program);
    names.push_back(command.name);
    examples.push_back(command.examples.front());
  }
  program.footer(examples_text(examples) + "\n\n`splitbench COMMAND --help` explains a command.");

  if (words.empty()) {
    std::fputs(program.help().c_str(), stderr);
    return 2;
  }
  const std::string& first = words.front();
  if (first != "-h" && std::ranges::find(names, first) == names.end()) {
    throw InputError(unknown_name("command", first, names));
  }
  try {
    program.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::Success& help) {
    return program.exit(help);
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  const auto command = std::ranges::find(all, first, &Command::name);
  if (command == all.end()) {
    print_version();
    return 0;
  }
  const Arguments arguments = read_arguments(*command, *program.get_subcommand(first), host);
  Value::List files;
  if (std::ranges::count(command->options, load_option().name, &Option::name) > 0) {
    for (const std::string& file : arguments.texts("--load")) files.items.push_back({"--load", file});
  }
  host.loaded_for_all = files_to_load({"--load", files});
  return command->action(arguments);
}

}  // namespace

int run_command_line(int argc, char** argv) {
  Host program;
  program.words = {argv + 1, argv + argc};
  return run_command_line(program);
}

int run_command_line(Host& host) {
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error that we can report
  std::signal(SIGCHLD, SIG_DFL);  // if it came to us ignored, the cause of a crash would be lost
  try {
    const int status = carry_out(host);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
      throw OutputError("the output cannot be written");
    return status;
  } catch (const Interrupted& interrupted) {
    warn("splitbench: interrupted; the finished runs are stored, and running again without --fresh resumes");
    // Dying of the signal tells make and the shell to stop too.
    std::signal(interrupted.signal, SIG_DFL);
    std::raise(interrupted.signal);
    return 128 + interrupted.signal;
  } catch (const InputError& error) {
    warn(fmt::format("splitbench: {}", error.what()));
    return 2;
  } catch (const std::bad_alloc&) {
    warn("splitbench: out of memory");
    return 1;
  } catch (const std::exception& error) {
    warn(fmt::format("splitbench: {}", error.what()));
    return 1;
  }
}

}  // namespace splitbench
