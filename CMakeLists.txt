cmake_minimum_required(VERSION 3.21)
project(oremod VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Exact symbolic summation on Ore modules")

option(OREMOD_COMMAND "Build the oremod command" ${PROJECT_IS_TOP_LEVEL})
option(OREMOD_TESTS "Build the tests, examples and benchmark tools" OFF)
option(OREMOD_PYTHON "Build the Python module" OFF)
option(OREMOD_FUZZER "Build the libFuzzer target, with Clang and the tests" OFF)
option(OREMOD_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)

include(GNUInstallDirs)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(OremodTargets)
find_package(FLINT REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(src/oremod)
if(OREMOD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
