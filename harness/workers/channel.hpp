// The messages between a worker and its parent.
#pragma once

#include <atomic>
#include <optional>

#include "harness/run/catalogue.hpp"
#include "harness/run/run.hpp"

namespace splitbench {

struct Message {
  enum class Kind : char {
    // To the worker.
    payload,  // see Interpreter::Launch
    run,
    // From it.
    out,
    error,
    task,  // a SideTask begins or ends
    news,  // see Interpreter::news()
    record,
    unfit  // it ends in place of making the run, which needs a new worker
  };

  Kind kind;
  std::string body;

  std::string encoded() const;
  /// Removes the first from the front of `bytes`, if all of it has arrived.
  static std::optional<Message> take(std::string_view& bytes);
};

std::string encode_run(const Run& run);
Run decode_run(std::string_view bytes, const Catalogue& catalogue);

/// A run's signs of life, in memory that both processes share.
struct Pulse {
  std::atomic<std::uint64_t> beats;
  std::atomic<bool> has_entries, is_stepping;
};

/// Of the file that both have open. Null, with errno set, if it cannot be mapped.
std::shared_ptr<Pulse> map_pulse(int descriptor);

}  // namespace splitbench
