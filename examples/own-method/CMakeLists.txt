cmake_minimum_required(VERSION 3.22)
project(own_method LANGUAGES CXX)

find_package(splitbench QUIET)
if(NOT splitbench_FOUND)
  include(FetchContent)
  FetchContent_Declare(splitbench GIT_REPOSITORY ${SPLITBENCH_URL} GIT_TAG main)
  FetchContent_MakeAvailable(splitbench)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
splitbench_add_program(mybench ${sources})
