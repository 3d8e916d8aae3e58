#include "apps/inspect/inspect.hpp"

#include <filesystem>

#include "apps/inspect/views.hpp"
#include "apps/inspect/walker.hpp"

namespace tiny {

void declare_views(CommandLine& line, Views& views) {
  line.section("Explaining");
  line.flag("--info", views.info, "List the format and the units");
  const auto read_depth = [&views](const std::string& value) {
    views.trace = static_cast<Depth>(CommandLine::read_word(value, {"headers", "blocks", "bins"}));
  };
  line.flag_with_value("--trace", "blocks", read_depth,
                       "Show every syntax element with its bits, down to\n"
                       "--trace=headers, --trace=blocks (the default) or --trace=bins");
  line.flag("--blocks", views.blocks, "Print what was derived for each prediction block, as JSON Lines");
  line.flag("--stats", views.stats, "Sum the bits by picture and by element, and count the tools");
  line.flag("--json", views.json, "Print --info, --trace and --stats as JSON");
}

void check_views(const CommandLine& line, const Views& views, const std::string& input, int other_readers) {
  if (views.json && views.count() == 0) line.refuse("--json goes with --info, --trace or --stats");
  std::error_code ignored;
  if (views.count() + other_readers > 1 && (input == "-" || std::filesystem::is_other(input, ignored))) {
    line.refuse(
        "a pipe can be read only once: choose one of --info, --trace, --blocks, --stats, --report and decoding");
  }
}

void inspect(const std::string& input, const Views& views, PictureRange range, const tinydec::Settings& decoder,
             OutputFile& output, EarliestFault* earliest, Outcome& outcome) {
  const auto show = [&](const std::unique_ptr<Sink>& view, Depth depth, bool records) {
    if (output.abandoned()) return;
    StreamInput stream(input, earliest, decoder.conceal);
    if (walk(stream, {depth, records, false, range, decoder, &output}, *view).faults > 0)
      outcome.fail(ExitStatus::BadInput);
    output.flush();
  };
  if (views.info) show(info_view(output, views.json), Depth::Headers, false);
  if (views.trace) show(trace_view(output, views.json), *views.trace, false);
  if (views.blocks) show(blocks_view(output), Depth::Blocks, true);
  if (views.stats) show(stats_view(output, views.json), Depth::Blocks, true);
  output.close();
}

}  // namespace tiny
