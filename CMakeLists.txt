cmake_minimum_required(VERSION 3.22)
project(splitbench VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Reproducible benchmarks of splitting methods for monotone inclusions")

option(SPLITBENCH_STRICT "Treat the compiler's warnings as errors" OFF)
option(SPLITBENCH_PYTHON "Define the Python module; Python_EXECUTABLE needs nanobind and NumPy" OFF)
option(SPLITBENCH_TESTS "Define the test and benchmark targets" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(CheckCXXCompilerFlag)
include(GNUInstallDirs)
include(cmake/BuildFacts.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Fingerprints.cmake)
include(cmake/Program.cmake)
include(cmake/Units.cmake)

# What every file that holds numerical code needs, ours or a user's. Fused multiply-adds would make
# the results depend on the processor, and OpenMP would make them depend on the number of threads.
add_library(splitbench_options INTERFACE)
target_compile_features(splitbench_options INTERFACE cxx_std_20)
target_compile_options(splitbench_options INTERFACE -ffp-contract=off -fno-math-errno -fno-trapping-math -Wno-psabi
                       $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
target_compile_definitions(splitbench_options INTERFACE ARMA_DONT_USE_OPENMP ARMA_DONT_PRINT_EXCEPTIONS
                                                        ARMA_WARN_LEVEL=0)
target_include_directories(splitbench_options INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/splitbench>)
target_link_libraries(splitbench_options INTERFACE fmt::fmt ${ARMADILLO_LIBRARIES})

set(splitbench_warnings -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast -Wnon-virtual-dtor
                        -Woverloaded-virtual -Wno-missing-field-initializers $<$<BOOL:${SPLITBENCH_STRICT}>:-Werror>)

# Each part is an object library, because a static one would lose the self-registering files.
# A new source file is found at the next build.
function(splitbench_add_part name folder optimisation)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/harness/[^/]*\\.cpp$")
  list(REMOVE_ITEM sources ${sources_in_parts} "")
  set(target splitbench_${name})
  add_library(${target} OBJECT ${sources})
  target_link_libraries(${target} PRIVATE splitbench_options splitbench_dependencies)
  target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:${optimisation}> -fno-semantic-interposition
                         ${splitbench_warnings})
  # GCC would spend a tenth of its time collecting garbage, to save a quarter of its memory.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1048576>)
  set(sources_in_parts ${sources_in_parts} ${sources} PARENT_SCOPE)
  set(SPLITBENCH_OBJECTS ${SPLITBENCH_OBJECTS} $<TARGET_OBJECTS:${target}> PARENT_SCOPE)
endfunction()

foreach(folder core operators algorithms measures)
  splitbench_add_part(${folder} ${folder} -O2)
endforeach()
splitbench_add_part(readers problems/readers -O2)
splitbench_add_part(run harness/run -O2)
splitbench_add_part(problems problems -O2)
# Code that no iteration passes through compiles in half the time at -O1.
splitbench_add_part(harness harness -O1)

# Files that users add beside the entries match none of these, and are compiled alone.
# The first edit of a method recompiles the rest of its unit, which with more than four takes over 10 s.
splitbench_join_entries(splitbench_algorithms algorithms 4)
splitbench_join_entries(splitbench_problems problems 7)
splitbench_join_entries(splitbench_measures measures 3)
splitbench_join(splitbench_algorithms parts "/(bound|forms|oracles|registry|running|temporaries|three_operator).cpp")
splitbench_join(splitbench_problems parts "^problems/(problem.cpp|start.cpp|parts/|user/)")
splitbench_join(splitbench_measures parts "^measures/(measure|subject|verifier).cpp")
foreach(part core operators readers run)
  splitbench_join(splitbench_${part} all .)
endforeach()
splitbench_join(splitbench_harness report ^harness/report/)
splitbench_join(splitbench_harness commands "^harness/(check|cli|library|timing)/")
splitbench_join(splitbench_harness grids ^harness/)

set(common_headers <algorithm> <filesystem> <functional> <map> <optional> <variant> <vector> <fmt/format.h>
                   ${PROJECT_SOURCE_DIR}/algorithms/running.hpp ${PROJECT_SOURCE_DIR}/problems/problem.hpp)
target_precompile_headers(splitbench_core PRIVATE ${common_headers})
foreach(part operators algorithms measures readers run problems harness)
  target_precompile_headers(splitbench_${part} REUSE_FROM splitbench_core)
endforeach()
# At -O1, GCC takes that header only with the -m options that -O2 implies. Failing that, it reads the text.
check_cxx_compiler_flag(-munroll-only-small-loops SPLITBENCH_HAS_SMALL_UNROLLING)
if(SPLITBENCH_HAS_SMALL_UNROLLING)
  target_compile_options(splitbench_harness PRIVATE "$<$<NOT:$<CONFIG:Debug>>:-munroll-only-small-loops;-mvzeroupper>")
endif()
set_target_properties(splitbench_harness PROPERTIES PCH_WARN_INVALID OFF)

splitbench_add_build_facts(splitbench_operators)

file(GLOB carried CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} experiments/*.toml examples/templates/*.cpp examples/templates/*.py
     harness/report/browser/*.css harness/report/browser/*.js)
add_custom_command(OUTPUT embedded.cpp DEPENDS ${carried} cmake/Embed.cmake VERBATIM
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=embedded.cpp -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${carried}"
                           -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
target_sources(splitbench_harness PRIVATE ${PROJECT_BINARY_DIR}/embedded.cpp)

# For users' own programs. Ours links the objects, so that it is one file that can be copied anywhere.
add_library(splitbench SHARED ${SPLITBENCH_OBJECTS})
add_library(splitbench::splitbench ALIAS splitbench)
set_target_properties(splitbench PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION})
target_link_libraries(splitbench PUBLIC splitbench_options PRIVATE $<BUILD_INTERFACE:splitbench_dependencies>)
target_link_options(splitbench PRIVATE LINKER:-Bsymbolic-functions)

add_executable(splitbench_program harness/main.cpp harness/counted_new.cpp ${SPLITBENCH_OBJECTS})
set_target_properties(splitbench_program PROPERTIES OUTPUT_NAME splitbench)
target_link_libraries(splitbench_program PRIVATE splitbench_options splitbench_dependencies)

splitbench_fingerprint(splitbench)
splitbench_fingerprint(splitbench_program)

if(SPLITBENCH_PYTHON)
  add_subdirectory(python)
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  include(cmake/Packaging.cmake)
endif()
if(SPLITBENCH_TESTS)
  add_subdirectory(tests)
endif()
