// The entry point for libFuzzer; see docs/contributing.md.
#include <cstdint>

#include <fuzz/readers.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  oremod::testing::feed_readers({data, data + size});
  return 0;
}
