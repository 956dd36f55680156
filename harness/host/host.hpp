// The program or the interpreter from which a command comes.
#pragma once

#include <filesystem>

#include "harness/run/catalogue.hpp"

namespace splitbench {

/// This class itself is the plain program.
class Host {
 public:
  virtual ~Host() = default;

  /// The entries that the host has, and those that these files declare. Throws InputError. Given files, the
  /// plain program does not return: it hands its command over to the Python package, or says how to get that.
  virtual Catalogue load(const std::vector<std::filesystem::path>& files) const;

  /// The words that start this program again.
  virtual std::vector<std::string> program() const;

  /// The command line that is being carried out, without the program's name.
  std::vector<std::string> words;
  /// The files after --load, which every grid of the command gets.
  std::vector<std::filesystem::path> loaded_for_all;
};

}  // namespace splitbench
