// A worker's own side: it makes the runs that its parent sends, until it is killed.
#pragma once

#include <sys/types.h>

#include <functional>

#include "harness/run/catalogue.hpp"

namespace splitbench {

/// The parent's id, and the descriptors that lead to it. A launched worker gets them as its last four words.
struct Lifeline {
  pid_t parent;
  int socket, pulse, last_words;
};

/// Gives the entries, from the payload of Interpreter::Launch, which is empty for a forked worker.
using EntrySource = std::function<Catalogue(const std::string& payload)>;

/// Nothing unwinds from here: in a forked worker the objects on the stack, the open store among them, are the
/// parent's.
[[noreturn]] void serve(const Lifeline& line, const EntrySource& entries) noexcept;

}  // namespace splitbench
