cmake_minimum_required(VERSION 3.21)
project(razbor
  VERSION 0.1.0
  DESCRIPTION "Parsers from grammars that are checked at compile time"
  LANGUAGES CXX)

option(RAZBOR_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})

# Runs here and in the installed package, since the consumer's Boost need not be ours. It looks for
# the headers themselves: many installations of Boost have no CMake package.
set(find_boost_headers [[
set(razbor_boost_target "")
foreach(razbor_candidate Boost::boost Boost::headers Boost::hana)
  if(TARGET ${razbor_candidate})
    set(razbor_boost_target ${razbor_candidate})
  endif()
endforeach()
if(NOT razbor_boost_target)
  set(razbor_boost_hints ${Boost_INCLUDE_DIR} ${Boost_INCLUDE_DIRS} ${BOOST_INCLUDEDIR})
  foreach(razbor_root ${Boost_ROOT} ${BOOST_ROOT} $ENV{Boost_ROOT} $ENV{BOOST_ROOT}
                      ${CMAKE_PREFIX_PATH})
    file(GLOB razbor_versioned "${razbor_root}/include/boost-*")
    list(APPEND razbor_boost_hints "${razbor_root}/include" "${razbor_root}" ${razbor_versioned})
  endforeach()
  find_path(RAZBOR_BOOST_INCLUDE_DIR boost/hana/basic_tuple.hpp HINTS ${razbor_boost_hints}
            DOC "The folder that holds boost/hana")
  if(NOT RAZBOR_BOOST_INCLUDE_DIR)
    find_package(Boost CONFIG QUIET)
    if(TARGET Boost::headers)
      set(razbor_boost_target Boost::headers)
    endif()
  endif()
endif()
set(razbor_boost_advice "razbor needs Boost's headers: install libboost-dev, or set Boost_ROOT")
]])
cmake_language(EVAL CODE "${find_boost_headers}")

