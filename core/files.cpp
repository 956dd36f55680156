#include "core/files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "core/error.hpp"

namespace splitbench {

namespace fs = std::filesystem;

std::string read_bytes(const fs::path& file, std::size_t limit) {
  const Location where{file.string()};
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (error) throw InputError(where, "cannot be read: " + error.message());
  if (fs::is_directory(status)) throw InputError(where, "this is a folder, not a file");
  if (!fs::is_regular_file(status)) throw InputError(where, "this is not a regular file");
  const std::size_t size = fs::file_size(file, error);
  if (size > limit) {
    throw InputError(where, fmt::format("the file has {} bytes; the limit is {}", size, limit));
  }
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
  if (!stream) throw InputError(where, fmt::format("cannot be read: {}", std::strerror(errno)));
  std::string bytes(size, '\0');
  if (std::fread(bytes.data(), 1, size, stream.get()) != size) {
    throw InputError(where, "cannot be read to its end");
  }
  return bytes;
}

void write_file(const fs::path& file, std::string_view bytes) {
  static std::atomic<unsigned long> drafts;  // threads may write to one folder
  const fs::path partial = file.parent_path() / fmt::format(".{}-{}.partial", getpid(), ++drafts);
  const auto give_up = [&](const std::string& cause) {
    std::error_code ignored;
    fs::remove(partial, ignored);
    fail_to_write(file, cause);
  };
  std::error_code error;
  if (file.has_parent_path()) fs::create_directories(file.parent_path(), error);
  if (error) give_up(error.message());
  std::FILE* stream = std::fopen(partial.c_str(), "wb");
  if (stream == nullptr) give_up(std::strerror(errno));
  const bool written = bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size();
  if (std::fclose(stream) != 0 || !written) give_up(std::strerror(errno));
  fs::rename(partial, file, error);
  if (error) give_up(error.message());
}

void fail_to_write(const fs::path& file, const std::string& cause) {
  throw OutputError(fmt::format("{}: cannot be written: {}", file.string(), cause));
}

TemporaryFolder::TemporaryFolder() {
  const char* root = std::getenv("TMPDIR");
  std::string name = fmt::format("{}/splitbench-XXXXXX", root != nullptr && *root != '\0' ? root : "/tmp");
  if (mkdtemp(name.data()) == nullptr)
    throw OutputError(fmt::format("a temporary folder is needed, but {}: {}", name, std::strerror(errno)));
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace splitbench
