#include "harness/study/ownership.hpp"

#include <fmt/format.h>

#include <fstream>

#include "core/files.hpp"
#include "harness/store/digest.hpp"

namespace splitbench {

// The place is relative, so that a project can move. An edited grid keeps its place, and a moved one its
// text.
void take_over_reports(const Grid& grid, const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  const std::string text = digest({grid.text}), place = fs::proximate(fs::absolute(grid.file), folder);
  std::string earlier_text, earlier_place;
  std::ifstream note(folder / ".grid");
  const bool is_noted = std::getline(note, earlier_text) && std::getline(note, earlier_place, '\0');
  if (is_noted && earlier_text == text && earlier_place == place) return;
  if (is_noted && earlier_text != text && earlier_place != place) {
    warn(fmt::format(
        "{}: warning: {} replaces the tables and figures of another grid of this name, {}. Its runs "
        "stay stored; to keep both, rename one grid or give it another --out",
        grid.name, grid.file.string(), fs::proximate(folder / earlier_place).string()));
  }
  write_file(folder / ".grid", text + '\n' + place);
}

}  // namespace splitbench
