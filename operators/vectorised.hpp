// Vector instructions chosen at run time, so that one binary is fast on any x86-64.
#pragma once

namespace splitbench {

enum class InstructionSet { baseline, avx2, avx512 };

/// The widest set that the processor has, or the narrower one that SPLITBENCH_ISA names.
extern InstructionSet instruction_set;

#if defined(__x86_64__)

namespace detail {

// `flatten` inlines the whole kernel into a function for that set.
template <class Kernel>
[[gnu::flatten, gnu::noinline]] auto with_baseline(const Kernel& kernel) {
  return kernel();
}

template <class Kernel>
[[gnu::flatten, gnu::target("avx2")]] auto with_avx2(const Kernel& kernel) {
  return kernel();
}

template <class Kernel>
[[gnu::flatten, gnu::target("avx512f,avx512dq,avx512vl")]] auto with_avx512(const Kernel& kernel) {
  return kernel();
}

}  // namespace detail

/// Runs `kernel` as compiled for `instruction_set`. All versions give the same bits: the build forbids
/// fused multiply-adds, and the compiler may not reorder a sum.
template <class Kernel>
auto vectorised(const Kernel& kernel) {
  if (instruction_set == InstructionSet::avx512) return detail::with_avx512(kernel);
  if (instruction_set == InstructionSet::avx2) return detail::with_avx2(kernel);
  return detail::with_baseline(kernel);
}

#else

template <class Kernel>
auto vectorised(const Kernel& kernel) {
  return kernel();
}

#endif

}  // namespace splitbench
