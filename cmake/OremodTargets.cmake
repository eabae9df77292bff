function(oremod_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${OREMOD_WERROR}>:-Werror>)
endfunction()

# One static library for each folder of src/oremod, from every source in it.
function(oremod_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/(kernel_avx2|kernel_ifma|main)\\.cpp$")
  add_library(oremod_${name} STATIC ${sources})
  add_library(oremod::${name} ALIAS oremod_${name})
  set_target_properties(oremod_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(oremod_${name} PUBLIC cxx_std_20)
  target_compile_options(oremod_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(oremod_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(oremod_${name} PUBLIC ${ARGN})
  oremod_warnings(oremod_${name})
endfunction()
