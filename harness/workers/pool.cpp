#include "harness/workers/pool.hpp"

#include <poll.h>

#include <chrono>
#include <csignal>
#include <span>
#include <utility>

#include "harness/store/datum.hpp"
#include "harness/workers/worker.hpp"

namespace splitbench {
namespace {

volatile std::sig_atomic_t caught_signal = 0;

// While it lives, the signals that end the program wait for heed_signals(), so that the store is closed
// cleanly.
class SignalTrap {
 public:
  SignalTrap() {
    if (caller().handles_signals()) return;
    caught_signal = 0;
    struct sigaction note {
    }, before{};
    note.sa_handler = [](int number) { caught_signal = number; };
    note.sa_flags = SA_RESTART;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
      sigaction(signal, nullptr, &before);
      if (signal == SIGHUP && before.sa_handler == SIG_IGN) continue;  // under nohup
      previous_.emplace_back(signal, before);
      sigaction(signal, &note, nullptr);
    }
  }
  ~SignalTrap() {
    for (const auto& [signal, action] : previous_) sigaction(signal, &action, nullptr);
  }
  SignalTrap(const SignalTrap&) = delete;
  SignalTrap& operator=(const SignalTrap&) = delete;

 private:
  std::vector<std::pair<int, struct sigaction>> previous_;
};

void heed_signals(bool at_once) {
  if (caught_signal != 0) throw Interrupted{caught_signal};
  at_once ? caller().hear() : check_in();
}

class Pool {
 public:
  Pool(const Plan& plan, std::span<const std::size_t> runs, const Resources& resources, const Orders& orders)
      : plan_(plan),
        waiting_(runs),
        memory_(resources.memory),
        orders_(orders),
        seats_(std::min(resources.jobs, runs.size())) {}

  /// Returns the runs that were stopped because the workers together, not they alone, had too little memory.
  std::vector<std::size_t> work() {
    using Clock = std::chrono::steady_clock;
    for (Seat& seat : seats_) assign(seat);
    for (auto last_watch = Clock::now(); busy() > 0;) {
      collect();
      const double seconds = std::chrono::duration<double>(Clock::now() - last_watch).count();
      if (seconds < 0.1) continue;
      last_watch = Clock::now();
      watch_for_hangs(std::min(seconds, 0.2));  // in a longer gap we were held up, and perhaps they too
      watch_memory();
      if (orders_.tick) orders_.tick(side_task());
    }
    std::ranges::sort(crowded_out_);
    return crowded_out_;
  }

 private:
  struct Seat {
    std::unique_ptr<Worker> worker;        // none once there is nothing left to do
    std::span<const std::size_t> claimed;  // runs to come on the instance that the worker has built
  };

  std::size_t busy() const {
    return static_cast<std::size_t>(
        std::ranges::count_if(seats_, [](const Seat& seat) { return !!seat.worker; }));
  }

  std::string side_task() const {
    for (const Seat& seat : seats_) {
      if (seat.worker && !seat.worker->task().empty()) return seat.worker->task();
    }
    return {};
  }

  // A worker takes all runs of an instance, so that it is built once. In the end, idle workers help out.
  std::optional<std::size_t> next_run(Seat& seat) {
    if (seat.claimed.empty() && !waiting_.empty()) {
      const auto other = std::ranges::find_if(
          waiting_, [&](std::size_t run) { return plan_.instance(run) != plan_.instance(waiting_.front()); });
      seat.claimed = {waiting_.begin(), other};
      waiting_ = {other, waiting_.end()};
    } else if (seat.claimed.empty()) {
      Seat& busiest =
          *std::ranges::max_element(seats_, {}, [](const Seat& each) { return each.claimed.size(); });
      const std::span<const std::size_t> all = busiest.claimed;
      busiest.claimed = all.first(all.size() / 2);
      seat.claimed = all.subspan(all.size() / 2);
    }
    if (seat.claimed.empty()) return std::nullopt;
    return std::exchange(seat.claimed, seat.claimed.subspan(1)).front();
  }

