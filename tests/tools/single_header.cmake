# Joins the library into one header, with the parts of Boost.Hana that it needs.
# usage: cmake -DINCLUDE=folder -DBOOST=folder -DVERSION=x.y.z -DOUTPUT=file -P single_header.cmake
cmake_minimum_required(VERSION 3.21)

# Sets `joined` to the header, with each include from the same library written out the first time.
function(join folder header)
  set(joined "" PARENT_SCOPE)
  get_property(is_done GLOBAL PROPERTY "has ${header}")
  if(is_done)
    return()
  endif()
  set_property(GLOBAL PROPERTY "has ${header}" TRUE)

  file(READ "${folder}/${header}" rest)
  string(REPLACE "\n#pragma once\n" "\n" rest "\n// ---- ${header}\n${rest}")
  string(REGEX MATCH "^[a-z]+" library "${header}")
  if(library STREQUAL boost)
    string(REGEX REPLACE "\n *//![^\n]*" "" rest "${rest}")
  endif()
  set(text "")
  while(rest MATCHES "\n# *include <((razbor|boost)/[^>]+)>[^\n]*")
    set(line "${CMAKE_MATCH_0}")
    set(included "${CMAKE_MATCH_1}")
    string(FIND "${rest}" "${line}" start)
    string(LENGTH "${line}" length)
    math(EXPR end "${start} + ${length}")
    string(SUBSTRING "${rest}" 0 ${start} before)
    string(SUBSTRING "${rest}" ${end} -1 rest)
    string(APPEND text "${before}")
    if(included MATCHES "^${library}/")
      join("${folder}" "${included}")
      string(APPEND text "${joined}")
    else()
      set_property(GLOBAL APPEND PROPERTY hana_headers "${included}")
    endif()
  endwhile()
  set(joined "${text}${rest}" PARENT_SCOPE)
endfunction()

if(NOT EXISTS "${BOOST}/boost/hana/basic_tuple.hpp")
  message(FATAL_ERROR "the single header needs Boost's headers: install libboost-dev, or set Boost_ROOT")
endif()

join("${INCLUDE}" razbor/support/config.hpp)
set(config "${joined}")
join("${INCLUDE}" razbor/razbor.hpp)
set(core "${joined}")
set(others "")
file(GLOB headers RELATIVE "${INCLUDE}" "${INCLUDE}/razbor/*.hpp")
foreach(header IN LISTS headers)
  join("${INCLUDE}" "${header}")
  string(APPEND others "${joined}")
endforeach()

get_property(headers GLOBAL PROPERTY hana_headers)
list(REMOVE_DUPLICATES headers)
set(installed_hana "")
set(own_hana "")
foreach(header IN LISTS headers)
  join("${BOOST}" "${header}")
  string(APPEND own_hana "${joined}")
  string(APPEND installed_hana "#include <${header}>\n")
endforeach()

file(READ "${INCLUDE}/../LICENSE" license)
set(text "// razbor ${VERSION} as one header. It is generated, so change the sources instead.
// Define RAZBOR_CORE_ONLY for only what <razbor/razbor.hpp> has, which compiles sooner.
// The Unicode tables are derived from the Unicode Character Database, copyright Unicode, Inc.
/*
${license}*/
#ifndef RAZBOR_SINGLE_HEADER
#define RAZBOR_SINGLE_HEADER
${config}
#if RAZBOR_SUPPORTED
// An installed Boost comes first, so that a program never mixes two versions.
#if __has_include(<boost/hana/basic_tuple.hpp>)
${installed_hana}#else
RAZBOR_PUSH_WARNINGS
RAZBOR_PRAGMA(GCC diagnostic ignored \"-Wshadow\")
RAZBOR_PRAGMA(GCC diagnostic ignored \"-Wunused-value\")
${own_hana}
RAZBOR_POP_WARNINGS
#endif
#endif
${core}
#if !defined(RAZBOR_CORE_ONLY)
${others}
#endif
#endif
")

# A line marker names the line after it.
string(REGEX MATCH "\n# [0-9]+ __FILE__" marker "${text}")
string(FIND "${text}" "${marker}" start)
string(SUBSTRING "${text}" 0 ${start} before)
string(REGEX REPLACE "[^\n]+" "" line_ends "${before}")
string(LENGTH "${line_ends}" count)
math(EXPR next "${count} + 3")
string(REPLACE "${marker}" "\n# ${next} __FILE__" text "${text}")
file(WRITE "${OUTPUT}" "${text}")
