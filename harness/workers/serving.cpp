#include "harness/workers/serving.hpp"

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <fstream>
#include <mutex>

#include "harness/run/runner.hpp"
#include "harness/store/datum.hpp"
#include "harness/workers/channel.hpp"
#include "harness/workers/worker.hpp"

namespace splitbench {
namespace {

void tie_to_parent(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  // Ctrl-C and a closed terminal reach the whole process group; the parent ends its workers itself.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGHUP, SIG_IGN);
  std::signal(SIGTERM, SIG_DFL);
  const rlimit no_core_files{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_files);
  // If the kernel must free memory, it should take a worker and leave the process that has the store.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
}

class Parent final : public Caller {
 public:
  explicit Parent(const Lifeline& line) : socket_(line.socket), pulse_(map_pulse(line.pulse)) {
    if (!pulse_) _exit(1);
  }

  std::string receive() {
    for (;;) {
      std::string_view rest = received_;
      if (std::optional<Message> message = Message::take(rest)) {
        received_ = std::string(rest);
        return std::move(message->body);
      }
      char block[1U << 16U];
      const ssize_t count = recv(socket_, block, sizeof block, 0);
      if (count == 0 || (count < 0 && errno != EINTR)) _exit(0);
      received_.append(block, static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
    }
  }

  void send(const Message& message) {
    const std::string bytes = message.encoded();
    const std::lock_guard one_thread(sending_);  // any of a method's threads may print
    for (std::string_view rest = bytes; !rest.empty();) {
      const ssize_t sent = ::send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL);
      if (sent < 0 && errno != EINTR) _exit(1);
      rest.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
    }
  }

  void show_entries() {
    pulse_->has_entries = true;
    ++pulse_->beats;
  }
  void show_step() {
    pulse_->is_stepping = true;
    ++pulse_->beats;
  }

  void write(Stream stream, std::string_view text) override {
    send({stream == Stream::out ? Message::Kind::out : Message::Kind::error, std::string(text)});
  }
  bool has_terminal() const override { return false; }
  bool handles_signals() const override { return true; }
  // Within a method's step, an inner solver's checking in is no sign of progress.
  void hear() override { pulse_->beats += is_aside_ ? 1 : 0; }
  void announce(const std::string& task) override {
    is_aside_ = !task.empty();
    ++pulse_->beats;
    send({Message::Kind::task, task});
  }

 private:
  int socket_;
  std::shared_ptr<Pulse> pulse_;
  std::string received_;
  std::mutex sending_;
  bool is_aside_ = false;
};

Record record_of(const Run& run, Runner& runner, Parent& parent) {
  try {
    const Record record = runner.run(run, [&](const TracePoint&) { parent.show_step(); });
    // This one is the machine's doing.
    return record.message == "out of memory" ? crash_record("the run ran out of memory: an allocation failed")
                                             : record;
  } catch (const Interrupted&) {
    return crash_record("the run interrupted itself");
  }
}

}  // namespace

void serve(const Lifeline& line, const EntrySource& entries) noexcept {  // NOLINT(bugprone-exception-escape)
  tie_to_parent(line.parent);
  Parent parent(line);
  const CalledBy called(parent);
  Catalogue catalogue;
  std::string fault;
  try {
    catalogue = entries(parent.receive());
    if (catalogue.interpreter) catalogue.interpreter->become_worker(line.last_words, parent);
  } catch (const std::exception& error) {
    fault = std::string("its worker could not start: ") + error.what();
  }
  parent.show_entries();
  Runner runner;
  for (;;) {
    const std::string order = parent.receive();
    if (!fault.empty()) {
      parent.send({Message::Kind::record, encode_record(crash_record(fault))});
      continue;
    }
    const Run run = decode_run(order, catalogue);
    if (!runner.is_fit_for(run)) break;
    const Record record = record_of(run, runner, parent);
    std::fflush(nullptr);
    if (const std::string news = run.interpreter != nullptr ? run.interpreter->news() : ""; !news.empty())
      parent.send({Message::Kind::news, news});
    parent.send({Message::Kind::record, encode_record(record)});
  }
  parent.send({Message::Kind::unfit});
  _exit(0);
}

}  // namespace splitbench
