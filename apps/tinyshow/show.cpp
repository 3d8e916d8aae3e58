#include "apps/tinyshow/show.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <map>
#include <nlohmann/json.hpp>
#include <numeric>

#include "apps/common/failure.hpp"
#include "apps/common/parse.hpp"
#include "apps/inspect/block_json.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/tinyasm/assembler.hpp"

namespace tiny {
namespace {

using Bytes = std::vector<std::uint8_t>;
using Row = std::vector<std::string>;

constexpr std::int64_t kMostPixelsShown = 512 * 512;
constexpr auto kStages = words("final", "prediction", "residual", "unfiltered");
constexpr auto kOptions = words("--picture", "--plane", "--stage", "--first", "--set", "--lose", "--flip");

/// The view's name, its own words, and the options.
struct Request {
  explicit Request(std::span<const std::string_view> all) : view(all.empty() ? "" : all[0]) {
    for (std::size_t i = 1; i < all.size(); ++i) {
      if (!all[i].starts_with("--")) {
        own.emplace_back(all[i]);
      } else if (std::ranges::count(kOptions, all[i]) == 0 || ++i == all.size()) {
        throw Failure(ExitStatus::Usage,
                      fmt::format("{} is no option, or lacks its value", all[std::min(i, all.size() - 1)]));
      } else {
        options.emplace(all[i - 1], all[i]);
      }
    }
  }

  static int number(std::string_view word) {
    if (const auto value = parse_integer(word, 0, 1 << 24)) return static_cast<int>(*value);
    throw Failure(ExitStatus::Usage, fmt::format("expected a number, not '{}'", word));
  }
  [[nodiscard]] int own_number(std::size_t i, int usual) const { return i < own.size() ? number(own[i]) : usual; }
  [[nodiscard]] int option(std::string_view name, int usual) const {
    const auto found = options.find(name);
    return found == options.end() ? usual : number(found->second);
  }
  [[nodiscard]] bool wants_picture(std::int64_t picture) const {
    return option("--picture", static_cast<int>(picture)) == picture;
  }
  [[nodiscard]] bool wants_name(const char* name) const {
    return own.empty() || std::ranges::any_of(own, [&](const auto& p) { return fnmatch(p.c_str(), name, 0) == 0; });
  }

  std::string_view view;
  std::vector<std::string> own;
  std::multimap<std::string_view, std::string_view> options;
};

/// The views that are tables of what a walk hears.
class Table : public Sink {
 public:
  explicit Table(const Request& request) : request_(request) {
    const std::map<std::string_view, Row> headings{{"units", {"byte", "size", "unit", "picture"}},
                                                   {"elements", {"byte:bit", "bits", "element"}},
                                                   {"bins", {"element", "bin", "context", "one", "range", "offset"}},
                                                   {"costs", {"element", "count", "bits", "each"}},
                                                   {"blocks", request.own}};
    if (!headings.contains(request.view) || headings.at(request.view).empty())
      throw Failure(ExitStatus::Usage,
                    "the views are bytes, bits, units, elements, bins, costs, blocks KEY..., samples and video");
    rows.push_back(headings.at(request.view));
  }

  void begin_unit(const TracedUnit& unit) override {
    unit_ = unit;
    if (request_.view != "units" || !request_.wants_picture(unit.picture)) return;
    const std::string_view type = unit_word(unit.unit.type);
    rows.push_back({std::to_string(unit.unit.offset), std::to_string(unit.bytes.size()),
                    std::string(type.empty() ? "unknown" : type),
                    unit.picture < 0 ? "" : std::to_string(unit.picture)});
  }

  void element(const TracedElement& e) override {
    if (!request_.wants_picture(unit_.picture) || !request_.wants_name(e.name.text)) return;
    const bool hex = is(e.name, "sync_word") || is(e.name, "unit_crc");
    std::string name =
        label(e.name.text, e.subscript()) + " = " + (hex ? fmt::format("{:#x}", e.value) : e.spell(e.value));
    const std::int64_t bit = e.position / kTicksPerBit;
    if (request_.view == "elements") rows.push_back({fmt::format("{}:{}", bit / 8, bit % 8), code_of(e), name});
    if (request_.view == "costs") costs_[e.name.text].push_back(e.cost);
    for (const Bin& bin : request_.view == "bins" ? e.bins : std::span<const Bin>()) {
      const bool bypass = bin.bypass_bits > 0;
      rows.push_back({std::exchange(name, ""), fmt::format("{:0{}b}", bin.value, std::max(1, bin.bypass_bits)),
                      bypass ? "bypass" : context_name(bin.context),
                      bypass ? "" : std::to_string(bin.probability_of_one), std::to_string(bin.range),
                      std::to_string(bin.offset)});
    }
  }

