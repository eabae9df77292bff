# What was written against the first release, kept as it was.
file(STRINGS headers.txt headers)
list(TRANSFORM headers REPLACE "(.+)" "#include <oremod/\\1>\n")
list(JOIN headers "" includes)
file(CONFIGURE OUTPUT headers.cpp CONTENT "${includes}int main() {}\n")

file(GLOB programs examples/*.cpp)
foreach(source ${programs} ${CMAKE_CURRENT_BINARY_DIR}/headers.cpp)
  cmake_path(GET source STEM name)
  add_executable(released_${name} ${source})
  target_link_libraries(released_${name} PRIVATE oremod::oremod)
  target_compile_options(released_${name} PRIVATE -O0)
  add_test(NAME Released.${name} COMMAND released_${name})
endforeach()
