# Defines FLINT::FLINT and FLINT::GMP. Set FLINT_ROOT to choose among several installations.
find_path(FLINT_INCLUDE_DIR flint/fmpz_mpoly_factor.h)
find_library(FLINT_LIBRARY flint)
find_path(FLINT_GMP_INCLUDE_DIR gmpxx.h)
find_library(FLINT_GMP_LIBRARY gmp)
find_library(FLINT_GMPXX_LIBRARY gmpxx)

# FLINT 3 holds Arb and Calcium. Beside FLINT 2 they are loaded at run time, by these paths.
if(FLINT_LIBRARY AND NOT EXISTS ${FLINT_INCLUDE_DIR}/flint/ca.h)
  get_filename_component(FLINT_FOLDER ${FLINT_LIBRARY} DIRECTORY)
  find_library(FLINT_ARB_LIBRARY NAMES flint-arb arb PATHS ${FLINT_FOLDER} NO_DEFAULT_PATH)
  find_library(FLINT_CALCIUM_LIBRARY calcium PATHS ${FLINT_FOLDER} NO_DEFAULT_PATH)
  find_path(FLINT_CALCIUM_INCLUDE_DIR qqbar.h PATHS ${FLINT_INCLUDE_DIR} PATH_SUFFIXES calcium
    NO_DEFAULT_PATH)
  set(FLINT_IS_SPLIT ON)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FLINT
  REQUIRED_VARS FLINT_LIBRARY FLINT_INCLUDE_DIR FLINT_GMP_LIBRARY FLINT_GMPXX_LIBRARY
                FLINT_GMP_INCLUDE_DIR
  REASON_FAILURE_MESSAGE "oremod needs FLINT 2.9 or later and GMP (Debian: libflint-dev)")

if(FLINT_FOUND AND NOT TARGET FLINT::FLINT)
  add_library(FLINT::GMP INTERFACE IMPORTED)
  target_include_directories(FLINT::GMP INTERFACE ${FLINT_GMP_INCLUDE_DIR})
  target_link_libraries(FLINT::GMP INTERFACE ${FLINT_GMPXX_LIBRARY} ${FLINT_GMP_LIBRARY})
  add_library(FLINT::FLINT INTERFACE IMPORTED)
  target_include_directories(FLINT::FLINT INTERFACE ${FLINT_INCLUDE_DIR})
  target_link_libraries(FLINT::FLINT INTERFACE ${FLINT_LIBRARY} FLINT::GMP)
endif()
