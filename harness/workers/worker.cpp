#include "harness/workers/worker.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <utility>

#include "harness/store/datum.hpp"
#include "harness/workers/process.hpp"
#include "harness/workers/serving.hpp"

namespace splitbench {
namespace {

// A step may factorise off the method's clock, so it is allowed more than the whole run.
constexpr double step_grace_seconds = 10;
constexpr double least_setup_seconds = 120;

[[noreturn]] void cannot_start() {
  throw OutputError(fmt::format("a worker cannot be started: {}; try fewer --jobs", std::strerror(errno)));
}

pid_t fork_worker(const Grid& grid, const Lifeline& line, bool silent) {
  std::fflush(nullptr);  // or a method that calls exit() would print our buffers a second time
  Interpreter* interpreter = grid.interpreter();
  const pid_t child = interpreter != nullptr ? interpreter->fork() : fork();
  if (child != 0) return child;
  if (silent) {
    const int nowhere = open("/dev/null", O_WRONLY);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
  }
  serve(line, [&](const std::string& /*payload*/) {
    Catalogue catalogue = grid.catalogue;
    // Without the interpreter's own fork, the child must not call it, not even to let go of it.
    if (interpreter == nullptr) catalogue.interpreter.reset();
    return catalogue;
  });
}

pid_t launch_worker(std::vector<std::string> words, const Lifeline& line, bool silent) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  words.push_back(std::to_string(line.parent));
  int copy = std::max({line.socket, line.pulse, line.last_words});  // a copy stays open in the new program
  for (const int descriptor : {line.socket, line.pulse, line.last_words}) {
    posix_spawn_file_actions_adddup2(&actions, descriptor, ++copy);
    words.push_back(std::to_string(copy));
  }
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (silent) posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_WRONLY, 0);
  }
  pid_t child = 0;
  const int error =
      posix_spawn(&child, words.front().c_str(), &actions, nullptr, as_argv(words).data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  errno = error;
  return error == 0 ? child : -1;
}

std::string cause_of_death(int status) {
  if (WIFEXITED(status))
    return fmt::format("the run ended its process with exit status {}", WEXITSTATUS(status));
  const int signal = WTERMSIG(status);
  return fmt::format("the run's process died of signal {} ({}){}", signal, strsignal(signal),
                     signal == SIGKILL ? "; the system may have run out of memory" : "");
}

}  // namespace

Record crash_record(std::string cause) { return {Status::crashed, std::move(cause)}; }

Worker::Descriptor::~Descriptor() {
  if (number >= 0) close(number);
}

Worker::Worker(const Grid& grid, bool apart) : grid_(grid) {
  Interpreter* interpreter = grid.interpreter();
  static const std::optional<Interpreter::Launch> by_fork;
  const std::optional<Interpreter::Launch>& launch =
      interpreter != nullptr ? interpreter->launch(apart) : by_fork;
  int ends[2] = {};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) cannot_start();
  socket_.number = ends[0];
  const Descriptor other_end(ends[1]), shared(memfd_create("pulse", MFD_CLOEXEC));
  if (interpreter != nullptr) last_words_.number = memfd_create("last words", MFD_CLOEXEC);
  pulse_ = map_pulse(shared.number);
  if (!pulse_) cannot_start();
  const Lifeline line{getpid(), other_end.number, shared.number, last_words_.number};
  if (!launch) inherited_memory_ = private_memory(getpid());
  process_ = launch ? launch_worker(launch->words, line, apart) : fork_worker(grid, line, apart);
  if (process_ < 0) cannot_start();
  unsent_ = Message{Message::Kind::payload, launch ? launch->payload : ""}.encoded();
}

Worker::~Worker() {
  if (alive()) end_process();
}

int Worker::end_process() {
  kill(process_, SIGKILL);
  int status = 0;
  while (waitpid(process_, &status, 0) < 0 && errno == EINTR) continue;
  process_ = 0;
  return status;
}

