#include "apps/tinyenc/options.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "apps/common/command_line/command_line.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/meanings.hpp"
#include "apps/common/parse.hpp"
#include "apps/common/video/video_writer.hpp"
#include "libenc/settings/pins.hpp"

namespace tiny {
namespace {

constexpr int kLargestQp = 51;
constexpr double kLeastKbps = 0.1;
constexpr double kMostKbps = 1e7;

constexpr const char* kExamples = R"(  tinyenc in.y4m -o out.bin --qp 27
  tinyenc in.yuv --size 352x288 --fps 30000/1001 -o out.bin --preset slow
  tinyenc in.y4m -o out.bin --gop low-delay-b --bitrate 800 --maxrate 800 --bufsize 400
  ffmpeg -i in.mp4 -pix_fmt yuv420p -f yuv4mpegpipe - | tinyenc - -o out.bin
  tinyenc in.y4m -o out.bin --set mpm_rule=history --set bdof_enabled_flag=0)";

template <typename Value>
Value expect(const std::optional<Value>& value, const char* expected) {
  if (!value) throw std::invalid_argument(expected);
  return *value;
}

tinydec::Ratio read_frame_rate(const std::string& text) {
  const tinydec::Ratio rate = parse_ratio(text).value_or(tinydec::Ratio{});
  if (rate.numerator == 0 || rate.denominator == 0) throw std::invalid_argument("a rate such as 25 or 30000/1001");
  return rate;
}

/// Reads PICTURE:VALUE[,...] into `list`, which stays in the order of its pictures.
template <typename Item>
void read_by_picture(const std::string& text, std::vector<Item>& list, const char* expected, auto read_value) {
  const auto items = split(text, ", ");
  if (items.empty()) throw std::invalid_argument(expected);
  for (const std::string_view item : items) {
    const std::size_t colon = item.find(':');
    if (colon == std::string_view::npos) throw std::invalid_argument(expected);
    const Item read{expect(parse_integer(item.substr(0, colon), 0, PictureRange::kAll), expected),
                    read_value(std::string(item.substr(colon + 1)))};
    const auto later = std::ranges::lower_bound(list, read.picture, {}, &Item::picture);
    if (later != list.end() && later->picture == read.picture) throw std::invalid_argument(expected);
    list.insert(later, read);
  }
}

void read_resizes(const std::string& text, std::vector<Resize>& resizes) {
  constexpr const char* kExpected = "a list such as 30:176x144,60:352x288, with one size for a picture";
  read_by_picture(text, resizes, kExpected,
                  [](const std::string& size) { return expect(parse_size(size), kExpected); });
}

double read_kbps(const std::string& text) { return CommandLine::read_decimal(text, kLeastKbps, kMostKbps); }

void read_keys(const std::string& text, std::vector<std::int64_t>& keys) {
  constexpr const char* kExpected = "a list of pictures such as 30,75";
  if (split(text, ", ").empty()) throw std::invalid_argument(kExpected);
  for (const std::string_view item : split(text, ", "))
    keys.push_back(expect(parse_integer(item, 0, PictureRange::kAll), kExpected));
  std::ranges::sort(keys);
}

Pin read_pin(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == 0 || equals >= text.size() - 1 || text.empty())
    throw std::invalid_argument("NAME=VALUE, as --list-settings shows them");
  return {text.substr(0, equals), text.substr(equals + 1)};
}

void declare_files(CommandLine& line, EncodeOptions& options) {
  line.text("IN", "", options.input, "Y4M or raw video, which may be compressed with gzip");
  line.section("Input and output");
  line.text("-o,--output", "OUT", options.output, "Write the stream; add .gz to compress");
  line.choice<bool>("--format", options.transport, {{"bin", false}, {"ts", true}},
                    "A bare stream, or an MPEG-2 transport stream (default: ts for .ts)");
  line.text("--recon", "FILE", options.reconstruction, "Also write what a decoder will show: Y4M for .y4m, else raw");
  const auto size = [&options](const auto& text) { options.size = expect(parse_size(text), "a size such as 352x288"); };
  line.option("--size", "WxH", size, "The size of raw input, unless its name has it");
  const auto pixels = [&options](const auto& text) {
    options.pixel_format = expect(pixel_format_named(lower_case(text)), kPixelFormatExamples.data());
  };
  line.option("--input-format", "NAME", pixels,
              "The format of raw input, as ffmpeg names it (default: as its name says,\nor yuv420p)");
  const auto rate = [&options](const auto& text) { options.frame_rate = read_frame_rate(text); };
  line.option("--fps", "N[/D]", rate, "Pictures a second (default: as the input says, or 25)");
  line.range_options(options.range);
}

