#include "apps/tinyenc/options.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "apps/common/command_line/command_line.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/parse.hpp"

namespace tiny {
namespace {

constexpr int kLargestQp = 51;

constexpr const char* kExamples = R"(  tinyenc in.y4m -o out.bin --qp 27
  tinyenc in.yuv --size 352x288 --fps 30000/1001 -o out.bin --preset slow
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

/// Adds to `resizes`, which stay in the order of their pictures.
void read_resizes(const std::string& text, std::vector<Resize>& resizes) {
  constexpr const char* kExpected = "a list such as 30:176x144,60:352x288, with one size for a picture";
  const auto items = split(text, ", ");
  if (items.empty()) throw std::invalid_argument(kExpected);
  for (const std::string_view item : items) {
    const std::size_t colon = item.find(':');
    const Resize resize{expect(parse_integer(item.substr(0, colon), 0, PictureRange::kAll), kExpected),
                        expect(parse_size(item.substr(colon + 1)), kExpected)};
    const auto later = std::ranges::lower_bound(resizes, resize.picture, {}, &Resize::picture);
    if (later != resizes.end() && later->picture == resize.picture) throw std::invalid_argument(kExpected);
    resizes.insert(later, resize);
  }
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
  line.machine_options(settings.threads, settings.cpu);
}

void declare_structure(CommandLine& line, EncoderSettings& settings) {
  line.section("Structure of the stream");
  line.choice<GopKind>(
      "--gop", settings.gop,
      {{"random-access", GopKind::RandomAccess}, {"low-delay", GopKind::LowDelay}, {"intra", GopKind::Intra}},
      "Hierarchical B pictures (the default), P pictures only, or I pictures only");
  line.number("--keyint", settings.keyint, 0, INT32_MAX,
              fmt::format("A key picture at least every N (default {}); 0 for the first only", settings.keyint));
  const auto slices = [&settings](const auto& text) {
    settings.slices = expect(parse_size(text), "a grid such as 2x2");
  };
  line.option("--slices", "COLSxROWS", slices, "Cut each picture into a grid of slices");
  line.number("--slice-max-bytes", settings.slice_max_bytes, 32, INT32_MAX,
              "Cut slices so that no slice unit is longer");
  line.number("--intra-refresh", settings.intra_refresh, 0, INT32_MAX,
              "Sweep an intra column across N pictures;\nimplies --gop low-delay and --keyint 0");
  const auto resizes = [&settings](const auto& text) { read_resizes(text, settings.resizes); };
  line.option("--resize-at", "PICTURE:WxH[,...]", resizes, "Change size at these pictures, without a key picture");
  const auto pin = [&settings](const auto& text) { settings.pins.push_back(read_pin(text)); };
  line.option("--set", "NAME=VALUE", pin, "Pin a header element by its syntax name; repeatable");
}

void list_settings() {
  std::string text;
  for (const Pinnable& element : pinnable_elements())
    text += fmt::format("{:<31} {}\n    {}\n", element.name, element.values, element.meaning);
  print(text);
}

}  // namespace

std::optional<EncodeOptions> parse_encode_options(int argc, const char* const* argv) {
  EncodeOptions options;
  EncoderSettings& settings = options.settings;
  bool list = false;
  CommandLine line("tinyenc", "Encodes video as a Tiny stream.", kExamples);
  declare_files(line, options);
  declare_format(line, options);
  declare_quality(line, settings);
  declare_structure(line, settings);
  line.flag("--list-settings", list, "Print the elements that --set can pin, and their values");
  if (!line.parse(argc, argv)) return std::nullopt;
  if (list) {
    list_settings();
    return std::nullopt;
  }

  if (options.input.empty()) line.refuse("name a video to encode");
  if (options.output.empty()) line.refuse("name the output with -o");
  if (settings.lossless && line.given("--qp")) line.refuse("--qp and --lossless exclude each other");
  if (!options.reconstruction.empty() && same_output(options.output, options.reconstruction))
    line.refuse("-o and --recon name the same file");
  if (settings.intra_refresh > 0 && !line.given("--gop")) settings.gop = GopKind::LowDelay;
  if (settings.intra_refresh > 0 && !line.given("--keyint")) settings.keyint = 0;
  return options;
}

}  // namespace tiny
