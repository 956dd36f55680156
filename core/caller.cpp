#include "core/caller.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace splitbench {
namespace {

thread_local Caller* present_caller = nullptr;
thread_local std::chrono::steady_clock::time_point next_hearing;

}  // namespace

void Caller::write(Stream stream, std::string_view text) {
  if (stream == Stream::error) std::fflush(stdout);
  std::fwrite(text.data(), 1, text.size(), stream == Stream::out ? stdout : stderr);
}

bool Caller::has_terminal() const {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

Caller& caller() {
  static Caller plain;
  return present_caller != nullptr ? *present_caller : plain;
}

std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return text;
}

void warn(const std::string& message) { caller().write(Caller::Stream::error, printable(message) + '\n'); }

void say(const std::string& line) { caller().write(Caller::Stream::out, printable(line) + '\n'); }

CalledBy::CalledBy(Caller& lasting) : before_(std::exchange(present_caller, &lasting)) {}

CalledBy::~CalledBy() { present_caller = before_; }

void check_in() {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_hearing) return;
  next_hearing = now + std::chrono::milliseconds(50);
  caller().hear();
}

}  // namespace splitbench
