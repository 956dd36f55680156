// Where a grid's stores lie, and who may write to them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace splitbench {

/// Part `number` of `count`, from 1.
struct Shard {
  std::size_t number = 1, count = 1;

  std::string str() const { return std::to_string(number) + '/' + std::to_string(count); }
};

/// OUT/results/NAME.
class ResultsFolder {
 public:
  ResultsFolder(const std::filesystem::path& out, const std::string& name) : path_(out / "results" / name) {}

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path store() const { return path_ / "runs.sqlite"; }
  std::filesystem::path store(const Shard& shard) const;
  /// Those that exist, sorted.
  std::vector<std::filesystem::path> shard_stores() const;

 private:
  std::filesystem::path path_;
};

/// The right to write to one store and its reports. The system takes it back from a process that dies.
class StoreLock {
 public:
  /// Creates the folders. Throws InputError if another command holds the lock, and OutputError.
  explicit StoreLock(const std::filesystem::path& store);
  ~StoreLock();
  StoreLock(const StoreLock&) = delete;
  StoreLock& operator=(const StoreLock&) = delete;

  /// Throws InputError if another command holds the lock. Creates nothing.
  /// Not for a lock that this process holds: closing any descriptor of the file would release it.
  static void require_free(const std::filesystem::path& store);

 private:
  int descriptor_;
};

/// False too for a path that cannot be examined.
bool file_exists(const std::filesystem::path& file);

}  // namespace splitbench