# Runs here and in the installed package too.
set(define_precompute [=[
# razbor_precompute(TARGET HEADER file GRAMMAR name [ENGINES engine...]); see docs/large-grammars.md.
function(razbor_precompute target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "HEADER;GRAMMAR" "ENGINES")
  if(NOT TARGET "${target}" OR NOT given_HEADER OR NOT given_GRAMMAR OR given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: razbor_precompute(TARGET HEADER file GRAMMAR name [ENGINES engine...])")
  endif()
  foreach(engine IN LISTS given_ENGINES)
    if(NOT engine MATCHES "^(descent|ll1|peg|slr1|lalr1|lr1|glr)$")
      message(FATAL_ERROR "razbor_precompute: ${engine} is none of descent, ll1, peg, slr1, lalr1, lr1 and glr")
    endif()
  endforeach()
  string(REGEX REPLACE "^::" "" given_GRAMMAR "${given_GRAMMAR}")
  get_filename_component(header "${given_HEADER}" ABSOLUTE)
  string(MAKE_C_IDENTIFIER "${target}_tables_of_${given_GRAMMAR}" generator)
  set(stem "${CMAKE_CURRENT_BINARY_DIR}/razbor_tables/${generator}")
  file(GENERATE OUTPUT "${stem}.cpp" CONTENT "#include <razbor/precompute/table_request.hpp>
#include \"${header}\"
razbor::detail::table_request razbor::detail::requested_tables() {
  return request_tables<::${given_GRAMMAR}>();
}
")
  file(GENERATE OUTPUT "${stem}_main.cpp" CONTENT "#include <razbor/precompute/table_header.hpp>
int main(int argc, char** argv) {
  return razbor::detail::write_table_header(razbor::detail::requested_tables(), argc, argv);
}
")
  add_executable(${generator} EXCLUDE_FROM_ALL "${stem}.cpp" "${stem}_main.cpp")
  get_source_file_property(is_generated "${header}" GENERATED)
  if(is_generated)
    target_sources(${generator} PRIVATE "${header}")
  endif()
  target_link_libraries(${generator} PRIVATE razbor::razbor)
  target_include_directories(${generator} PRIVATE "$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>")
  target_compile_definitions(${generator} PRIVATE "$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>")
  target_compile_features(${generator} PRIVATE "$<TARGET_PROPERTY:${target},COMPILE_FEATURES>")
  # It runs for a moment, so it is built for the least time. It reads a grammar of any size in one
  # constant expression, and must not keep the grammar, whose actions it cannot link to.
  target_compile_options(${generator} PRIVATE
    "$<$<CXX_COMPILER_ID:GNU>:-O0;-g0;-w;-ftoplevel-reorder;-fconstexpr-ops-limit=4000000000>"
    "$<$<CXX_COMPILER_ID:Clang,AppleClang>:-O0;-g0;-w;-fconstexpr-steps=2000000000>")
  add_custom_command(OUTPUT "${stem}.hpp" COMMAND ${generator} "${stem}.hpp" ${given_ENGINES}
    DEPENDS ${generator} COMMENT "Computing the tables of ${given_GRAMMAR}" VERBATIM)
  add_custom_target(${generator}_header DEPENDS "${stem}.hpp")
  add_dependencies(${target} ${generator}_header)
  # Every file that parses with the grammar must see the same tables.
  set(flag "$<IF:$<CXX_COMPILER_ID:MSVC>,/FI,--include=>${stem}.hpp")
  target_compile_options(${target} PUBLIC "$<BUILD_INTERFACE:$<$<COMPILE_LANGUAGE:CXX>:${flag}>>")
endfunction()
]=])
cmake_language(EVAL CODE "${define_precompute}")

add_library(razbor INTERFACE)
add_library(razbor::razbor ALIAS razbor)
target_compile_features(razbor INTERFACE cxx_std_20)
target_include_directories(razbor INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
if(razbor_boost_target)
  target_link_libraries(razbor INTERFACE "$<BUILD_INTERFACE:${razbor_boost_target}>")
elseif(RAZBOR_BOOST_INCLUDE_DIR)
  target_include_directories(razbor SYSTEM INTERFACE
    "$<BUILD_INTERFACE:${RAZBOR_BOOST_INCLUDE_DIR}>")
else()
  # Only a warning: installing needs no Boost, and a parent project may supply it later.
  message(WARNING "${razbor_boost_advice}")
endif()

if(RAZBOR_INSTALL)
  include(CMakePackageConfigHelpers)
  include(GNUInstallDirs)
  set(package_folder "${CMAKE_INSTALL_DATADIR}/cmake/razbor")

  file(CONFIGURE OUTPUT razbor-config.cmake @ONLY CONTENT [[
if(TARGET razbor::razbor)
  return()
endif()
@find_boost_headers@
if(NOT razbor_boost_target AND NOT RAZBOR_BOOST_INCLUDE_DIR)
  set(razbor_FOUND FALSE)
  set(razbor_NOT_FOUND_MESSAGE "${razbor_boost_advice}")
  return()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/razbor-targets.cmake")
@define_precompute@
if(razbor_boost_target)
  target_link_libraries(razbor::razbor INTERFACE ${razbor_boost_target})
else()
  target_include_directories(razbor::razbor INTERFACE "${RAZBOR_BOOST_INCLUDE_DIR}")
endif()
]])
  write_basic_package_version_file(razbor-config-version.cmake
    COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)

  # Relative to the file itself, so that it survives `cmake --install --prefix` and unpacking.
  file(RELATIVE_PATH to_headers
    "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  file(CONFIGURE OUTPUT razbor.pc @ONLY CONTENT [[
includedir=${pcfiledir}/@to_headers@

Name: razbor
Description: @PROJECT_DESCRIPTION@ (needs C++20 and Boost's headers)
Version: @PROJECT_VERSION@
Cflags: -I${includedir}
]])

  install(TARGETS razbor EXPORT razbor-targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(EXPORT razbor-targets NAMESPACE razbor:: DESTINATION "${package_folder}")
  install(DIRECTORY include/razbor TYPE INCLUDE)
  install(FILES "${PROJECT_BINARY_DIR}/razbor-config.cmake"
                "${PROJECT_BINARY_DIR}/razbor-config-version.cmake"
          DESTINATION "${package_folder}")
  install(FILES "${PROJECT_BINARY_DIR}/razbor.pc" DESTINATION "${CMAKE_INSTALL_DATADIR}/pkgconfig")
  install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/razbor")
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_FILE_NAME "razbor-${PROJECT_VERSION}")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)

add_custom_target(single_header
  COMMAND "${CMAKE_COMMAND}" "-DINCLUDE=${PROJECT_SOURCE_DIR}/include"
          "-DBOOST=${RAZBOR_BOOST_INCLUDE_DIR}" "-DVERSION=${PROJECT_VERSION}"
          "-DOUTPUT=${PROJECT_BINARY_DIR}/single_header/razbor.hpp"
          -P "${PROJECT_SOURCE_DIR}/tests/tools/single_header.cmake"
  COMMENT "Writing single_header/razbor.hpp" VERBATIM)

option(BUILD_TESTING "Build the tests and the examples" ON)
option(RAZBOR_BENCHMARKS "Build the benchmarks" OFF)

# The library as our own programs use it. Consumers never get these flags.
set(CMAKE_CXX_STANDARD 20 CACHE STRING "The C++ standard of our own programs")
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_library(razbor_strict INTERFACE)
target_link_libraries(razbor_strict INTERFACE razbor::razbor)
target_compile_definitions(razbor_strict INTERFACE RAZBOR_DETAIL_FATAL_WARNINGS)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(razbor_strict INTERFACE
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror)
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
else()
  add_subdirectory(examples EXCLUDE_FROM_ALL)
endif()
if(RAZBOR_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
