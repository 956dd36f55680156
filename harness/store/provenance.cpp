#include "harness/store/provenance.hpp"

#include <cblas.h>
#include <cholmod.h>
#include <fmt/format.h>
#include <sqlite3.h>
#include <sys/utsname.h>

#include <armadillo>
#include <fstream>

#include "harness/store/sources.hpp"

namespace splitbench {
namespace {

std::string library_versions() {
  int cholmod[3] = {};
  cholmod_version(cholmod);
  const std::string blas = openblas_get_config();  // "OpenBLAS 0.3.21 DYNAMIC_ARCH ..."
  return fmt::format("Armadillo {}.{}.{}, {}, CHOLMOD {}.{}.{}, SQLite {}, fmt {}.{}.{}", ARMA_VERSION_MAJOR,
                     ARMA_VERSION_MINOR, ARMA_VERSION_PATCH,
                     blas.substr(0, blas.find(' ', blas.find(' ') + 1)), cholmod[0], cholmod[1], cholmod[2],
                     sqlite3_libversion(), FMT_VERSION / 10000, FMT_VERSION / 100 % 100, FMT_VERSION % 100);
}

std::string processor_name() {
  std::ifstream processors("/proc/cpuinfo");
  for (std::string line; std::getline(processors, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  utsname system{};
  uname(&system);
  return system.machine;
}

}  // namespace

Provenance current_provenance() {
  Provenance all;
  for (const char* name : {"version", "commit", "dirty", "compiler", "flags"})
    all.emplace_back(name, build_fact(name));
  all.emplace_back("libraries", library_versions());
  all.emplace_back("BLAS kernel", openblas_get_corename());
  all.emplace_back("processor", processor_name());
  return all;
}

}  // namespace splitbench
