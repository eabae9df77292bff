include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/oremod)
install(TARGETS oremod_arith oremod_syntax oremod_modular oremod_ore oremod_modules oremod_reduction
  oremod_functions oremod_factor oremod_sequences oremod_telescoping oremod_sums oremod
  EXPORT oremodTargets)
install(EXPORT oremodTargets NAMESPACE oremod:: DESTINATION ${config_dir})
# No public header includes one from a detail folder.
install(DIRECTORY ore modules factor sequences telescoping ${PROJECT_BINARY_DIR}/include/moved/oremod/
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/oremod FILES_MATCHING PATTERN *.hpp PATTERN detail EXCLUDE)
install(FILES oremod.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/oremod)
write_basic_package_version_file(oremodConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/oremodConfig.cmake cmake/FindFLINT.cmake
  ${PROJECT_BINARY_DIR}/oremodConfigVersion.cmake DESTINATION ${config_dir})
install(FILES LICENSE COPYING README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN oremod.1 EXCLUDE)
if(OREMOD_COMMAND)
  install(TARGETS oremod_command)
  install(FILES docs/oremod.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The oremod maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libflint-dev)
if(FLINT_IS_SPLIT)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libflint-arb2, libcalcium0")
endif()
set(CPACK_COMPONENTS_ALL Unspecified)
set(CPACK_COMPONENTS_GROUPING ALL_COMPONENTS_IN_ONE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
include(CPack)
