// One lock for the few things that only one thread of a process may do at a time.
#pragma once

#include <pthread.h>

#include <mutex>

namespace splitbench {

/// Hold it briefly, and call no interpreter meanwhile. A fork waits for it, so that a worker finds it free.
inline std::unique_lock<std::mutex> exclusively() {
  static std::mutex mutex;
  [[maybe_unused]] static const int registered =
      pthread_atfork([] { mutex.lock(); }, [] { mutex.unlock(); }, [] { mutex.unlock(); });
  return std::unique_lock(mutex);
}

}  // namespace splitbench
