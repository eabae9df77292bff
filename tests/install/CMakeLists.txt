# A project of someone else's, for scripts/test-install.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(OREMOD_URL)
  include(FetchContent)
  FetchContent_Declare(oremod GIT_REPOSITORY ${OREMOD_URL} GIT_TAG ${OREMOD_TAG})
  FetchContent_MakeAvailable(oremod)
else()
  find_package(oremod REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE oremod::oremod)
