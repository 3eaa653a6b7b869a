# A user's project. It names neither Boost nor a C++ standard.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(razbor GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(razbor)
  get_directory_property(targets DIRECTORY "${razbor_SOURCE_DIR}" BUILDSYSTEM_TARGETS)
  get_directory_property(folders DIRECTORY "${razbor_SOURCE_DIR}" SUBDIRECTORIES)
  if(NOT targets STREQUAL "razbor" OR folders)
    message(FATAL_ERROR "razbor brought more than itself: ${targets} ${folders}")
  endif()
else()
  find_package(razbor 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE razbor::razbor)
