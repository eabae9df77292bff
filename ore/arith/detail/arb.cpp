#include <oremod/ore/arith/detail/arb.hpp>

#include <dlfcn.h>

#include <oremod/ore/arith/error.hpp>

#if __FLINT_RELEASE < 30000

namespace oremod::detail {
namespace {

/// The paths are those beside the FLINT of the build, and the library must use that FLINT.
void* opened(const std::string& path) {
  void* const library = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) throw Unsupported("constants need " + path + ", which cannot be loaded");
  if (dlsym(library, "fmpz_mpoly_gcd") != reinterpret_cast<void*>(&fmpz_mpoly_gcd)) {
    dlclose(library);
    throw Unsupported(path + " belongs to another FLINT than oremod does");
  }
  return library;
}

}  // namespace

void* address_of(const char* function) {
  static void* const arb = opened(OREMOD_ARB_LIBRARY);
  if (void* const address = dlsym(arb, function)) return address;
  static void* const calcium = opened(OREMOD_CALCIUM_LIBRARY);
  if (void* const address = dlsym(calcium, function)) return address;
  throw Unsupported(std::string("the installed Arb and Calcium lack ") + function);
}

}  // namespace oremod::detail

#endif