  void picture(const std::shared_ptr<const PictureRecord>& record) override {
    for (const BlockRecord& block : record->blocks) {
      if (!request_.wants_picture(record->number)) return;
      JsonWriter writer;
      write_block_fields(writer.open('{'), *record, block);
      writer.close('}').move_to(*this);
    }
  }

  /// Takes a block's JSON. A key such as "mv" that the block lacks is looked for in its references and candidates.
  void write(std::string_view text) {
    const auto block = nlohmann::json::parse(text);
    Row& row = rows.emplace_back();
    for (const std::string& key : request_.own) {
      std::string cell = block.contains(key) && key != "candidates" ? block[key].dump() : "";
      const auto add_each = [&](const nlohmann::json& owner, const std::string& inner, const char* between) {
        for (const auto& ref : owner.value("refs", nlohmann::json::array())) {
          if (ref.contains(inner)) cell += (cell.empty() ? "" : std::exchange(between, "+")) + ref[inner].dump();
        }
      };
      if (cell.empty()) add_each(block, key == "reference" ? "picture" : key, " ");
      if (key == "candidates") {
        for (const auto& candidate : block.value(key, nlohmann::json::array())) add_each(candidate, "mv", " ");
      }
      std::erase(cell, '"');
      row.push_back(cell.empty() || cell == "[]" ? "-" : cell);
    }
  }

  void finish() override {
    for (const auto& [name, costs] : costs_) {
      const double bits = static_cast<double>(std::accumulate(costs.begin(), costs.end(), Ticks{0})) / kTicksPerBit;
      rows.push_back({std::string(name), std::to_string(costs.size()), fmt::format("{:.2f}", bits),
                      fmt::format("{:.3f}", bits / costs.size())});
    }
  }
  void fault(const tinydec::Error& error) override { faults.push_back(error.text()); }

  std::vector<Row> rows;
  std::vector<std::string> faults;

 private:
  /// The bits themselves, or the cost of an element that is arithmetic-coded.
  [[nodiscard]] std::string code_of(const TracedElement& e) const {
    if (e.arithmetic) return fmt::format("{:.2f}", static_cast<double>(e.cost) / kTicksPerBit);
    if (e.cost > 31 * kTicksPerBit) return fmt::format("({} bits)", e.cost / kTicksPerBit);
    std::string digits;
    for (auto bit = e.position / kTicksPerBit - 8 * unit_.unit.offset; std::ssize(digits) < e.cost / kTicksPerBit;
         ++bit)
      digits += (unit_.bytes[bit / 8] >> (7 - bit % 8) & 1) != 0 ? '1' : '0';
    return digits;
  }

