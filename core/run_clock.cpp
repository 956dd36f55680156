#include "core/run_clock.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <ctime>
#include <utility>

#include "core/exclusive.hpp"

namespace splitbench {
namespace {

using Duration = RunClock::Duration;

constexpr Duration audit_interval = std::chrono::microseconds(500);

std::atomic<long> resumptions;
// The threads of a process share one handler.
int watches = 0;
struct sigaction unwatched {};

struct Audit {
  Duration real, processor;
  long waits, resumptions;
};

struct Ledger {
  Audit last_audit;
  Duration last_reading, lost;
};

// This model spares a shared library a call at each reading.
[[gnu::tls_model("initial-exec")]] thread_local Ledger ledger{};

[[gnu::noinline]] void audit(Duration real) {
  timespec used{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  const Audit now{real, std::chrono::seconds(used.tv_sec) + std::chrono::nanoseconds(used.tv_nsec),
                  usage.ru_nvcsw, resumptions};
  const Audit before = std::exchange(ledger.last_audit, now);
  // A method that waits for its own threads, or for a device, is still at work.
  if (now.waits != before.waits && now.resumptions == before.resumptions) return;
  const Duration idle = (now.real - before.real) - (now.processor - before.processor);
  ledger.lost += std::clamp(idle, Duration(), real - ledger.last_reading);
}

}  // namespace

Duration RunClock::now() {
  const Duration real = std::chrono::steady_clock::now().time_since_epoch();
  if (real - ledger.last_audit.real > audit_interval) audit(real);
  ledger.last_reading = real;
  return real - ledger.lost;
}

RunClock::Watch::Watch() {
  const auto lock = exclusively();
  if (watches++ > 0) return;
  struct sigaction count {};
  count.sa_handler = [](int /*signal*/) { ++resumptions; };
  count.sa_flags = SA_RESTART;
  sigaction(SIGCONT, &count, &unwatched);
}

RunClock::Watch::~Watch() {
  const auto lock = exclusively();
  if (--watches == 0) sigaction(SIGCONT, &unwatched, nullptr);
}

}  // namespace splitbench
