#include "operators/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <new>

namespace {

thread_local std::int64_t allocation_count = 0;

}  // namespace

std::int64_t splitbench::allocations_so_far() { return allocation_count; }

void* operator new(std::size_t size) {
  ++allocation_count;
  void* memory = std::malloc(size == 0 ? 1 : size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }

[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

// Armadillo allocates through this function. A vector starts on a cache line, as otherwise every 512-bit
// access touches two, and a large matrix asks for huge pages.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's names are reserved
extern "C" int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
  constexpr std::size_t cache_line = 64, page = 4096, large = std::size_t{16} << 20U;
  ++allocation_count;
  *memory = memalign(std::max(alignment, size < large ? cache_line : page), size);
  if (*memory == nullptr) return ENOMEM;
  if (size >= large) madvise(*memory, size, MADV_HUGEPAGE);
  return 0;
}
