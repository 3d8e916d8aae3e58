#include "apps/tinyasm/random_stream.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <stdexcept>

#include "apps/common/failure.hpp"
#include "apps/common/meanings.hpp"
#include "apps/common/parse.hpp"
#include "apps/tinyasm/dice.hpp"
#include "apps/tinyasm/stream_writer.hpp"

namespace tiny {
namespace {

constexpr int kMaxSide = 104;
constexpr int kLargeSide = 200;  ///< Has room for a CTU of 128.
/// A NAL unit that breaks a rule is drawn again. After `kTries` tries it takes the defaults.
constexpr int kTries = 40;
constexpr int kStarts = 300;

struct Refusal : std::logic_error {
  using std::logic_error::logic_error;
};

struct OutsideLimits : std::logic_error {
  using std::logic_error::logic_error;
};

bool fits(const Limit& limit, std::string_view name) {
  return fnmatch(limit.pattern.c_str(), std::string(name).c_str(), 0) == 0;
}

std::int64_t value_of(const std::string& text, const Element& element) {
  const auto word = std::ranges::find(element.words, text);
  if (word != element.words.end()) return word - element.words.begin();
  if (const auto number = parse_integer(text, INT32_MIN, INT32_MAX)) return *number;
  throw Failure(ExitStatus::Usage,
                fmt::format("--limit: {} cannot be {}; expected {}", element.name.text, text, element.legal_values()));
}

/// Values are random, except where a free choice would nearly always break a rule that spans pictures.
class RandomStream : Author {
 public:
  RandomStream(std::uint64_t seed, int format_version, std::span<const Limit> limits)
      : dice_(seed), format_version_(format_version), limits_(limits) {}

  /// If the stream reaches a state in which no legal unit is within the limits, it starts again.
  std::vector<std::uint8_t> make() {
    for (int starts = 1;; ++starts) {
      try {
        for (std::int64_t left = dice_.percent(75) ? 1 : dice_.between(2, 3); left > 0; --left) add_sequence();
        return std::move(stream_);
      } catch (const OutsideLimits& outside) {
        if (starts == kStarts)
          throw Failure(ExitStatus::Usage,
                        fmt::format("--limit: found no legal stream within the limit on {}", outside.what()));
        stream_.clear();
        writer_ = StreamWriter(kLargeSide * kLargeSide);
      }
    }
  }

 private:
  void add_sequence() {
    // Long sequences fill the DPB and reach the most distant references. Their pictures are small.
    const std::int64_t kind = dice_.between(0, 99);
    pictures_ = kind < 2 ? kMaxReferenceDistance + 5 : kind < 12 ? dice_.between(17, 40) : dice_.between(2, 8);
    if (kind >= 98) pictures_ = 1;
    max_side_ = kind < 2 ? 8 : kind < 12 ? 24 : kind < 22 ? dice_.between(1, 16) : kMaxSide;
    if (format_version_ > 1 && max_side_ == kMaxSide && dice_.percent(25)) max_side_ = kLargeSide;
    reordering_ = dice_.percent(80) ? 75 : 0;
    add_unit(NalUnitType::Sequence);
    while (writer_.dpb().next_shown() < pictures_) {
      add_unit(NalUnitType::Picture);
      while (writer_.is_slice_due()) add_unit(NalUnitType::Slice);
    }
  }

  void add_unit(NalUnitType type) {
    type_ = type;
    for (tries_ = 0;; ++tries_) {
      dice_.change_habits();
      try {
        append_unit(stream_, static_cast<int>(type), writer_.write(type, *this));
        break;
      } catch (const Refusal&) {
        if (tries_ == kTries) throw;
      }
    }
    if (dice_.percent(2)) add_unknown_unit();
  }

  void add_unknown_unit() {
    const auto type = static_cast<int>(dice_.between(0, kUnitTypes - 1));
    Payload payload(dice_.between(0, dice_.percent(80) ? 8 : 200));
    for (std::uint8_t& byte : payload) byte = dice_.between(0, 255);
    if (unit_word(type).empty()) append_unit(stream_, type, payload);
  }

  void enter(const Structure& structure) override { list_ = structure.name.index; }

  std::int64_t choose(const Element& element, std::int64_t usual) override {
    const Name name = element.name;
    const Limit* limit = limit_on(name);
    const Limit* own_limit = limit != nullptr && limit->pattern == name.text ? limit : nullptr;
    if (is(name, "format_version")) return checked(element, own_limit, format_version_);
    for (const auto fixed : {"slice_start", "key_picture_flag", "ref_scaled_flag", "picture_tag", "slice_index"}) {
      if (is(name, fixed)) return checked(element, own_limit, usual);
    }
    if (tries_ == kTries)
      return checked(element, limit, is(name, "picture_type") || is(name, "reference_flag") ? 0 : usual);
    const auto steered = type_ == NalUnitType::Slice ? std::nullopt : steer(name, usual);
    return limited(element, steered ? element.range.nearest(*steered) : dice_.roll(element, usual), usual);
  }

  [[nodiscard]] const Limit* limit_on(Name name) const {
    const auto limit =
        std::find_if(limits_.rbegin(), limits_.rend(), [&](const Limit& l) { return fits(l, name.text); });
    return limit == limits_.rend() ? nullptr : &*limit;
  }

