#include "apps/tinydec/options.hpp"

#include "apps/common/command_line/command_line.hpp"
#include "apps/common/files/output_file.hpp"

namespace tiny {
namespace {

constexpr const char* kExamples = R"(  tinydec in.bin -o out.y4m                      decode to a file
  tinydec in.bin --format y4m -o - | ffplay -    watch it
  tinydec in.bin --verify in.md5                 check it against an MD5
  tinydec in.bin --trace --frames 1 | less       see every bit of the first picture
  tinydec in.bin --report out.html               explore it in a browser
  tinydec damaged.bin --conceal -o out.yuv       save what can be saved)";

/// A report takes about 100 bytes of memory for each pixel, some 15 times as much as decoding.
constexpr std::int64_t kMostPixelsInReport = 4096 * 2176;

void declare_output(CommandLine& line, DecodeOptions& options) {
  using tinydec::Stage;
  line.section("Output");
  line.text("-o,--output", "OUT", options.output, "Write the video: Y4M for .y4m, else raw YUV; add .gz to compress");
  line.choice<VideoFileFormat>("--format", options.format,
                               {{"yuv", VideoFileFormat::Yuv}, {"y4m", VideoFileFormat::Y4m}},
                               "The output's format, whatever its name; pipes get yuv by default");
  line.choice<OutputSize>("--output-size", options.output_size,
                          {{"native", OutputSize::Native}, {"sequence", OutputSize::Sequence}},
                          "When pictures change size, keep it (the default for raw video and MD5s)\n"
                          "or resample to the first sequence header's (the default for Y4M)");
  line.choice<Stage>(
      "--stage", options.settings.stage,
      {{"prediction", Stage::Prediction}, {"residual", Stage::Residual}, {"unfiltered", Stage::Unfiltered}},
      "Output this stage in place of the final picture");
  line.range_options(options.range);
}

void declare_checks(CommandLine& line, DecodeOptions& options) {
  line.section("Checks");
  line.flag("--md5", options.md5, "Print the MD5 of the raw YUV, as md5sum would");
  line.flag("--frame-md5", options.frame_md5, "Print an MD5 for each picture");
  line.text("--verify", "MD5|FILE", options.verify, "Exit with status 1 unless the raw YUV has this MD5");
  line.flag("--ignore-hash", options.ignore_hash, "Do not check the MD5s that the stream carries for its pictures");
}

void declare_decoding(CommandLine& line, tinydec::Settings& settings) {
  line.section("Decoding");
  line.flag("--conceal", settings.conceal, "Go on past damage and output every picture; the status is still 1");
  line.flag("--ignore-crc", settings.ignore_crc, "Decode units whose checksum is wrong");
  line.number("--max-pixels", settings.max_pixels, 1, INT64_MAX,
              "Refuse pictures of more luma samples (default " + std::to_string(settings.max_pixels) + ",\nor " +
                  std::to_string(kMostPixelsInReport) + " for --report)");
  line.machine_options(settings.threads, settings.cpu);
}

void check_report(const CommandLine& line, const DecodeOptions& options) {
  if (!options.output.empty() && same_output(options.report, options.output))
    line.refuse("the video and the report cannot go to the same place");
  if ((options.views.count() > 0 || options.md5 || options.frame_md5) && same_output(options.report, "-"))
    line.refuse("the report and other text cannot share standard output");
}

}  // namespace

std::optional<DecodeOptions> parse_decode_options(int argc, const char* const* argv) {
  DecodeOptions options;
  CommandLine line("tinydec", "Decodes a Tiny video stream, and explains its bits.", kExamples);
  line.text("IN", "", options.input, "The stream, which may be compressed with gzip");
  declare_output(line, options);
  declare_checks(line, options);
  declare_views(line, options.views);
  line.text("--report", "FILE.html", options.report,
            "Write a page that shows the pictures, blocks and bits, for any browser;\n"
            "without --frames it covers 17 pictures of 352x288, or as many samples");
  declare_decoding(line, options.settings);
  if (!line.parse(argc, argv)) return std::nullopt;

  if (options.input.empty()) line.refuse("name a stream to decode");
  if (options.input == "-" && options.verify == "-") line.refuse("the stream and the MD5 list cannot both be -");
  check_views(line, options.views, options.input, options.needs_video() + !options.report.empty());
  if (options.views.count() > 0 && options.video_takes_standard_output())
    line.refuse("video and text cannot share standard output");
  if (!options.report.empty()) check_report(line, options);
  options.report_settings = options.settings;
  if (!line.given("--max-pixels")) options.report_settings.max_pixels = kMostPixelsInReport;
  if (!line.given("--format")) options.format = format_for_name(options.output);
  return options;
}

}  // namespace tiny
