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
