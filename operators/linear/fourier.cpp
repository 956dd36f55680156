#include "operators/linear/fourier.hpp"

#include <fftw3.h>

#include "core/exclusive.hpp"

namespace splitbench {

struct Fourier::Plans {
  fftw_plan forward, backward;
};

// The plans are neither timed nor vectorised, so that the bits depend on no clock and no processor.
Fourier::Fourier(const PictureSize& size) : size_(size), spectrum_(size.columns * (size.rows / 2 + 1)) {
  constexpr unsigned flags = FFTW_ESTIMATE | FFTW_UNALIGNED | FFTW_NO_SIMD;
  const int rows = static_cast<int>(size.rows), columns = static_cast<int>(size.columns);
  Vector channel(size.pixels());
  auto* spectrum = reinterpret_cast<fftw_complex*>(spectrum_.data());
  const auto lock = exclusively();  // FFTW has one planner
  plans_ =
      std::make_unique<Plans>(Plans{fftw_plan_dft_r2c_2d(columns, rows, channel.memptr(), spectrum, flags),
                                    fftw_plan_dft_c2r_2d(columns, rows, spectrum, channel.memptr(), flags)});
}

Fourier::~Fourier() {
  const auto lock = exclusively();
  fftw_destroy_plan(plans_->forward);
  fftw_destroy_plan(plans_->backward);
}

const Fourier::Spectrum& Fourier::spectrum_of(const double* channel) {
  fftw_execute_dft_r2c(plans_->forward, const_cast<double*>(channel),
                       reinterpret_cast<fftw_complex*>(spectrum_.data()));
  return spectrum_;
}

void Fourier::transform_back(double* channel) {
  fftw_execute_dft_c2r(plans_->backward, reinterpret_cast<fftw_complex*>(spectrum_.data()), channel);
}

}  // namespace splitbench
