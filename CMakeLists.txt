cmake_minimum_required(VERSION 3.21)
project(pagewave VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Page replacement in hardware, cycle by cycle")

option(PAGEWAVE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PAGEWAVE_WERROR "Treat warnings as errors" OFF)
option(PAGEWAVE_SANITIZE "Build with ASan, UBSan and libFuzzer; needs clang" OFF)
option(PAGEWAVE_UNITY "Compile several files at a time, which is much quicker" ON)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

if(PAGEWAVE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all
                      -gline-tables-only -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(cmake/Layers.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(hw)
add_subdirectory(sw)
add_subdirectory(tb)

if(PAGEWAVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
