// tinyenc: encodes video as a Tiny stream.
#include "apps/common/command_line/program.hpp"
#include "apps/tinyenc/encode.hpp"
#include "apps/tinyenc/options.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // In the heap, 1080p pictures would leave holes of a third of what is in use. This maps each on its own.
  mallopt(M_MMAP_THRESHOLD, 5 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
  return tiny::run_program("tinyenc", [&](tiny::Outcome& outcome) {
    if (const auto options = tiny::parse_encode_options(argc, argv)) tiny::encode(*options, outcome);
  });
}
