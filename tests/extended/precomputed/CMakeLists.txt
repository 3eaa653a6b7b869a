# A user's project, whose grammar has actions and a token function in another file.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(razbor GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(razbor)
else()
  find_package(razbor REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE razbor::razbor)
razbor_precompute(consumer HEADER grammar.hpp GRAMMAR script::grammar ENGINES glr)
