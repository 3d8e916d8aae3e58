// tinydec: decodes a Tiny stream, and explains its bits.
#include "apps/common/command_line/program.hpp"
#include "apps/report/report.hpp"
#include "apps/tinydec/decode.hpp"
#include "apps/tinydec/options.hpp"

namespace tiny {
namespace {

/// Each job reads the input anew.
void run(const DecodeOptions& options, Outcome& outcome) {
  EarliestFault first_fault;
  EarliestFault* earliest = options.settings.conceal ? nullptr : &first_fault;
  // Whatever can be refused is refused before any work starts.
  const bool has_views = options.views.count() > 0;
  std::optional<Decoding> decoding;
  std::optional<OutputFile> page;
  std::optional<OutputFile> text;
  if (options.needs_video() || (!has_views && options.report.empty())) decoding.emplace(options, earliest);
  if (!options.report.empty()) page.emplace(options.report, Content::Text, options.inputs());
  if (has_views) text.emplace("-", Content::Text, options.inputs());

  const auto write_page = [&] {
    StreamInput input(options.input, earliest, options.settings.conceal);
    if (report::write_report(input, *page, options.range, options.report_settings) > 0)
      outcome.fail(ExitStatus::BadInput);
  };
  const auto write_views = [&] {
    inspect(options.input, options.views, options.range, options.settings, *text, earliest, outcome);
  };
  if (page) outcome.attempt(write_page);
  if (text) outcome.attempt(write_views);
  text.reset();
  if (decoding) outcome.attempt([&] { decoding->run(outcome); });
  first_fault.log();
}

}  // namespace
}  // namespace tiny

int main(int argc, char** argv) {
  return tiny::run_program("tinydec", [&](tiny::Outcome& outcome) {
    if (const auto options = tiny::parse_decode_options(argc, argv)) tiny::run(*options, outcome);
  });
}
