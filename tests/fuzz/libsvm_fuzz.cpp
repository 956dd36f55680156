#include "problems/readers/libsvm.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace splitbench;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed(data, size, [](const readers::Source& source) {
    readers::is_libsvm(source);
    const readers::Samples samples = readers::read_libsvm(source);
    fuzz::require_sound(samples.features);
    fuzz::require(samples.targets.is_finite() && samples.targets.n_elem == samples.features.n_rows);
  });
}
