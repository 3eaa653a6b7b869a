# Tests are found by where they lie, so adding one needs no change here. A test's name starts with
# its kind, as in unit/lexer/modes. Status 77 means skipped.
find_package(Python3 3.8 REQUIRED COMPONENTS Interpreter)
find_path(DOCTEST_INCLUDE_DIR doctest/doctest.h REQUIRED)
set(tools "${CMAKE_CURRENT_SOURCE_DIR}/tools")

function(add_check name)
  add_test(NAME "${name}" COMMAND ${ARGN} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties("${name}" PROPERTIES
    SKIP_RETURN_CODE 77
    ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};PYTHONPATH=${tools};PYTHONDONTWRITEBYTECODE=1")
endfunction()

function(add_script script)
  cmake_path(REMOVE_EXTENSION script LAST_ONLY OUTPUT_VARIABLE name)
  set(interpreter bash)
  if(script MATCHES "[.]py$")
    set(interpreter Python3::Interpreter)
  endif()
  add_check("${name}" ${interpreter} "${CMAKE_CURRENT_SOURCE_DIR}/${script}" ${ARGN})
endfunction()

# Sets `name` and `target` in the caller: unit/a/b.cpp gives unit/a/b and unit_a_b.
macro(add_program source folder)
  string(REGEX REPLACE "[.]cpp$" "" name "${source}")
  string(MAKE_C_IDENTIFIER "${name}" target)
  add_executable(${target} "${folder}/${source}")
  target_link_libraries(${target} PRIVATE razbor_strict)
endmacro()

macro(find_tests variable)
  file(GLOB ${variable} CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
endmacro()

# unit/: doctest sources, one program each.
add_custom_target(unit_tests)
add_library(doctest_main OBJECT tools/doctest_main.cpp)
target_include_directories(doctest_main SYSTEM PUBLIC "${DOCTEST_INCLUDE_DIR}")
target_include_directories(doctest_main INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(doctest_main INTERFACE RAZBOR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(unit_headers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/empty.cpp")
target_link_libraries(unit_headers PRIVATE razbor_strict doctest_main)
target_precompile_headers(unit_headers PRIVATE
  <razbor/razbor.hpp> <doctest/doctest.h> <algorithm> <functional> <map> <memory> <ostream> <set>)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
  unit/*.cpp released/names/*.cpp)
foreach(source IN LISTS sources)
  add_program("${source}" "${CMAKE_CURRENT_SOURCE_DIR}")
  target_link_libraries(${target} PRIVATE doctest_main)
  target_precompile_headers(${target} REUSE_FROM unit_headers)
  add_dependencies(unit_tests ${target})
  add_check("${name}" ${target})
endforeach()

# examples/: NAME.sh and NAME-anything.py get the built example NAME. Other files are their helpers.
find_tests(scripts examples/*.sh examples/*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "^examples/([^-.]*).*" "\\1" example "${script}")
  if(TARGET "example_${example}")
    add_script("${script}" "$<TARGET_FILE:example_${example}>")
  endif()
endforeach()

# reference/ compares with other tools, and package/ builds consumers. Each gets a scratch folder.
find_tests(scripts reference/*.sh reference/*.py package/*.sh)
foreach(script IN LISTS scripts)
  set(scratch "${CMAKE_CURRENT_BINARY_DIR}/scratch/${script}")
  file(MAKE_DIRECTORY "${scratch}")
  add_script("${script}" "${scratch}")
endforeach()

# compile_fail/: each declared mistake must be refused, and the file without any must run.
find_tests(sources compile_fail/*.cpp)
foreach(source IN LISTS sources)
  add_program("${source}" "${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_definitions(${target} PRIVATE MISTAKE=0)
  add_check("${name}/twins" ${target})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
  file(READ "${source}" text)
  string(REGEX MATCHALL "// mistake [0-9]+:" cases "${text}")
  foreach(case IN LISTS cases)
    string(REGEX MATCH "[0-9]+" number "${case}")
    add_check("${name}/${number}" Python3::Interpreter "${tools}/expect_mistake.py"
      "tests/${source}" ${number} "${CMAKE_CXX_COMPILER}" -std=c++${CMAKE_CXX_STANDARD}
      -Iinclude "-I${RAZBOR_BOOST_INCLUDE_DIR}")
  endforeach()
endforeach()

# layout/: scripts that check the sources themselves.
find_tests(scripts layout/*.py)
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
  add_program("${source}" "${CMAKE_CURRENT_SOURCE_DIR}")
  add_check("${name}" bash "${tools}/expect_output.sh" "$<TARGET_FILE:${target}>" "tests/${name}.txt")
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
  add_program("docs/${program}.cpp" "${CMAKE_CURRENT_BINARY_DIR}")
  add_check("${name}" bash "${tools}/expect_output.sh" "$<TARGET_FILE:${target}>"
    "${CMAKE_CURRENT_BINARY_DIR}/${name}.txt")
endforeach()