  /// Checks a value that is not random against its limit.
  static std::int64_t checked(const Element& element, const Limit* limit, std::int64_t value) {
    if (limit == nullptr || limit->low.empty()) return value;
    const auto [low, high] = std::minmax({value_of(limit->low, element), value_of(limit->high, element)});
    if (value < element.range.nearest(low) || value > element.range.nearest(high))
      throw OutsideLimits(element.name.text);
    return value;
  }

  std::int64_t limited(const Element& element, std::int64_t rolled, std::int64_t usual) {
    const Limit* limit = limit_on(element.name);
    if (limit == nullptr) return rolled;
    if (limit->low.empty()) return usual;
    const auto [low, high] = std::minmax({value_of(limit->low, element), value_of(limit->high, element)});
    return rolled >= low && rolled <= high ? rolled : element.range.nearest(dice_.between(low, high));
  }

  std::optional<std::int64_t> steer(Name name, std::int64_t usual) {
    if (is(name, "width") || is(name, "height")) return dice_.between(max_side_ == kLargeSide ? 121 : 1, max_side_);
    if (is(name, "log2_ctu_size") && max_side_ == kLargeSide) return 7;
    if (is(name, "picture_width") || is(name, "picture_height")) return changed_side(usual);
    if (std::string_view(name.text).starts_with("window_") && !is(name, "window_flag") && dice_.percent(70))
      return dice_.between(0, max_side_ / 8);
    if (is(name, "picture_type")) return dice_.percent(10) ? 0 : dice_.percent(30) ? 1 : 2;
    if (is(name, "display_order")) return free_poc();
    if (is(name, "reference_flag")) return dice_.percent(85);
    if (is(name, "keep_for")) return dice_.between(0, dice_.percent(writer_.picture().key ? 30 : 85) ? 12 : 400);
    if (is(name, "ref_delta")) return reference(name.index, usual);
    if ((is(name, "slice_columns") || is(name, "slice_rows")) && dice_.percent(50)) return 1;
    return std::nullopt;
  }

  std::int64_t changed_side(std::int64_t side) {
    if (dice_.percent(50)) return dice_.between(1, max_side_);
    const std::array<std::int64_t, 4> notable{side, (side + 1) / 2, 2 * side, 8 * side};
    return std::min<std::int64_t>(notable[dice_.between(0, notable.size() - 1)],
                                  std::max<std::int64_t>(max_side_, kMaxSide));
  }

  std::int64_t free_poc() {
    const DpbState& dpb = writer_.dpb();
    const auto* waiting = dpb.first_waiting();
    if (!dice_.percent(reordering_)) return dpb.next_shown();
    // Halving the gap gives references that are equally far on both sides, as BDOF needs.
    if (waiting != nullptr && dice_.percent(70)) return (dpb.next_shown() - 1 + waiting->poc) / 2;
    const std::int64_t picked = dice_.between(dpb.next_shown(), pictures_ - 1);
    return dpb.is_repeat(static_cast<int>(picked)) ? dpb.next_shown() : picked;
  }

  std::int64_t reference(int index, std::int64_t nearest) {
    const PictureHeader& picture = writer_.picture();
    std::vector<int> deltas;
    for (const auto& entry : writer_.dpb().entries()) {
      if (entry.is_reference && can_scale(entry.window, {picture.window().w, picture.window().h}))
        deltas.push_back(picture.poc - entry.poc);
    }
    const std::int64_t liked = list_ == 1 ? -picture.reference(0, index).delta : nearest;
    if (deltas.empty() || (std::ranges::count(deltas, liked) > 0 && dice_.percent(70))) return liked;
    return deltas[dice_.between(0, std::ssize(deltas) - 1)];
  }

  void end_unit() override {
    if (type_ != NalUnitType::Picture) return;
    DpbState after = writer_.dpb();
    after.add(writer_.picture());
    if (after.is_full()) throw Refusal("there would be no room for another picture");
  }

  void refuse(const Violation& violation) override { throw Refusal(violation.cause); }

  Dice dice_;
  int format_version_;
  std::span<const Limit> limits_;
  StreamWriter writer_{kLargeSide * kLargeSide};
  std::vector<std::uint8_t> stream_;
  std::int64_t pictures_ = 0;  ///< These three are the plan of the current sequence.
  std::int64_t max_side_ = 0;
  std::int64_t reordering_ = 0;
  NalUnitType type_ = NalUnitType::Sequence;
  int tries_ = 0;
  int list_ = 0;
};

}  // namespace

Limit read_limit(const std::string& text) {
  const std::size_t equals = text.find('=');
  const std::string values = equals == std::string::npos ? "" : text.substr(equals + 1);
  const std::size_t dots = values.find("..");
  Limit limit{text.substr(0, equals), values.substr(0, dots),
              dots == std::string::npos ? values : values.substr(dots + 2)};
  if (equals != std::string::npos && (limit.low.empty() || limit.high.empty()))
    throw std::invalid_argument("NAME, NAME=VALUE or NAME=LOW..HIGH");
  if (std::ranges::none_of(meanings(), [&](const NameMeaning& entry) { return fits(limit, entry.name); }))
    throw std::invalid_argument("the name of a syntax element");
  return limit;
}

std::vector<std::uint8_t> random_stream(std::uint64_t seed, int format_version, std::span<const Limit> limits) try {
  return RandomStream(seed, format_version, limits).make();
} catch (const StreamWriter::TooLarge&) {
  throw Failure(ExitStatus::Usage, fmt::format("--limit: a random picture has at most {0}x{0} samples", kLargeSide));
}

}  // namespace tiny
