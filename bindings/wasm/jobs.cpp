// What the playground and the course can ask for. A worker writes a job's words to the file "job" and its input to
// "in", calls `run_job`, and finds the result or the message of a failure in "out".
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tinydec/tinydec.h>

#include <map>

#include "apps/common/failure.hpp"
#include "apps/common/parse.hpp"
#include "apps/inspect/json_writer.hpp"
#include "apps/inspect/views.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/playground/rewrite.hpp"
#include "apps/report/report.hpp"
#include "apps/tinyasm/assembler.hpp"
#include "apps/tinyasm/disassembler.hpp"
#include "apps/tinyshow/show.hpp"

namespace tiny {
namespace {

using Arguments = std::span<const std::string_view>;
using Bytes = std::vector<std::uint8_t>;

constexpr std::int64_t kMostPixels = 1920 * 1088;
const tinydec::Settings kLenient{.threads = 1,
                                 .conceal = true,
                                 .max_pixels = kMostPixels,
                                 .any_format = true,
                                 .max_pixels_advice = "this page takes no more"};

Bytes content_of(const char* path) {
  InputFile file(path);
  Bytes bytes;
  for (auto piece = file.take_some(); !piece.empty(); piece = file.take_some())
    bytes.insert(bytes.end(), piece.begin(), piece.end());
  return bytes;
}

std::int64_t number(std::string_view word) { return parse_integer(word, 0, INT64_MAX).value(); }

/// Out of any transport packets.
void unwrap(Arguments /*none*/, OutputFile& out) {
  StreamInput input("in", nullptr, true);
  for (auto piece = input.next_piece(); !piece.empty(); piece = input.next_piece()) out.write(piece);
}

void assemble_text(Arguments /*none*/, OutputFile& out) {
  out.write(assemble(as_text(content_of("in")), {.max_pixels = kMostPixels}));
}

void disassemble(Arguments /*none*/, OutputFile& out) {
  Disassembler disassembler([&](std::string_view text) { out.write(text); });
  tinydec::Settings strict = kLenient;
  strict.conceal = false;
  walk(content_of("in"), {.decoder = strict}, disassembler);
}

/// FIRST_PICTURE.
void inspect_pictures(Arguments words, OutputFile& out) {
  StreamInput input("in");
  report::write_report(input, out, {.first = number(words[0])}, kLenient);
}

/// UNIT ORDINAL NAME VALUE.
void change_one(Arguments words, OutputFile& out) {
  const ElementPlace place{static_cast<std::uint64_t>(number(words[0])), number(words[1])};
  const std::array changes{Change{std::string(words[2]), std::string(words.size() > 3 ? words[3] : ""), place}};
  out.write(rewrite(content_of("in"), changes, kMostPixels));
}

/// NAME VALUE NAME VALUE ...
void change_all(Arguments words, OutputFile& out) {
  std::vector<Change> changes;
  for (std::size_t i = 0; i + 1 < words.size(); i += 2)
    changes.push_back({std::string(words[i]), std::string(words[i + 1])});
  out.write(rewrite(content_of("in"), changes, kMostPixels));
}

/// Lists the bins of a unit from one element on, as `Step` in the page's types.js.
class BinList : public Sink {
 public:
  explicit BinList(ElementPlace first) : first_(first) {}
  void begin_unit(const TracedUnit& traced) override { place_ = {traced.unit.offset, 0}; }
  void element(const TracedElement& e) override {
    const bool wanted = place_.unit == first_.unit && place_ >= first_ && count_ < 1000;
    for (const Bin& bin : wanted ? e.bins : std::span<const Bin>()) {
      json.open('{').field("ordinal", place_.ordinal).field("range", bin.range).field("offset", bin.offset);
      json.field("value", bin.value).field("bypassBits", bin.bypass_bits).field("one", bin.probability_of_one);
      json.field("context", context_name(bin.context)).close('}');
      ++count_;
    }
    ++place_.ordinal;
  }
  JsonWriter json;

