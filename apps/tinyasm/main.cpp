// tinyasm: turns text into a stream and a stream into text, and makes random streams.
#include <fmt/format.h>

#include "apps/common/command_line/command_line.hpp"
#include "apps/common/command_line/program.hpp"
#include "apps/common/command_line/progress.hpp"
#include "apps/common/files/file_type.hpp"
#include "apps/common/files/input_file.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/video/video_writer.hpp"
#include "apps/tinyasm/assembler.hpp"
#include "apps/tinyasm/copies.hpp"
#include "apps/tinyasm/disassembler.hpp"
#include "apps/tinyasm/lexer.hpp"
#include "apps/tinyasm/random_stream.hpp"
#include "apps/tinyasm/repair.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {
namespace {

constexpr const char* kExamples = R"(  tinyasm in.txt -o out.bin             assemble
  tinyasm -d in.bin -o out.txt          disassemble; without -o, to standard output
  tinyasm --random 7 -o random.bin      make a random legal stream
  tinyasm a.bin --lose 5 -o lossy.bin   lose 5% of the slices
  tinyasm a.bin --to-ts -o a.ts         put a stream into an MPEG-2 transport stream
  echo 'sequence picture slice level[0,0]=40' | tinyasm - -o first.bin)";

/// A stream shorter than this is written only once the whole text has assembled without an error.
constexpr std::size_t kHeldBack = 4 << 20;

struct Options {
  std::string input;
  std::string output;
  bool disassemble = false;
  bool unchecked = false;
  bool repair = false;
  bool to_ts = false;
  bool from_ts = false;
  std::int64_t max_pixels = AssemblerSettings().max_pixels;
  std::optional<std::int64_t> seed;
  std::optional<double> loss;
  std::int64_t loss_seed = 1;
  int format_version = 1;
  std::vector<Limit> limits;
};

std::optional<Options> parse_options(int argc, const char* const* argv) {
  Options options;
  CommandLine line("tinyasm", "Turns text into a Tiny video stream, and back.", kExamples);
  line.text("IN", "", options.input, "The text, or with -d the stream");
  line.text("-o,--output", "OUT", options.output, "The stream, or with -d the text");
  line.flag("-d,--disassemble", options.disassemble, "Turn a stream into text");
  line.flag("--unchecked", options.unchecked, "Write values and units that a decoder will refuse");
  line.flag("--repair", options.repair, "Drop what has no place, and make illegal values and references legal");
  line.number("--random", options.seed, 0, INT64_MAX, "Make the random legal stream of this seed");
  line.choice<int>("--format-version", options.format_version, {{"1", 1}, {"2", 2}},
                   "That of the random stream (default 1)");
  const auto limit = [&options](const std::string& text) { options.limits.push_back(read_limit(text)); };
  line.option("--limit", "NAME[=LOW[..HIGH]]", limit,
              "Keep an element of the random stream to these values, or to its default");
  line.decimal("--lose", "PERCENT", options.loss, 0, 100, "Copy a stream, and lose each slice with this chance");
  line.number("--seed", options.loss_seed, 0, INT64_MAX, "Picks the slices that --lose loses (default 1)");
  line.flag("--to-ts", options.to_ts, "Copy a stream into an MPEG-2 transport stream");
  line.flag("--from-ts", options.from_ts, "Copy the stream out of one");
  line.number("--max-pixels", options.max_pixels, 1, INT64_MAX,
              fmt::format("Refuse pictures of more luma samples (default {})", options.max_pixels));
  if (!line.parse(argc, argv)) return std::nullopt;
  const std::array jobs{options.disassemble, options.repair,           options.unchecked,       options.to_ts,
                        options.from_ts,     options.seed.has_value(), options.loss.has_value()};
  if (options.seed && !options.input.empty()) line.refuse("--random goes with no input file");
  if (std::ranges::count(jobs, true) > 1)
    line.refuse("-d, --unchecked, --repair, --random, --lose, --to-ts and --from-ts exclude each other");
  if (!options.loss && line.given("--seed")) line.refuse("--seed goes with --lose");
  if (!options.seed && line.given("--format-version"))
    line.refuse("--format-version goes with --random; a text says format_version=2");
  if (!options.seed && line.given("--limit")) line.refuse("--limit goes with --random");
  if (!options.seed && options.input.empty()) line.refuse("name an input file");
  if (options.output.empty() && !options.disassemble) line.refuse("name the output with -o");
  if (options.output.empty()) options.output = "-";
  return options;
}

void assemble_file(const Options& options) {
  InputFile input(options.input);
  OutputFile output(options.output, Content::Binary, {options.input});
  Progress progress;
  std::int64_t pictures = 0;
  std::vector<std::uint8_t> held;
  const auto emit = [&](std::span<const std::uint8_t> unit) {
    held.insert(held.end(), unit.begin(), unit.end());
    if (held.size() >= kHeldBack) output.write(std::exchange(held, {}));
    pictures += !unit.empty() && unit[1] % kUnitTypes == static_cast<int>(NalUnitType::Picture);
    progress.update(pictures, input.fraction_read());
    return !output.abandoned();
  };
  const FileType type = sniff(input.peek(kSniffSize));
  try {
    assemble(input, {.checked = !options.unchecked, .max_pixels = options.max_pixels}, emit);
  } catch (const TextError& error) {
    const bool foreign = type.certain && type.kind != FileKind::Text && type.kind != FileKind::Empty;
    if (!foreign && type.kind != FileKind::TinyStream)
      throw Failure(error.status(), fmt::format("{}: {}", input.name(), error.what()));
    throw Failure(error.status(),
                  fmt::format("{}: not assembler text: it looks like {}{}", input.name(), type.description,
                              type.kind == FileKind::TinyStream ? "; -d turns that into text" : ""));
  }
  output.write(held);
  output.close();
}

void disassemble_file(const Options& options, Outcome& outcome) {
  StreamInput input(options.input);
  OutputFile output(options.output, Content::Text, {options.input});
  Disassembler disassembler([&](std::string_view text) { output.write(text); });
  WalkSettings settings;
  settings.decoder.max_pixels = options.max_pixels;
  settings.output = &output;
  if (walk(input, settings, disassembler).faults > 0) return outcome.fail(ExitStatus::BadInput);
  output.close();
}

void run(const Options& options, Outcome& outcome) {
  if (!options.disassemble && !options.to_ts) notice_misleading_stream_name(options.output);
  if (options.seed) {
    OutputFile output(options.output, Content::Binary);
    output.write(random_stream(*options.seed, options.format_version, options.limits));
    output.close();
  } else if (options.repair) {
    InputFile input(options.input);
    OutputFile output(options.output, Content::Binary, {options.input});
    output.write(assemble_with_repairs(input, options.max_pixels));
    output.close();
  } else if (options.to_ts) {
    OutputFile output(options.output, Content::Binary, {options.input});
    copy_to_transport_stream(options.input, output);
  } else if (options.loss || options.from_ts) {
    StreamInput input(options.input);
    OutputFile output(options.output, Content::Binary, {options.input});
    options.loss ? copy_with_losses(input, *options.loss, options.loss_seed, output)
                 : copy_from_transport_stream(input, output);
  } else if (options.disassemble) {
    disassemble_file(options, outcome);
  } else {
    assemble_file(options);
  }
}

}  // namespace
}  // namespace tiny

int main(int argc, char** argv) {
  return tiny::run_program("tinyasm", [&](tiny::Outcome& outcome) {
    if (const auto options = tiny::parse_options(argc, argv)) tiny::run(*options, outcome);
  });
}
