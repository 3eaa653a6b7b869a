# The same user's project, for Meson.
project('consumer', 'cpp', default_options: ['cpp_std=c++20'])

if get_option('vendored')
  cmake = import('cmake')
  options = cmake.subproject_options()
  options.add_cmake_defines({'BUILD_TESTING': false})
  razbor = cmake.subproject('razbor', options: options).dependency('razbor')
else
  razbor = dependency('razbor', version: '>=0.1')
endif

test('parses', executable('consumer', 'main.cpp', dependencies: razbor))
