#include "harness/store/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "core/error.hpp"

namespace splitbench {
namespace {

std::filesystem::path lock_file(const std::filesystem::path& store) {
  return store.parent_path() / ("." + store.stem().string() + ".lock");
}

// A POSIX record lock works over NFS, and a forked worker does not inherit it.
struct flock whole_file() {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  return lock;
}

[[noreturn]] void refuse_second_command(const std::filesystem::path& store) {
  throw InputError({store.string()},
                   "another splitbench command is using this store; wait for it, or choose another --out");
}

}  // namespace

std::filesystem::path ResultsFolder::store(const Shard& shard) const {
  return path_ / fmt::format("shard-{}-of-{}.sqlite", shard.number, shard.count);
}

std::vector<std::filesystem::path> ResultsFolder::shard_stores() const {
  std::vector<std::filesystem::path> stores;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(path_, missing)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("shard-") && name.ends_with(".sqlite")) stores.push_back(entry.path());
  }
  std::ranges::sort(stores);
  return stores;
}

StoreLock::StoreLock(const std::filesystem::path& store) {
  std::error_code error;
  std::filesystem::create_directories(store.parent_path(), error);
  descriptor_ = error ? -1 : open(lock_file(store).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    throw OutputError(fmt::format("{}: cannot be written: {}", store.parent_path().string(),
                                  error ? error.message() : std::strerror(errno)));
  }
  struct flock lock = whole_file();
  if (fcntl(descriptor_, F_SETLK, &lock) != 0 && (errno == EACCES || errno == EAGAIN)) {
    close(descriptor_);
    refuse_second_command(store);
  }
}

StoreLock::~StoreLock() { close(descriptor_); }

void StoreLock::require_free(const std::filesystem::path& store) {
  const int descriptor = open(lock_file(store).c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  struct flock lock = whole_file();
  const bool held = fcntl(descriptor, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
  close(descriptor);
  if (held) refuse_second_command(store);
}

bool file_exists(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::exists(file, ignored);
}

}  // namespace splitbench
