// tinyenc: encodes video as a Tiny stream.
#include "apps/common/program.hpp"
#include "apps/tinyenc/encode.hpp"
#include "apps/tinyenc/options.hpp"

int main(int argc, char** argv) {
  return tiny::run_program("tinyenc", [&] {
    if (const auto options = tiny::parse_encode_options(argc, argv)) tiny::encode(*options);
    return tiny::ExitStatus::Success;
  });
}
