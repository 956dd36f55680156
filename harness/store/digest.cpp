#include "harness/store/digest.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>

#include "core/caller.hpp"
#include "core/error.hpp"

namespace splitbench {
namespace {

class Hasher {
 public:
  Hasher() { XXH3_128bits_reset(state_.get()); }
  void add(std::string_view bytes) { XXH3_128bits_update(state_.get(), bytes.data(), bytes.size()); }
  std::string hex() const {
    const XXH128_hash_t hash = XXH3_128bits_digest(state_.get());
    return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
  }

 private:
  std::unique_ptr<XXH3_state_t, XXH_errorcode (*)(XXH3_state_t*)> state_{XXH3_createState(), XXH3_freeState};
};

}  // namespace

std::string digest(std::initializer_list<std::string_view> parts) {
  Hasher hasher;
  for (const std::string_view part : parts) {
    hasher.add(std::to_string(part.size()) + ':');
    hasher.add(part);
  }
  return hasher.hex();
}

std::string digest_file(const std::filesystem::path& file) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) {
    throw InputError({file.string()},
                     error ? "cannot be read: " + error.message() : "this is not a regular file");
  }
  Hasher hasher;
  std::ifstream stream(file, std::ios::binary);
  std::string block(1U << 16U, '\0');
  while (stream) {
    check_in();
    stream.read(block.data(), static_cast<std::streamsize>(block.size()));
    hasher.add({block.data(), static_cast<std::size_t>(stream.gcount())});
  }
  if (!stream.eof())
    throw InputError({file.string()}, fmt::format("cannot be read: {}", std::strerror(errno)));
  return hasher.hex();
}

}  // namespace splitbench