 private:
  ElementPlace first_;
  ElementPlace place_;
  int count_ = 0;
};

/// UNIT ORDINAL PICTURE.
void list_bins(Arguments words, OutputFile& out) {
  BinList list({static_cast<std::uint64_t>(number(words[0])), number(words[1])});
  list.json.open('[');
  walk(content_of("in"), {.depth = Depth::Bins, .range = {number(words[2]), 1}, .decoder = kLenient}, list);
  list.json.close(']').move_to(out);
}

/// PICTURE. Lists the elements of its headers, as NAME=VALUE.
void list_headers(Arguments words, OutputFile& out) {
  struct Lister : Sink {
    void element(const TracedElement& e) override {
      text += fmt::format("{}={}\n", e.name.text, Element{e.name, {}, e.words}.spell(e.value));
    }
    std::string text;
  } lister;
  walk(content_of("in"), {.depth = Depth::Headers, .range = {number(words[0]), 1}, .decoder = kLenient}, lister);
  out.write(lister.text);
}

/// The words that follow the text's name on tinyshow's command line.
void show_text(Arguments words, OutputFile& out) { show(as_text(content_of("in")), words, out); }

/// VIEW [PICTURE], where VIEW is an option of tinydec without its dashes. The result is JSON.
void view_stream(Arguments words, OutputFile& out) {
  const std::string_view name = words[0];
  const std::unique_ptr<Sink> view = name == "info"     ? info_view(out, true)
                                     : name == "blocks" ? blocks_view(out)
                                                        : trace_view(out, true);
  const Depth depth = name == "trace=bins" ? Depth::Bins : name.ends_with("blocks") ? Depth::Blocks : Depth::Headers;
  const PictureRange range = words.size() > 1 ? PictureRange{number(words[1]), 1} : PictureRange{};
  walk(content_of("in"), {depth, name == "blocks", false, range, kLenient}, *view);
}

tinydec_decoder* player = nullptr;

/// [STAGE], as a number of tinydec.h.
void start_playing(Arguments words, OutputFile& /*out*/) {
  const std::int64_t stage = words.empty() ? std::int64_t{TINYDEC_FINAL} : number(words[0]);
  const tinydec_settings settings{sizeof(tinydec_settings), 1, 1, 0, kMostPixels, nullptr, stage};
  const Bytes stream = content_of("in");
  tinydec_close(player);
  tinydec_open(&settings, &player);
  tinydec_send(player, stream.data(), stream.size());
  tinydec_flush(player);
}

/// A line of numbers that describe it and any MD5 that the stream gives, then its raw video. Nothing at the end.
void next_picture(Arguments /*none*/, OutputFile& out) {
  const tinydec_picture* p = nullptr;
  if (tinydec_receive(player, &p) != TINYDEC_OK) return;
  const tinydec_format& f = *p->format;
  out.write(fmt::format("{} {} {} {} {} {} {} {:02x}\n", p->width[0], p->height[0], f.bit_depth, f.chroma_format,
                        f.full_range, f.matrix_coefficients, 1e3 * f.frame_rate[1] / f.frame_rate[0],
                        fmt::join(std::span(p->md5, p->md5 != nullptr ? 16 : 0), "")));
  for (int i = 0; i < 3; ++i) {
    for (int y = 0; y < p->height[i]; ++y)
      out.write(std::span(p->data[i] + y * p->stride[i], p->width[i] * (f.bit_depth > 8 ? 2 : 1)));
  }
  tinydec_release(p);
}

bool run(void (*job)(Arguments, OutputFile&), Arguments words) try {
  OutputFile out("out", Content::Binary);
  job(words, out);
  out.close();
  return true;
} catch (const std::exception& failure) {
  OutputFile out("out", Content::Text);
  out.write(dynamic_cast<const std::bad_alloc*>(&failure) != nullptr ? "out of memory" : failure.what());
  return false;
}

}  // namespace
}  // namespace tiny

extern "C" bool run_job() {
  using namespace tiny;
  const std::map<std::string_view, void (*)(Arguments, OutputFile&)> jobs{
      {"unwrap", unwrap},           {"assemble", assemble_text},
      {"disassemble", disassemble}, {"inspect", inspect_pictures},
      {"change-one", change_one},   {"change-all", change_all},
      {"bins", list_bins},          {"play", start_playing},
      {"next", next_picture},       {"headers", list_headers},
      {"show", show_text},          {"view", view_stream}};
  const Bytes line = content_of("job");
  const std::vector<std::string_view> words = split(as_text(line), " ");
  return run(jobs.at(words.at(0)), std::span(words).subspan(1));
}
