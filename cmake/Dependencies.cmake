# The libraries that only splitbench's own sources use, as the target splitbench_dependencies.
find_package(Armadillo REQUIRED)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
find_package(benchmark REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibArchive REQUIRED)
find_package(TIFF REQUIRED)
find_path(SUITESPARSE_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
# CMake's own search for HDF5 needs a C compiler.
find_path(HDF5_INCLUDE_DIR hdf5.h PATH_SUFFIXES hdf5/serial REQUIRED)
find_library(HDF5_LIBRARY NAMES hdf5_serial hdf5 REQUIRED)

add_library(splitbench_dependencies INTERFACE)
target_include_directories(splitbench_dependencies SYSTEM INTERFACE ${SUITESPARSE_INCLUDE_DIR} ${HDF5_INCLUDE_DIR})
target_link_libraries(splitbench_dependencies INTERFACE tomlplusplus::tomlplusplus CLI11::CLI11
                      benchmark::benchmark SQLite::SQLite3 ZLIB::ZLIB LibArchive::LibArchive TIFF::TIFF ${HDF5_LIBRARY})
foreach(name openblas lapacke cholmod klu xxhash muparser matio fftw3 png turbojpeg netpbm utf8proc)
  find_library(SPLITBENCH_${name}_LIBRARY ${name} REQUIRED)
  target_link_libraries(splitbench_dependencies INTERFACE ${SPLITBENCH_${name}_LIBRARY})
endforeach()
