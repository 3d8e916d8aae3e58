// tinydec: decodes a Tiny stream, and explains its bits.
#include "apps/common/program.hpp"
#include "apps/tinydec/decode.hpp"
#include "apps/tinydec/options.hpp"

int main(int argc, char** argv) {
  return tiny::run_program("tinydec", [&] {
    const auto options = tiny::parse_decode_options(argc, argv);
    if (!options) return tiny::ExitStatus::Success;
    return tiny::decode(*options);
  });
}
