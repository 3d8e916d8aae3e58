// libFuzzer's way in. The build defines TINY_FUZZ_TARGET as one of the functions of targets.hpp.
#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  tiny::fuzz::TINY_FUZZ_TARGET({data, size});
  return 0;
}
