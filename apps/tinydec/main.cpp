// tinydec: decodes a Tiny stream, and explains its bits.
#include <algorithm>

#include "apps/common/command_line/program.hpp"
#include "apps/report/report.hpp"
#include "apps/tinydec/decode.hpp"
#include "apps/tinydec/options.hpp"

namespace tiny {
namespace {

/// Each job reads the input anew, and only one of them logs its faults.
ExitStatus run(const DecodeOptions& options) {
  const bool has_views = options.views.count() > 0;
  const bool has_report = !options.report.empty();
  const bool decodes = options.needs_video() || (!has_views && !has_report);
  ExitStatus status = ExitStatus::Success;
  if (has_report) {
    status = report::write_report(options.input, options.report, options.range, options.settings, !decodes);
  }
  if (has_views) {
    const bool log_faults = !decodes && status == ExitStatus::Success;
    status = std::max(status, inspect(options.input, options.views, options.range, options.settings, log_faults));
  }
  return decodes ? decode(options) : status;
}

}  // namespace
}  // namespace tiny

int main(int argc, char** argv) {
  return tiny::run_program("tinydec", [&] {
    const auto options = tiny::parse_decode_options(argc, argv);
    if (!options) return tiny::ExitStatus::Success;
    return tiny::run(*options);
  });
}
