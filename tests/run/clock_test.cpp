// A run's clock stands still while the run does.
#include <sys/wait.h>
#include <unistd.h>

#include <thread>

#include "algorithms/algorithm.hpp"
#include "harness/run/clock.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"

using namespace splitbench;

namespace {

// Has a child process stop this one for 0.4 s.
void be_stopped() {
  const pid_t parent = getpid(), child = fork();
  if (child == 0) {
    kill(parent, SIGSTOP);
    std::this_thread::sleep_for(std::chrono::milliseconds(400));
    kill(parent, SIGCONT);
    _exit(0);
  }
  while (waitpid(child, nullptr, WNOHANG) == 0) continue;
}

struct Suspended : SumMethod {
  explicit Suspended(const Setup& setup) : SumMethod(setup) { be_stopped(); }
  int k = 0;

  void step() {
    if (++k == 2) be_stopped();
    x *= 0.5;
  }
};

}  // namespace

// Load cannot fail this: it only widens the gap between the two clocks.
TEST_CASE("time in which the process is stopped is on no clock", "[clock]") {
  const pid_t runner = fork();  // a shell would take a stop of the tests' own process for a suspension
  if (runner == 0) {
    const AlgorithmEntry interrupted = entry_of(Declaration<Suspended>{.oracles = Oracle::evaluate});
    const Clock::time_point before = Clock::now();
    const Record record = Runner().run({&Problems::at("rotation"), {}, &interrupted});
    const double left_out = seconds(Clock::now() - before) - record.seconds - record.setup_seconds;
    _exit(record.status == Status::converged && record.seconds > 0 && left_out > 0.7 ? 0 : 1);
  }
  int status = -1;
  waitpid(runner, &status, 0);
  CHECK(status == 0);
}