std::string Worker::last_place() const {
  std::string words(1U << 16U, '\0');
  const ssize_t count = pread(last_words_.number, words.data(), words.size(), 0);
  return count > 0 ? grid_.interpreter()->place_in(words.substr(0, static_cast<std::size_t>(count))) : "";
}

Record Worker::death() {
  const std::string cause = cause_of_death(end_process());
  return crash_record(cause + last_place() +
                      (task_.empty() ? "" : "; that was in " + task_ + ", not in the method"));
}

void Worker::start(std::size_t number, const Run& run) {
  run_ = number;
  stop_ = run.stop;
  pulse_->is_stepping = false;
  silence_ = 0;
  processor_seconds_ = processor_seconds(process_);
  unsent_ += Message{Message::Kind::run, encode_run(run)}.encoded();
  send_some();
}

// A worker that is still starting reads nothing, and one that is dead is found by exchange().
void Worker::send_some() {
  if (unsent_.empty()) return;
  const ssize_t count =
      send(socket_.number, &unsent_[sent_], unsent_.size() - sent_, MSG_NOSIGNAL | MSG_DONTWAIT);
  sent_ += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
  if (sent_ < unsent_.size()) return;
  std::string().swap(unsent_);
  sent_ = 0;
}

pollfd Worker::events() const {
  return {socket_.number, static_cast<short>(unsent_.empty() ? POLLIN : POLLIN | POLLOUT), 0};
}

std::vector<Message> Worker::exchange() {
  send_some();
  char block[1U << 16U];
  const ssize_t count = recv(socket_.number, block, sizeof block, MSG_DONTWAIT);
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return {};
  if (count <= 0) return {{Message::Kind::record, encode_record(death())}};
  received_.append(block, static_cast<std::size_t>(count));
  std::vector<Message> messages;
  std::string_view rest = received_;
  while (std::optional<Message> message = Message::take(rest)) {
    if (message->kind == Message::Kind::task) task_ = message->body;
    messages.push_back(std::move(*message));
  }
  received_.erase(0, received_.size() - rest.size());
  return messages;
}

std::optional<Record> Worker::check_for_hang(double seconds) {
  // Another process may have inherited its end of the socket, which then stays open.
  siginfo_t ended{};
  waitid(P_PID, static_cast<id_t>(process_), &ended, WEXITED | WNOHANG | WNOWAIT);
  if (pollfd unread{socket_.number, POLLIN, 0}; ended.si_pid != 0 && poll(&unread, 1, 0) == 0) return death();

  const std::uint64_t beats = pulse_->beats;
  const double before = std::exchange(processor_seconds_, processor_seconds(process_));
  if (std::exchange(last_beats_, beats) != beats) {
    silence_ = 0;
  } else {
    silence_ += is_asleep(process_) ? seconds : std::clamp(processor_seconds_ - before, 0.0, seconds);
  }
  const bool stepping = pulse_->is_stepping;
  double limit = grid_.hang_seconds.value_or(
      std::max(stop_.max_seconds + step_grace_seconds, stepping ? 0 : least_setup_seconds));
  // Neither importing libraries nor a reference run is the method's doing.
  if (!pulse_->has_entries || !task_.empty()) limit = std::max(limit, least_setup_seconds);
  if (!task_.empty()) limit = std::max(limit, stop_.reference_seconds);
  if (silence_ <= limit) return std::nullopt;
  if (last_words_.number >= 0) {
    kill(process_, SIGUSR1);
    usleep(200'000);
  }
  end_process();
  if (!task_.empty())
    return crash_record(
        fmt::format("{} hung, not the method: one step took over {} s{}", task_, limit, last_place()));
  return crash_record(
      fmt::format("the run hung: {} took over {} s{}; if it is only slow, raise hang_seconds in [stop]",
                  stepping ? "one step" : "its set-up", limit, last_place()));
}

double Worker::memory() const { return std::max(0.0, private_memory(process_) - inherited_memory_); }

}  // namespace splitbench
