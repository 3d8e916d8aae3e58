// --stats: where the bits went, by picture and by element, and how often each tool was used.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "apps/inspect/block_json.hpp"
#include "apps/inspect/rules.hpp"
#include "apps/inspect/views.hpp"

namespace tiny {
namespace {

struct Tally {
  std::int64_t count = 0;
  std::int64_t amount = 0;  ///< Ticks for an element, luma samples for a tool.
};

/// Which values an element has had.
struct Values {
  static constexpr std::int64_t kFew = 8;
  std::set<std::int64_t> few;  ///< The values seen, if the element has words or only a few legal values.
  Words words;
  bool least = false;  ///< Whether the element has ever had its lowest legal value; `most` likewise.
  bool most = false;

  void add(const TracedElement& e) {
    if (!e.words.empty()) words = e.words;
    const bool is_few = (e.range.max - e.range.min) / e.range.step < kFew && !is(e.within.name, "unit");
    if (!e.words.empty() || is_few) few.insert(e.value);
    least = least || e.value == e.range.min;
    most = most || e.value == e.range.max;
  }
};

class Tallies {
 public:
  void add(std::string_view name, std::int64_t amount) {
    Tally& tally = by_name_[name];
    ++tally.count;
    tally.amount += amount;
  }

  [[nodiscard]] std::vector<std::pair<std::string_view, Tally>> largest_first() const {
    std::vector<std::pair<std::string_view, Tally>> rows(by_name_.begin(), by_name_.end());
    std::ranges::sort(rows, {}, [](const auto& row) { return std::pair(-row.second.amount, row.first); });
    return rows;
  }

 private:
  std::unordered_map<std::string_view, Tally> by_name_;
};

std::vector<std::string_view> features_of(const PictureContext& picture, const BlockRecord& block) {
  if (block.unit.kind == CuMode::Intra) {
    std::vector<std::string_view> features{"intra"};
    if (block.unit.intra[block.index].mpm_flag) features.emplace_back("mpm_hit");
    if (block.unit.chroma_mode == ChromaMode::Cfl) features.emplace_back("cfl");
    return features;
  }
  std::vector<std::string_view> features = tools_of(picture, block);
  const Motion& motion = block.motion.motion;
  features.emplace_back("inter");
  if (motion.is_bi()) features.emplace_back("bi");
  if (block.bdof.none()) features.emplace_back("bdof");
  if (picture.uses_scaled(motion)) features.emplace_back("scaled");
  if (block.areas.front().dmvr) features.emplace_back("mv_refinement");
  const bool named = picture.sequence.filters.idx_rule == FilterIdxRule::Explicit;
  if (motion.filter_idx != 0) features.emplace_back(named ? "block_filter" : "half_pel_filter");
  return features;
}

double in_bits(Ticks cost) { return static_cast<double>(cost) / kTicksPerBit; }
double percent(std::int64_t part, std::int64_t whole) { return 100.0 * part / std::max<std::int64_t>(whole, 1); }

/// A picture's row is written as soon as the picture ends, and the sums at the end.
class Stats : public Sink {
 public:
  Stats(OutputFile& output, bool json) : output_(output), as_json_(json) {}

  void first_sequence(const SequenceHeader& /*header*/) override {
    started_ = true;
    if (as_json_) {
      json_.open('{').key("pictures").open('[');
    } else {
      output_.write(fmt::format("{:>7} {:>4} {:>3} {:>12} {:>12} {:>12} {:>12}\n", "picture", "type", "qp", "bits",
                                "headers", "prediction", "residual"));
    }
  }

  void begin_unit(const TracedUnit& unit) override {
    in_picture_ = unit.picture >= 0;
    if (in_picture_ && std::exchange(number_, unit.picture) != unit.picture) parts_ = {};
  }

