// What the harness asks of an interpreter about the entries that it has given to one grid.
#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/caller.hpp"

namespace splitbench {

struct Run;

/// Unlike compiled entries, these have state, such as a seeded generator at the top of a file; and they use
/// files and packages that only running them shows.
class Interpreter {
 public:
  /// (what, value).
  using Facts = std::vector<std::pair<std::string, std::string>>;

  virtual ~Interpreter() = default;

  /// Of all that the entry's results depend on.
  virtual std::string fingerprint(const std::string& kind, const std::string& name) = 0;

  /// The problem that was built last is the one that the next runs are on.
  virtual void hold_instance() = 0;
  /// Puts the random generators where they are in a new process that is about to start this run.
  virtual void rewind(const Run& run) = 0;
  /// Takes back the random numbers that `work` draws, and returns whether there were any.
  virtual bool without_drawing(const std::function<void()>& work) = 0;
  /// False if earlier runs have changed state that cannot be put back.
  virtual bool is_fit(bool on_held_instance) = 0;

  /// In a worker: what its runs have read and imported since the last call, for facts_in().
  virtual std::string news() = 0;
  virtual Facts facts_in(const std::string& news) = 0;

  struct Changes {
    std::string input;                  // "data.npy changed", which voids the runs; or nothing
    std::vector<std::string> versions;  // "numpy 1.26.4 (now 2.1.0)"
  };
  /// Since a command recorded these facts.
  virtual Changes changes_since(const Facts& facts) = 0;

  /// A program that reads `payload` from its parent and becomes a worker; see serve().
  struct Launch {
    std::vector<std::string> words;
    std::string payload;
  };
  /// Nothing if a worker should be forked. `anew` asks for a program wherever files can be loaded again.
  virtual const std::optional<Launch>& launch(bool anew) = 0;
  virtual pid_t fork() = 0;
  /// From now on, it writes where it is to the descriptor `last_words` if it crashes or gets SIGUSR1.
  virtual void become_worker(int last_words, Caller& parent) = 0;
  /// ", at methods.py:12", from what it wrote; or nothing.
  virtual std::string place_in(const std::string& last_words) = 0;
};

}  // namespace splitbench