  void assign(Seat& seat) {
    const std::optional<std::size_t> run = next_run(seat);
    if (!run || (seat.worker && !seat.worker->alive())) seat.worker.reset();
    if (run) start(seat, *run);
  }

  void start(Seat& seat, std::size_t run) {
    if (!seat.worker) seat.worker = std::make_unique<Worker>(plan_.grid(), orders_.apart);
    seat.worker->start(run, orders_.make_run(run));
  }

  // A worker gets its next run only once the last is stored, so a kill costs one run of each at most.
  void finish(RunRecords records) {
    const auto has_crashed = [](const auto& each) { return each.second.status == Status::crashed; };
    try {
      heed_signals(std::ranges::any_of(records, has_crashed));
    } catch (const Interrupted&) {
      std::erase_if(records, has_crashed);  // a signal to the whole process group is no fault of the run
      if (!records.empty()) orders_.finished(std::move(records));
      throw;
    }
    std::vector<Seat*> idle;
    for (Seat& seat : seats_) {
      if (seat.worker && records.contains(seat.worker->run())) idle.push_back(&seat);
    }
    if (!records.empty()) orders_.finished(std::move(records));
    for (Seat* seat : idle) assign(*seat);
  }

  void collect() {
    std::vector<pollfd> sockets;
    sockets.reserve(seats_.size());
    for (const Seat& seat : seats_) sockets.push_back(seat.worker ? seat.worker->events() : pollfd{-1, 0, 0});
    poll(sockets.data(), sockets.size(), 100);
    RunRecords records;
    for (std::size_t i = 0; i < seats_.size(); ++i) {
      if (sockets[i].revents != 0) listen(seats_[i], records);
    }
    finish(std::move(records));
  }

  void listen(Seat& seat, RunRecords& records) {
    const std::size_t run = seat.worker->run();
    for (const Message& message : seat.worker->exchange()) {
      if (message.kind == Message::Kind::record) {
        records[run] = decode_record(message.body);
      } else if (message.kind == Message::Kind::unfit) {
        seat.worker.reset();
        start(seat, run);
      } else if (orders_.hear) {
        orders_.hear(run, message);
      }
    }
  }

  void watch_for_hangs(double seconds) {
    RunRecords records;
    for (Seat& seat : seats_) {
      if (!seat.worker) continue;
      if (std::optional<Record> record = seat.worker->check_for_hang(seconds))
        records[seat.worker->run()] = std::move(*record);
    }
    finish(std::move(records));
  }

  void watch_memory() {
    Seat* largest = nullptr;
    double most = 0;
    double total = 0;
    for (Seat& seat : seats_) {
      const double bytes = seat.worker ? seat.worker->memory() : 0;
      total += bytes;
      if (bytes > most) largest = &seat;
      most = std::max(most, bytes);
    }
    if (total <= memory_) return;
    const std::size_t run = largest->worker->run();
    largest->worker.reset();
    if (most > memory_) {
      orders_.finished(
          {{run, crash_record("the run ran out of memory: it took more than " + format_bytes(memory_))}});
    } else {
      crowded_out_.push_back(run);
    }
    assign(*largest);
  }

  const Plan& plan_;
  std::span<const std::size_t> waiting_;
  double memory_;
  const Orders& orders_;
  std::vector<Seat> seats_;
  std::vector<std::size_t> crowded_out_;
};

}  // namespace

void run_in_workers(const Plan& plan, const std::vector<std::size_t>& runs, const Resources& resources,
                    const Orders& orders) {
  const SignalTrap trap;
  const std::vector<std::size_t> crowded_out = Pool(plan, runs, resources, orders).work();
  Pool(plan, crowded_out, {1, resources.memory}, orders).work();
  heed_signals(true);
}

}  // namespace splitbench