  void element(const TracedElement& e) override {
    elements_.add(e.name.text, e.cost);
    if (as_json_) values_[e.name.text].add(e);
    total_ += e.cost;
    const bool residual = std::string_view(e.within.name.text).starts_with("transform_");
    if (in_picture_) (e.within.area.w == 0 ? parts_.headers : residual ? parts_.residual : parts_.prediction) += e.cost;
  }

  void picture(const std::shared_ptr<const PictureRecord>& record) override {
    for (const BlockRecord& block : record->blocks) {
      samples_ += block.area.w * block.area.h;
      for (const auto feature : features_of(record->context, block)) tools_.add(feature, block.area.w * block.area.h);
    }
    if (as_json_) rules_.add(*record);
    const PictureHeader& header = record->context.header;
    const auto [headers, prediction, residual] = std::exchange(parts_, {});
    const Ticks all = headers + prediction + residual;
    if (as_json_) {
      json_.open('{').field("picture", record->number).field("type", word(header.type)).field("qp", header.qp);
      json_.field("bits", Bits{all}).field("headers", Bits{headers}).field("prediction", Bits{prediction});
      json_.field("residual", Bits{residual}).close('}').move_to(output_);
    } else {
      output_.write(fmt::format("{:7} {:>4} {:3} {:12.0f} {:12.1f} {:12.1f} {:12.1f}\n", record->number,
                                word(header.type), header.qp, in_bits(all), in_bits(headers), in_bits(prediction),
                                in_bits(residual)));
    }
  }

  void finish() override {
    if (started_) as_json_ ? finish_json() : finish_text();
  }

 private:
  struct Parts {
    Ticks headers = 0;
    Ticks prediction = 0;
    Ticks residual = 0;
  };

  void finish_json() {
    json_.close(']').field("bits", Bits{total_}).key("elements").open('{');
    for (const auto& [name, tally] : elements_.largest_first()) {
      json_.key(name).open('{').field("count", tally.count).field("bits", Bits{tally.amount});
      const Values& values = values_[name];
      json_.field("least", values.least).field("most", values.most).key("values").open('[');
      for (const std::int64_t value : values.few) json_.value(Element{"", {}, values.words}.spell(value));
      json_.close(']').close('}');
    }
    json_.close('}').key("rules").open('{');
    for (const auto& [name, count] : rules_.counts) json_.field(name, count);
    json_.close('}').key("tools").open('{');
    for (const auto& [name, tally] : tools_.largest_first())
      json_.key(name).open('{').field("blocks", tally.count).field("samples", tally.amount).close('}');
    json_.close('}').close('}').end_line().move_to(output_);
  }

  void finish_text() {
    output_.write(fmt::format("\n{:31} {:>10} {:>14} {:>7} {:>9}\n", "element", "count", "bits", "share", "bits each"));
    for (const auto& [name, tally] : elements_.largest_first()) {
      output_.write(fmt::format("{:31} {:10} {:14.1f} {:6.2f}% {:9.3f}\n", name, tally.count, in_bits(tally.amount),
                                percent(tally.amount, total_), in_bits(tally.amount) / tally.count));
    }
    output_.write(fmt::format("{:42} {:14.1f}\n", "all", in_bits(total_)));
    output_.write(fmt::format("\n{:31} {:>10} {:>14}\n", "tool", "blocks", "share of area"));
    for (const auto& [name, tally] : tools_.largest_first())
      output_.write(fmt::format("{:31} {:10} {:13.2f}%\n", name, tally.count, percent(tally.amount, samples_)));
  }

  OutputFile& output_;
  bool as_json_;
  JsonWriter json_;
  bool started_ = false;
  bool in_picture_ = false;
  std::int64_t number_ = -1;
  Parts parts_;
  Tallies elements_;
  Tallies tools_;
  std::unordered_map<std::string_view, Values> values_;
  RuleCounts rules_;
  Ticks total_ = 0;
  std::int64_t samples_ = 0;
};

}  // namespace

std::unique_ptr<Sink> stats_view(OutputFile& output, bool json) { return std::make_unique<Stats>(output, json); }

}  // namespace tiny
