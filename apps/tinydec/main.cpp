// tinydec: decodes a Tiny stream, and explains its bits.
#include "apps/common/program.hpp"
#include "apps/tinydec/decode.hpp"
#include "apps/tinydec/options.hpp"

int main(int argc, char** argv) {
  return tiny::run_program("tinydec", [&] {
    const auto options = tiny::parse_decode_options(argc, argv);
    if (!options) return tiny::ExitStatus::Success;
    if (options->views.count() == 0) return tiny::decode(*options);
    const bool decodes = options->needs_video();
    const auto status = tiny::inspect(options->input, options->views, options->range, options->settings, !decodes);
    return decodes ? tiny::decode(*options) : status;
  });
}
