#include "apps/playground/rewrite.hpp"

#include <fmt/format.h>

#include <list>
#include <map>
#include <tuple>

#include "apps/common/failure.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/tinyasm/lexer.hpp"
#include "apps/tinyasm/stream_writer.hpp"

namespace tiny {
namespace {

/// An element is known by its name, and by the structure around it.
using Key = std::tuple<std::string_view, int, int, int, int, int, std::string_view, int>;

Key key_of(const Structure& within, Name name) {
  const auto [x, y, w, h] = within.area;
  return {within.name.text, within.name.index, x, y, w, h, name.text, name.index};
}

/// Collects a unit's values as a `Sink`, and then supplies them to the writer as its `Author`.
class Rewriter : public Sink, public Author {
 public:
  Rewriter(std::span<const Change> changes, std::int64_t max_pixels) : changes_(changes), writer_(max_pixels) {}

  void begin_unit(const TracedUnit& traced) override {
    unit_ = traced.unit;
    place_ = {unit_.offset, 0};
    values_.clear();
  }
  void element(const TracedElement& e) override {
    const auto change = std::ranges::find(changes_, std::optional(place_), &Change::place);
    values_[key_of(e.within, e.name)].push_back({e.value, change != changes_.end() ? &*change : nullptr});
    ++place_.ordinal;
  }
  void fault(const tinydec::Error& error) override {
    throw Failure(ExitStatus::BadInput, "only a stream without faults can be rewritten: " + error.text());
  }
  /// Both base classes have this method: the walk calls it after reading a unit, and the writer after writing it.
  void end_unit() override {
    if (writing_) return;
    writing_ = true;
    const bool known = !unit_word(unit_.type).empty();
    // Hash units are dropped, since the picture may have changed.
    if (known) append_unit(stream, unit_.type, writer_.write(static_cast<NalUnitType>(unit_.type), *this));
    if (!known && !hash_in(unit_)) append_unit(stream, unit_.type, unit_.payload);
    writing_ = false;
  }

  void enter(const Structure& structure) override { open_.push_back(structure); }
  void leave() noexcept override { open_.pop_back(); }
  void refuse(const Violation& /*violation*/) override {}  // The decoder will report it.

  std::int64_t choose(const Element& element, std::int64_t usual) override {
    std::list<Original>& originals = values_[key_of(open_.back(), element.name)];
    const Original old = originals.empty() ? Original{usual} : originals.front();
    if (!originals.empty()) originals.pop_front();
    const Change* change = old.change;
    for (const Change& each : changes_) {
      if (!each.place && each.name == element.name.text) change = &each;
    }
    wanted_.reset();
    if (change == nullptr) return element.range.nearest(old.value);
    Item item;
    item.name = change->name;
    item.value = change->value;
    return *(wanted_ = item.value_for(element));
  }
  void written(const Element& element, std::int64_t value) override {
    if (wanted_.value_or(value) == value) return;
    throw Failure(ExitStatus::BadInput, fmt::format("the code of {} has no bits that spell {}; expected {}",
                                                    element.name.text, *wanted_, element.legal_values()));
  }

  std::vector<std::uint8_t> stream;

 private:
  struct Original {
    std::int64_t value = 0;
    const Change* change = nullptr;
  };

  std::span<const Change> changes_;
  StreamWriter writer_;
  NalUnit unit_;
  ElementPlace place_;
  std::map<Key, std::list<Original>> values_;
  std::vector<Structure> open_;
  std::optional<std::int64_t> wanted_;
  bool writing_ = false;
};

}  // namespace

std::vector<std::uint8_t> rewrite(std::span<const std::uint8_t> stream, std::span<const Change> changes,
                                  std::int64_t max_pixels) try {
  Rewriter rewriter(changes, max_pixels);
  walk(stream,
       {.decoder = {.max_pixels = max_pixels, .any_format = true, .max_pixels_advice = "this page takes no more"}},
       rewriter);
  return std::move(rewriter.stream);
} catch (const StreamWriter::TooLarge& violation) {
  throw Failure(ExitStatus::BadInput, violation.cause);
}

}  // namespace tiny
