# splitbench_fingerprint(TARGET [SOURCES file...] [SHARED file...])
#
# Links a table of source fingerprints into TARGET, so that editing one algorithm or problem repeats
# only its own stored runs. The table is brought up to date at every build.
#   SOURCES  the files that declare algorithms and problems, and their helpers; by default TARGET's own
#   SHARED   splitbench's own build only: the files on which every run depends
function(splitbench_fingerprint target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;SHARED")
  if(NOT arg_SOURCES AND NOT arg_SHARED)
    get_target_property(arg_SOURCES ${target} SOURCES)
    list(FILTER arg_SOURCES EXCLUDE REGEX "^\\$<|\\.(h|hh|hpp|hxx)$")
  endif()
  get_target_property(folder ${target} SOURCE_DIR)
  list(TRANSFORM arg_SOURCES PREPEND "${folder}/" REGEX "^[^/]")

  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  set(name ${target}_fingerprints)
  set(stem ${CMAKE_CURRENT_BINARY_DIR}/fingerprints/${name})
  file(GENERATE OUTPUT ${stem}.cmake CONTENT "
set(output [==[${stem}.cpp]==])
set(sources [==[${arg_SOURCES}]==])
set(shared [==[${arg_SHARED}]==])
set(roots [==[$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>]==])
set(checkout [==[${PROJECT_SOURCE_DIR}]==])
set(version [==[${PROJECT_VERSION}]==])
set(compiler [==[${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}]==])
set(flags [==[${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}};$<TARGET_PROPERTY:${target},COMPILE_OPTIONS>]==])
set(definitions [==[$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>]==])
" TARGET ${target} CONDITION $<COMPILE_LANGUAGE:CXX>)
  add_custom_target(${name} BYPRODUCTS ${stem}.cpp COMMENT "Fingerprinting sources" VERBATIM
                    COMMAND ${CMAKE_COMMAND} -DSETTINGS=${stem}.cmake -P
                            ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WriteFingerprints.cmake)
  add_dependencies(${target} ${name})
  target_sources(${target} PRIVATE ${stem}.cpp)
  set_source_files_properties(${stem}.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endfunction()