  const Request& request_;
  TracedUnit unit_;
  std::map<std::string_view, std::vector<Ticks>> costs_;
};

void write_table(std::span<const Row> rows, OutputFile& out) {
  std::map<std::size_t, std::size_t> widths;
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("{:{}}  ", row[i], widths[i]);
    out.write(line.substr(0, line.find_last_not_of(' ') + 1) + '\n');
  }
}

void write_bytes(std::span<const std::uint8_t> stream, const Request& request, OutputFile& out) {
  const int per_line = request.view == "bits" ? 6 : 16;
  const int first = request.own_number(0, 0);
  const int end = std::min(first + request.own_number(1, 1 << 16), static_cast<int>(stream.size()));
  for (int at = first; at < end; ++at) {
    if ((at - first) % per_line == 0) out.write(fmt::format("{}byte {:3}: ", at > first ? "\n" : "", at));
    out.write(request.view == "bits" ? fmt::format(" {:08b}", stream[at]) : fmt::format(" {:02x}", stream[at]));
  }
  out.write("\n");
}

void write_pictures(std::span<const std::uint8_t> stream, tinydec::Settings settings, const Request& request,
                    OutputFile& out) {
  const auto stage = request.options.find("--stage");
  const auto* named = std::ranges::find(kStages, stage == request.options.end() ? "final" : stage->second);
  if (named == kStages.end()) throw Failure(ExitStatus::Usage, "the stages are prediction, residual and unfiltered");
  settings.stage = static_cast<tinydec::Stage>(named - kStages.begin());
  tinydec::Decoder decoder(settings);
  decoder.send(stream);
  decoder.flush();
  while (const auto picture = decoder.receive()) {
    const int depth = picture->format.bit_depth;
    const auto sample = [&](const tinydec::Plane& plane, int x, int y) {
      return ConstPlaneView{plane.data, static_cast<int>(plane.stride), depth > 8 ? 1 : 0}(x, y);
    };
    const tinydec::Plane& plane = picture->planes[std::min(request.option("--plane", 0), 2)];
    if (request.view == "video" && request.wants_picture(picture->number) && plane.width > 0) {
      out.write(fmt::format("P5 {} {} 255\n", plane.width, plane.height));
      Bytes grey;
      for (int i = 0; i < plane.width * plane.height; ++i)
        grey.push_back(sample(plane, i % plane.width, i / plane.width) >> (depth - 8));
      out.write(grey);
    }
    if (request.view != "samples" || picture->number != request.option("--picture", 0)) continue;
    const int zero = settings.stage == tinydec::Stage::Residual ? mid_grey(depth) : 0;
    const Rect area = cut_to(
        {request.own_number(0, 0), request.own_number(1, 0), request.own_number(2, 16), request.own_number(3, 16)},
        {plane.width, plane.height});
    for (int y = area.y; y < area.bottom(); ++y) {
      for (int x = area.x; x < area.right(); ++x) out.write(fmt::format("{:4}", sample(plane, x, y) - zero));
      out.write("\n");
    }
  }
}

/// Applies --lose and --flip.
Bytes damaged(const Bytes& whole, const Request& request, const tinydec::Settings& settings) {
  struct Loser : Sink {
    void begin_unit(const TracedUnit& unit) override {
      if (unit.picture != lost) stream.insert(stream.end(), unit.bytes.begin(), unit.bytes.end());
    }
    int lost = 0;
    Bytes stream;
  } loser;
  loser.lost = request.option("--lose", -2);
  walk(whole, {.depth = Depth::Headers, .decoder = settings}, loser);
  if (const auto flip = request.options.find("--flip"); flip != request.options.end()) {
    const std::vector<std::string_view> place = split(flip->second, ":");
    if (place.size() != 2 || Request::number(place[0]) >= std::ssize(loser.stream))
      throw Failure(ExitStatus::Usage, "--flip takes BYTE:BIT, within the stream");
    loser.stream[Request::number(place[0])] ^= 128 >> Request::number(place[1]) % 8;
  }
  return loser.stream;
}

void show_one(std::string_view text, const Request& request, OutputFile& out) {
  const tinydec::Settings settings{.threads = 1, .conceal = true, .any_format = true};
  const Bytes stream = damaged(assemble(text, {.max_pixels = kMostPixelsShown}), request, settings);
  if (request.view == "bytes" || request.view == "bits") return write_bytes(stream, request, out);
  if (request.view == "samples" || request.view == "video") return write_pictures(stream, settings, request, out);
  Table table(request);
  walk(stream, {.depth = Depth::Bins, .records = request.view == "blocks", .decoder = settings}, table);
  write_table(std::span(table.rows).first(std::min<std::size_t>(table.rows.size(), 1 + request.option("--first", 200))),
              out);
  for (const std::string& fault : table.faults) out.write("fault: " + fault + '\n');
}

/// Gives each `name=` in the text another value.
std::string with_value(std::string text, std::string_view name, std::string_view value) {
  const std::string start = std::string(name) + '=';
  int count = 0;
  for (std::size_t at = 0; (at = text.find(start, at + 1)) != std::string::npos;) {
    if (std::isspace(static_cast<unsigned char>(text[at - 1])) == 0) continue;
    const std::size_t first = at + start.size();
    text.replace(first, text.find_first_of(" \t\r\n", first) - first, value);
    ++count;
  }
  if (count == 0)
    throw Failure(ExitStatus::BadInput, fmt::format("this example changes {}, so the text must keep it", name));
  return text;
}

/// Goes through the --set options from `next` on, and through each one's list of values.
void show_each(const std::string& text, const Request& request, decltype(Request::options)::const_iterator next,
               OutputFile& out) {
  if (next == request.options.upper_bound("--set")) return show_one(text, request, out);
  const std::string_view name = next->second.substr(0, next->second.find('='));
  const std::vector<std::string_view> values =
      split(next->second.substr(std::min(name.size() + 1, next->second.size())), ",");
  if (values.empty()) throw Failure(ExitStatus::Usage, "--set takes NAME=VALUE[,VALUE...]");
  for (const std::string_view value : values) {
    if (values.size() > 1 && request.view != "video") out.write(fmt::format("{}={}\n", name, value));
    show_each(with_value(text, name, value), request, std::next(next), out);
  }
}

}  // namespace

void show(std::string_view text, std::span<const std::string_view> words, OutputFile& out) {
  const Request request(words);
  show_each(std::string(text), request, request.options.lower_bound("--set"), out);
}

}  // namespace tiny
