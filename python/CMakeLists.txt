oremod_require(Python python3-dev 3.9 COMPONENTS Interpreter Development.Module)
oremod_require(pybind11 pybind11-dev CONFIG)

pybind11_add_module(_core NO_EXTRAS core.cpp)
target_link_libraries(_core PRIVATE oremod::jobs)
# The bindings only pass calls on, so optimising them would only slow the build.
target_compile_options(_core PRIVATE -O0)
oremod_warnings(_core)
set_target_properties(_core PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/oremod INSTALL_RPATH_USE_LINK_PATH ON)
file(GLOB package CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} oremod/*.py* oremod/py.typed)
foreach(file ${package})
  configure_file(${file} ${file} COPYONLY)
endforeach()

set(OREMOD_PYTHON_INSTALL_DIR lib/python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR}/site-packages
  CACHE STRING "Where the Python package is installed, under the prefix")
if(SKBUILD)  # a wheel holds the package at its root, and the command among its scripts
  set(OREMOD_PYTHON_INSTALL_DIR .)
  install(TARGETS oremod_command DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endif()
install(TARGETS _core DESTINATION ${OREMOD_PYTHON_INSTALL_DIR}/oremod COMPONENT python)
install(DIRECTORY oremod DESTINATION ${OREMOD_PYTHON_INSTALL_DIR} COMPONENT python
  PATTERN __pycache__ EXCLUDE)

if(OREMOD_TESTS)
  add_test(NAME Python COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider
    ${PROJECT_SOURCE_DIR}/tests/python)
  set_tests_properties(Python PROPERTIES ENVIRONMENT
    "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};OREMOD_COMMAND=$<TARGET_FILE:oremod_command>;CXX=${CMAKE_CXX_COMPILER}")
endif()
