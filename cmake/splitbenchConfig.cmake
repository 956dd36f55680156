# For find_package(splitbench): the target splitbench::splitbench, and splitbench_add_program().
include(CMakeFindDependencyMacro)
find_dependency(fmt)
include(${CMAKE_CURRENT_LIST_DIR}/splitbenchTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Fingerprints.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Program.cmake)