void declare_format(CommandLine& line, EncodeOptions& options) {
  line.section("Format");
  line.choice<int>("--format-version", options.settings.format_version, {{"1", 1}, {"2", 2}},
                   "The highest that may be used (default 1, or 2 if another option needs it)");
  line.choice<int>("--depth", options.depth, {{"8", 8}, {"10", 10}},
                   "The bits of a coded sample (default 8); other input is converted");
  line.choice<ChromaFormat>(
      "--chroma", options.chroma,
      {{"400", ChromaFormat::Yuv400}, {"420", ChromaFormat::Yuv420}, {"444", ChromaFormat::Yuv444}},
      "The coded chroma (default 420); --lossless keeps the input's own");
  line.flag("--hash", options.hash, "Put each picture's MD5 into the stream, for tinydec to check");
}

void declare_quality(CommandLine& line, EncoderSettings& settings) {
  line.section("Quality and speed");
  line.number("--qp", settings.qp, 0, kLargestQp,
              fmt::format("The quantiser, from 0 (finest) to {} (default {})", kLargestQp, settings.qp));
  line.flag("--lossless", settings.lossless, "Keep every sample exactly");
  line.choice<Preset>("--preset", settings.preset,
                      {{"fast", Preset::Fast}, {"medium", Preset::Medium}, {"slow", Preset::Slow}},
                      "How hard to search (default medium)");
  line.choice<Tune>("--tune", settings.tune, {{"psnr", Tune::Psnr}, {"ssim", Tune::Ssim}},
                    "The measure of quality (default psnr)");
  line.flag("--fast-decode", settings.fast_decode, "Spend some more bits on a stream that decodes faster");
  line.number("--lookahead", settings.lookahead, 0, kLongestLookahead,
              "Later pictures to see before one is coded (default 32; 0 for low delay;\nup to 250 with --bitrate or "
              "--bufsize)");
  line.machine_options(settings.threads, settings.cpu);
}

void declare_rate(CommandLine& line, EncoderSettings& settings, std::optional<double>& bitrate) {
  line.section("Bit rate");
  line.decimal("--bitrate", "KBPS", bitrate, kLeastKbps, kMostKbps, "Hold this average, in place of a QP");
  const auto rates = [&settings](const auto& text) {
    read_by_picture(text, settings.bitrates, "a list such as 50:250,100:1000, with one rate for a picture", read_kbps);
  };
  line.option("--bitrate-at", "PICTURE:KBPS[,...]", rates, "Change the average at these pictures");
  line.decimal("--maxrate", "KBPS", settings.maxrate_kbps, kLeastKbps, kMostKbps,
               "The rate of the link that fills the VBV, which every picture must fit");
  line.decimal("--bufsize", "KBIT", settings.bufsize_kbit, kLeastKbps, kMostKbps, "The size of the VBV");
}

void declare_passes(CommandLine& line, EncodeOptions& options) {
  line.choice<int>("--pass", options.pass, {{"1", 1}, {"2", 2}},
                   "Measure the video, or use those measurements to hold --bitrate at one QP");
  line.text("--stats", "FILE", options.stats, fmt::format("The measurements of --pass (default {})", options.stats));
}

void check_passes(const CommandLine& line, const EncodeOptions& options) {
  if (options.pass == 0) {
    if (line.given("--stats")) line.refuse("--stats needs --pass 1 or --pass 2");
    return;
  }
  if (options.settings.lossless) line.refuse("--pass and --lossless exclude each other");
  if (line.given("--bitrate-at")) line.refuse("--pass and --bitrate-at exclude each other");
  if (options.pass == 2 && options.settings.bitrates.empty()) line.refuse("--pass 2 needs --bitrate");
  if (options.stats.empty() || options.stats == "-") line.refuse("--stats needs the name of a file");
  if (same_output(options.stats, options.output)) line.refuse("-o and --stats name the same file");
  if (!options.reconstruction.empty() && same_output(options.stats, options.reconstruction))
    line.refuse("--recon and --stats name the same file");
}

