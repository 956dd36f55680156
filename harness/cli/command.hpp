// How a command declares itself. A new one is a file in this folder and a line in commands() in cli.cpp.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "harness/grid/grid.hpp"
#include "harness/grid/loading.hpp"
#include "harness/library/settings.hpp"

namespace splitbench {

struct Option {
  enum class Kind {
    flag,         // --fresh
    value,        // --out DIR
    values,       // --record NAME, any number of times
    word,         // NAME, which must be given
    words,        // GRID..., one or more
    words_if_any  // none or more
  };

  std::string name;
  Kind kind;
  std::string help;
  std::string placeholder;  // of a value
};

/// What was typed, by the options' names.
class Arguments {
 public:
  Arguments(std::map<std::string, std::vector<std::string>> given, const Host& from)
      : host(from), given_(std::move(given)) {}

  bool has(const std::string& name) const { return !texts(name).empty(); }
  const std::vector<std::string>& texts(const std::string& name) const { return given_.at(name); }
  std::string text(const std::string& name, const std::string& fallback = "") const {
    return has(name) ? texts(name).back() : fallback;
  }
  /// As a number, flag, list or table if it reads as one, and otherwise as text.
  Value value(const std::string& name) const;
  /// Throws InputError for anything but a whole number in the domain.
  std::size_t count(const std::string& name, Domain domain, std::size_t fallback) const;
  /// The files after GRID, opened. Throws InputError.
  std::vector<Grid> grids() const;
  /// With those of the files after --load, which it runs. Throws InputError.
  Catalogue entries() const { return load_entries(host, nullptr); }

  const Host& host;

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

struct Command {
  std::string name, summary;
  std::vector<Option> options;
  std::vector<std::string> examples;  // without the program's name
  /// Returns the exit status, or throws InputError (2) or OutputError (1).
  int (*action)(const Arguments&);
};

/// The command's words name=value. Throws InputError.
void read_settings(const Command& command, const Arguments& arguments, Assignments& settings);

inline Option load_option() {
  return {"--load", Option::Kind::values, "Run a Python file that declares algorithms or problems", "FILE"};
}

/// What run_command_line() does, for the host's words.
int run_command_line(Host& host);

Command run_command();
Command report_command();
Command solve_command();
Command list_command();
Command describe_command();
Command pairs_command();
Command merge_command();
Command reproduce_command();
Command new_command();
Command check_command();
Command time_command();

}  // namespace splitbench
