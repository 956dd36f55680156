# A project of its own, since libFuzzer needs clang and instrumented objects. `make fuzz` drives it.
cmake_minimum_required(VERSION 3.22)
project(splitbench_fuzz LANGUAGES CXX)
find_package(Armadillo REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibArchive REQUIRED)
find_path(HDF5_INCLUDE_DIR hdf5.h PATH_SUFFIXES hdf5/serial REQUIRED)
find_library(HDF5_LIBRARY NAMES hdf5_serial hdf5 REQUIRED)

set(CMAKE_CXX_STANDARD 20)
get_filename_component(root ../.. ABSOLUTE)
file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${root}/problems/readers/*.cpp)
list(FILTER readers EXCLUDE REGEX "/image(_formats|_tiff)?\\.cpp$") # libraries parse those
add_library(readers OBJECT ${readers} ${root}/core/error.cpp ${root}/core/files.cpp ${root}/core/text.cpp)
set_target_properties(readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(readers PUBLIC ${root} ${HDF5_INCLUDE_DIR})
target_compile_definitions(readers PUBLIC ARMA_DONT_USE_OPENMP _GLIBCXX_ASSERTIONS)
target_compile_options(readers PUBLIC -O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined
                       -fno-sanitize-recover=all)
target_link_libraries(readers PUBLIC fmt::fmt ZLIB::ZLIB LibArchive::LibArchive ${HDF5_LIBRARY} utf8proc
                      ${ARMADILLO_LIBRARIES})

file(GLOB targets CONFIGURE_DEPENDS *_fuzz.cpp)
foreach(source ${targets})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE readers)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer,address,undefined)
endforeach()