void declare_structure(CommandLine& line, EncoderSettings& settings) {
  line.section("Structure of the stream");
  line.choice<GopKind>(
      "--gop", settings.gop,
      {{"random-access", GopKind::RandomAccess},
       {"low-delay", GopKind::LowDelay},
       {"low-delay-b", GopKind::LowDelayB},
       {"intra", GopKind::Intra}},
      "Hierarchical B pictures (the default), P pictures only,\nB pictures from the past only, or I pictures only");
  line.number("--keyint", settings.keyint, 0, INT32_MAX,
              fmt::format("A key picture at least every N (default {}); 0 for the first only", settings.keyint));
  const auto keys = [&settings](const auto& text) { read_keys(text, settings.keys); };
  line.option("--key-at", "PICTURE[,...]", keys, "Make these key pictures too");
  const auto slices = [&settings](const auto& text) {
    settings.slices = expect(parse_size(text), "a grid such as 2x2");
  };
  line.option("--slices", "COLSxROWS", slices, "Cut each picture into a grid of slices");
  line.number("--slice-max-bytes", settings.slice_max_bytes, 32, INT32_MAX,
              "Cut slices so that no slice unit is longer");
  line.number("--intra-refresh", settings.intra_refresh, 0, INT32_MAX,
              "Sweep an intra column across N pictures;\nimplies --gop low-delay and --keyint 0");
  const auto loss = [&settings](const auto& text) {
    settings.expected_loss = CommandLine::read_decimal(text, 0, 100) / 100;
  };
  line.option("--expect-loss", "PERCENT", loss, "Place intra blocks for a link that loses this share of slices");
  const auto automatic = [&settings](const auto& text) {
    settings.resizes_itself = settings.keeps_lambda = CommandLine::read_word(text, {"auto"}) == 0;
  };
  line.option("--resize", "auto", automatic, "Code smaller pictures, and follow a zoom, where that pays");
  const auto resizes = [&settings](const auto& text) { read_resizes(text, settings.resizes); };
  line.option("--resize-at", "PICTURE:WxH[,...]", resizes, "Change size at these pictures, without a key picture");
  const auto pin = [&settings](const auto& text) { settings.pins.push_back(read_pin(text)); };
  line.option("--set", "NAME=VALUE", pin, "Pin a header element by its syntax name; repeatable");
}

void list_settings() {
  std::string text;
  for (const Element& element : pinnable_elements())
    text +=
        fmt::format("{:<31} {}\n    {}\n", element.name.text, element.legal_values(), meaning_of(element.name.text));
  print(text);
}

}  // namespace

std::optional<EncodeOptions> parse_encode_options(int argc, const char* const* argv) {
  EncodeOptions options;
  EncoderSettings& settings = options.settings;
  bool list = false;
  std::optional<double> bitrate;
  CommandLine line("tinyenc", "Encodes video as a Tiny stream.", kExamples);
  declare_files(line, options);
  declare_format(line, options);
  declare_quality(line, settings);
  declare_rate(line, settings, bitrate);
  declare_passes(line, options);
  declare_structure(line, settings);
  line.flag("--list-settings", list, "Print the elements that --set can pin, and their values");
  if (!line.parse(argc, argv)) return std::nullopt;
  if (list) {
    list_settings();
    return std::nullopt;
  }

  if (options.input.empty()) line.refuse("name a video to encode");
  if (options.output.empty()) line.refuse("name the output with -o");
  if (!line.given("--format")) options.transport = has_extension(options.output, "ts");
  if (settings.lossless && line.given("--qp")) line.refuse("--qp and --lossless exclude each other");
  if (bitrate && !settings.bitrates.empty() && settings.bitrates[0].picture == 0)
    line.refuse("--bitrate and --bitrate-at both give a rate for picture 0");
  if (bitrate) settings.bitrates.insert(settings.bitrates.begin(), {0, *bitrate});
  if (!settings.bitrates.empty() && line.given("--qp")) line.refuse("--qp and --bitrate exclude each other");
  if (!options.reconstruction.empty() && same_output(options.output, options.reconstruction))
    line.refuse("-o and --recon name the same file");
  check_passes(line, options);
  if (settings.intra_refresh > 0 && !line.given("--gop")) settings.gop = GopKind::LowDelay;
  if (settings.intra_refresh > 0 && !line.given("--keyint")) settings.keyint = 0;
  return options;
}

}  // namespace tiny
