# Every folder is one program, built from its .cpp files.
file(GLOB all_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */*.cpp)
add_custom_target(examples)
foreach(source IN LISTS all_sources)
  cmake_path(GET source PARENT_PATH name)
  set(target example_${name})  # one example is called razbor, like the library's target
  if(NOT TARGET ${target})
    add_executable(${target})
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
    target_link_libraries(${target} PRIVATE razbor_strict)
    add_dependencies(examples ${target})
  endif()
  target_sources(${target} PRIVATE "${source}")
endforeach()

# A target of its own, so that installing the library needs no build.
if(RAZBOR_INSTALL AND TARGET example_razbor)
  install(TARGETS example_razbor RUNTIME COMPONENT workbench EXCLUDE_FROM_ALL)
  add_custom_target(install-workbench VERBATIM
    COMMAND "${CMAKE_COMMAND}" --install "${CMAKE_CURRENT_BINARY_DIR}" --component workbench
            "$<$<BOOL:$<CONFIG>>:--config;$<CONFIG>>" COMMAND_EXPAND_LISTS)
  add_dependencies(install-workbench example_razbor)
endif()
