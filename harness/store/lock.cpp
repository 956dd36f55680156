#include "harness/store/lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstring>
#include <mutex>
#include <optional>

#include "core/files.hpp"
#include "harness/store/claim.hpp"
#include "harness/store/file_system.hpp"

namespace splitbench {
namespace {

// Locks and claims belong to a process, so they do not keep its threads apart.
std::recursive_mutex claiming;

enum class LockState { free, held, unknown };

struct StoreUse {
  std::optional<Claim> claim;
  LockState lock = LockState::unknown;

  bool is_own() const { return claim && claim->is_own(); }
  bool exists() const { return claim || lock == LockState::held; }
};

std::filesystem::path hidden_beside(const std::filesystem::path& store, const std::string& ending) {
  return store.parent_path() / ("." + store.stem().string() + ending);
}

std::filesystem::path lock_file(const std::filesystem::path& store) { return hidden_beside(store, ".lock"); }
std::filesystem::path claim_folder(const std::filesystem::path& store) {
  return hidden_beside(store, ".owner");
}

// A record lock, which a forked worker does not inherit. `command` is F_SETLK or F_GETLK.
LockState try_lock(int descriptor, int command) {
  struct flock whole_file {};
  whole_file.l_type = F_WRLCK;
  if (fcntl(descriptor, command, &whole_file) != 0)
    return command == F_SETLK && (errno == EACCES || errno == EAGAIN) ? LockState::held : LockState::unknown;
  return command == F_SETLK || whole_file.l_type == F_UNLCK ? LockState::free : LockState::held;
}

std::vector<Claim> claims_on(const std::filesystem::path& store) {
  std::vector<Claim> claims;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(claim_folder(store), error), end; entry != end;
       entry.increment(error)) {
    if (std::optional<Claim> claim = Claim::read(entry->path())) claims.push_back(std::move(*claim));
  }
  if (error && error.value() != ENOENT && error.value() != ENOTDIR && error.value() != ESTALE)
    throw OutputError(fmt::format("{}: cannot be read: {}", store.parent_path().string(), error.message()));
  return claims;
}

StoreUse use_of(const std::filesystem::path& store) {
  const std::lock_guard one_thread(claiming);
  // The claims come first: a free lock says nothing of a claim that is made later.
  const std::vector<Claim> claims = claims_on(store);
  // Closing the lock's file once more would release this process's own lock.
  for (const Claim& claim : claims) {
    if (claim.is_own() && !claim.is_void(false)) return {claim};
  }
  const int descriptor = open(lock_file(store).c_str(), O_RDONLY | O_CLOEXEC);
  StoreUse use{.lock = descriptor < 0 ? LockState::unknown : try_lock(descriptor, F_GETLK)};
  if (descriptor >= 0) close(descriptor);
  for (const Claim& claim : claims) {
    if (!claim.is_void(use.lock == LockState::free)) use.claim = claim;
  }
  return use;
}

[[noreturn]] void refuse_second_command(const std::filesystem::path& store, const StoreUse& use) {
  std::string cause = "another splitbench command is using this store";
  if (use.claim) cause += " (" + use.claim->holder() + ')';
  cause += "; wait for it, or choose another --out";
  if (use.claim && !use.claim->is_from_here() && use.lock != LockState::held) {
    cause += ". This machine cannot tell whether that process still runs; if it has ended, remove " +
             claim_folder(store).lexically_normal().string();
  }
  throw StoreInUse({store.string()}, cause);
}

// A folder can be renamed only to where there is none, or an empty one, and the file server decides that. So
// of several machines one wins; and as a void claim is removed by its own name, no new one goes with it.
void place_claim(const std::filesystem::path& draft, const std::filesystem::path& store, LockState lock) {
  const std::filesystem::path folder = claim_folder(store);
  std::error_code error;
  for (int tries = 0; tries < 5; ++tries) {
    for (const Claim& claim : claims_on(store)) {
      if (claim.is_void(lock == LockState::free)) {
        unlink(claim.file().c_str());
      } else if (claim.is_own()) {
        return;  // NFS can report that a rename failed when only its answer was lost
      } else {
        refuse_second_command(store, {claim, lock});
      }
    }
    rmdir(folder.c_str());
    std::filesystem::rename(draft, folder, error);
    if (!error) return;
  }
  fail_to_write(folder, error.message());
}

}  // namespace

StoreLock::StoreLock(std::filesystem::path store) : store_(std::move(store)) {
  const std::lock_guard one_thread(claiming);
  require_free(store_);
  const std::filesystem::path draft = hidden_beside(store_, ".owner-" + Claim::own_name());
  std::error_code error;
  try {
    std::filesystem::create_directories(draft, error);
    if (!error) descriptor_ = open(lock_file(store_).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0) {
      fail_to_write(store_.parent_path(), error ? error.message() : std::strerror(errno));
    }
    const LockState lock = try_lock(descriptor_, F_SETLK);
    if (lock == LockState::held) refuse_second_command(store_, {.lock = lock});
    Claim::write(draft, lock == LockState::free);
    place_claim(draft, store_, lock);
  } catch (...) {
    std::filesystem::remove_all(draft, error);
    if (descriptor_ >= 0) close(descriptor_);
    throw;
  }
}

StoreLock::~StoreLock() {
  const std::lock_guard one_thread(claiming);
  unlink((claim_folder(store_) / Claim::own_name()).c_str());
  rmdir(claim_folder(store_).c_str());
  close(descriptor_);
}

void StoreLock::require_free(const std::filesystem::path& store) {
  if (const StoreUse use = use_of(store); use.exists()) refuse_second_command(store, use);
}

bool StoreLock::has_writer_nearby(const std::filesystem::path& store) {
  const StoreUse use = use_of(store);
  if (!use.exists() || use.is_own()) return false;
  if (use.lock != LockState::held || !file_system_of(store).local) refuse_second_command(store, use);
  return true;
}

}  // namespace splitbench
