# Tests are found by where they lie, so adding one needs no change here. A test's name starts with
# its kind, as in unit/lexer/modes. Status 77 means skipped.
find_package(Python3 3.8 REQUIRED COMPONENTS Interpreter)
find_path(DOCTEST_INCLUDE_DIR doctest/doctest.h REQUIRED)
option(RAZBOR_JOIN_TESTS "Compile related tests together: quicker for all, slower for one" ON)
set(tools "${CMAKE_CURRENT_SOURCE_DIR}/tools")

function(add_check name)
  add_test(NAME "${name}" COMMAND ${ARGN} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties("${name}" PROPERTIES
    SKIP_RETURN_CODE 77
    ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};PYTHONPATH=${tools};PYTHONDONTWRITEBYTECODE=1;\
WORKBENCH=$<TARGET_FILE:example_razbor>")
endfunction()

function(add_script script)
  cmake_path(REMOVE_EXTENSION script LAST_ONLY OUTPUT_VARIABLE name)
  set(interpreter bash)
  if(script MATCHES "[.]py$")
    set(interpreter Python3::Interpreter)
  endif()
  add_check("${name}" ${interpreter} "${CMAKE_CURRENT_SOURCE_DIR}/${script}" ${ARGN})
endfunction()

macro(find_tests variable)
  file(GLOB ${variable} CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
endmacro()

# Sets `name` and `target` in the caller: unit/a/b.cpp gives unit/a/b and unit_a_b. Where tests are
# joined, `target` is the program that the source shares with others of its group.
function(add_program source folder group)
  string(REGEX REPLACE "[.]cpp$" "" name "${source}")
  file(READ "${folder}/${source}" text)
  # A specialisation cannot move into another namespace.
  if(RAZBOR_JOIN_TESTS AND NOT text MATCHES "\ntemplate <>")
    # A bounded size keeps the compiler's memory small and the cores evenly loaded.
    get_directory_property(members "members of ${group}")
    list(LENGTH members count)
    set(size 14)
    if(group STREQUAL programs)
      set(size 40)
    endif()
    math(EXPR part "${count} / ${size} + 1")
    set_property(DIRECTORY APPEND PROPERTY "members of ${group}" "${source}")
    set(target joined_${group}_${part})
    set(file "${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp")
    if(NOT TARGET ${target})
      add_executable(${target} "${file}")
      set(joined "$<TARGET_PROPERTY:${target},JOINED>")
      add_custom_command(OUTPUT "${file}" DEPENDS "${tools}/join_sources.py" "${joined}"
        COMMAND Python3::Interpreter "${tools}/join_sources.py" "${file}" "${joined}"
        COMMAND_EXPAND_LISTS VERBATIM)
    endif()
    set_property(TARGET ${target} APPEND PROPERTY JOINED "${folder}/${source}")
  else()
    string(MAKE_C_IDENTIFIER "${name}" target)
    add_executable(${target} "${folder}/${source}")
  endif()
  target_link_libraries(${target} PRIVATE razbor_strict)
  set(name "${name}" PARENT_SCOPE)
  set(target ${target} PARENT_SCOPE)
endfunction()

# A source with a main of its own, and perhaps a file of its expected output beside it.
function(add_main source folder suffix)
  add_program("${source}" "${folder}" programs)
  target_compile_definitions(${target} PRIVATE MISTAKE=0)
  add_check("${name}${suffix}" bash "${tools}/expect_output.sh" "${folder}/${name}.txt"
    "$<TARGET_FILE:${target}>" "${folder}/${source}")
endfunction()

# Sets `group`. Sources gain most from being joined with those that use the same templates.
function(choose_group source)
  file(READ "${source}" text)
  string(REGEX REPLACE "^[^/]*/([^/.]*).*" "\\1" folder "${source}")
  if(text MATCHES "support/allocations[.]hpp")
    set(group allocations)  # its operator new would hide the others' faults from sanitizers
  elseif(folder MATCHES "^(text|questions|report|names)$")
    set(group text)
  elseif(folder MATCHES "^(support|files|regex|grammar|analysis|lexer)$")
    set(group basics)
  else()
    set(group engines)
  endif()
  set(group "${group}" PARENT_SCOPE)
endfunction()

# unit/ and released/names/: doctest sources, one test each.
add_custom_target(unit_tests)
add_library(doctest_main OBJECT tools/doctest_main.cpp)
target_include_directories(doctest_main SYSTEM PUBLIC "${DOCTEST_INCLUDE_DIR}")
target_include_directories(doctest_main INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(doctest_main INTERFACE RAZBOR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
if(NOT RAZBOR_JOIN_TESTS)
  file(CONFIGURE OUTPUT empty.cpp CONTENT "")
  add_library(unit_headers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/empty.cpp")
  target_link_libraries(unit_headers PRIVATE razbor_strict doctest_main)
  target_precompile_headers(unit_headers PRIVATE
    <razbor/razbor.hpp> <doctest/doctest.h> <algorithm> <functional> <map> <memory> <ostream> <set>)
endif()
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
  unit/*.cpp released/names/*.cpp)
foreach(source IN LISTS sources)
  choose_group("${source}")
  add_program("${source}" "${CMAKE_CURRENT_SOURCE_DIR}" ${group})
  target_link_libraries(${target} PRIVATE doctest_main)
  # A released program must go on building where it now gets a warning.
  if(source MATCHES "^released/")
    target_compile_options(${target} PRIVATE
      -URAZBOR_DETAIL_FATAL_WARNINGS -Wno-error=deprecated-declarations)
  endif()
  if(TARGET unit_headers)
    target_precompile_headers(${target} REUSE_FROM unit_headers)
  endif()
  add_dependencies(unit_tests ${target})
  add_check("${name}" ${target} "--source-file=*/tests/${source}")
  set_tests_properties("${name}" PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 [|]")
endforeach()

# examples/: NAME.sh and NAME-anything.py get the built example NAME. Other files are their helpers.
find_tests(scripts examples/*.sh examples/*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "^examples/([^-.]*).*" "\\1" example "${script}")
  if(TARGET "example_${example}")
    add_script("${script}" "$<TARGET_FILE:example_${example}>")
  endif()
endforeach()

# reference/ compares with other tools, and package/ builds consumers. Each gets a scratch folder,
# and the built workbench in WORKBENCH.
find_tests(scripts reference/*.sh reference/*.py package/*.sh)
foreach(script IN LISTS scripts)
  set(scratch "${CMAKE_CURRENT_BINARY_DIR}/scratch/${script}")
  file(MAKE_DIRECTORY "${scratch}")
  add_script("${script}" "${scratch}")
endforeach()

# compile_fail/: each declared mistake must be refused, and the file without any must run.
function(add_mistakes source which)
  cmake_path(REMOVE_EXTENSION source OUTPUT_VARIABLE name)
  set(flags -std=c++${CMAKE_CXX_STANDARD} -Iinclude "-I${RAZBOR_BOOST_INCLUDE_DIR}")
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    list(APPEND flags -ferror-limit=0)
  endif()
  add_check("${name}/${which}" Python3::Interpreter "${tools}/expect_mistakes.py"
    "tests/${source}" ${which} "${CMAKE_CXX_COMPILER}" ${flags})
endfunction()
find_tests(sources compile_fail/*.cpp)
foreach(source IN LISTS sources)
  add_main("${source}" "${CMAKE_CURRENT_SOURCE_DIR}" /twins)
  if(RAZBOR_JOIN_TESTS)
    add_mistakes("${source}" all)
  else()
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
    file(READ "${source}" text)
    string(REGEX MATCHALL "// mistake [0-9]+:" cases "${text}")
    foreach(case IN LISTS cases)
      string(REGEX MATCH "[0-9]+" number "${case}")
      add_mistakes("${source}" ${number})
    endforeach()
  endif()
endforeach()
if(RAZBOR_JOIN_TESTS)
  add_mistakes(compile_fail/conflicts.cpp 2)  # alone, as a user meets it
endif()

# layout/ checks the sources and the manual themselves, and benchmarks/ the benchmarks' scripts.
find_tests(scripts layout/*.py benchmarks/*.py)
foreach(script IN LISTS scripts)
  add_script("${script}")
endforeach()

# released/: see its README.md.
find_tests(transcripts released/commands/*.txt)
foreach(transcript IN LISTS transcripts)
  cmake_path(REMOVE_EXTENSION transcript OUTPUT_VARIABLE name)
  add_check("${name}" Python3::Interpreter "${tools}/expect_transcript.py" "tests/${transcript}"
    tests/released "$<TARGET_FILE_DIR:example_razbor>")
endforeach()
find_tests(sources released/manual/*.cpp)
foreach(source IN LISTS sources)
  add_main("${source}" "${CMAKE_CURRENT_SOURCE_DIR}" "")
endforeach()

# The programs that the README and the manual show, where they differ from the released ones.
file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/docs/*.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages} tools/extract_programs.py)
execute_process(
  COMMAND "${Python3_EXECUTABLE}" "${tools}/extract_programs.py"
          "${CMAKE_CURRENT_BINARY_DIR}/docs" "${CMAKE_CURRENT_SOURCE_DIR}/released/manual" ${pages}
  OUTPUT_VARIABLE programs COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[^\n]+" programs "${programs}")
foreach(program IN LISTS programs)
  add_main("docs/${program}.cpp" "${CMAKE_CURRENT_BINARY_DIR}" "")
endforeach()
