#include "apps/tinyasm/repair.hpp"

#include <map>

#include "apps/tinyasm/implied.hpp"
#include "apps/tinyasm/statement.hpp"
#include "apps/tinyasm/stream_writer.hpp"

namespace tiny {
namespace {

/// Supplies the values of one unit. It looks each up by structure and name, so the order of the text does not matter,
/// and assignments to elements that do not exist are ignored.
class Repairer : public Author {
 public:
  explicit Repairer(const StreamWriter& writer) : writer_(writer) {}

  /// Takes the items up to the next unit.
  void read(Lexer& lexer) {
    std::string structure;
    for (StatementSize size; !lexer.next().name.empty() && !lexer.next().is_keyword();) {
      Item item = lexer.take();
      size.add(item);
      if (item.is_assignment()) {
        items_[structure].emplace(std::pair(item.name, item.subscript), item);
      } else {
        structure = label({{item.name.c_str(), item.subscript.x}, item.area.value_or(Rect{})});
      }
    }
  }

  void enter(const Structure& structure) override { open_.push_back(structure); }
  void leave() noexcept override { open_.pop_back(); }
  void refuse(const Violation& violation) override {
    throw Failure(ExitStatus::BadInput, std::string("beyond repair: ") + violation.element + ": " + violation.cause);
  }

  std::int64_t choose(const Element& element, std::int64_t usual) override {
    Items& items = items_[label(open_.back())];
    const auto find_levels = [&](int side) {
      std::vector<Subscript> places;
      for (const auto& [key, item] : items) {
        const auto [x, y] = key.second;
        if (key.first == "level" && y >= 0 && std::max(x, y) < side && item.value_for(element) != 0)
          places.push_back(key.second);
      }
      return places;
    };
    if (const auto implied = by_levels_.value_of(element.name, open_.back(), find_levels)) return *implied;
    const Key wanted{element.name.text, subscript_of(element.name, open_.back())};
    for (Items* within : {&items, &items_[""]}) {  // The second has what follows the unit's keyword directly.
      const auto found = within->lower_bound(wanted);
      if (found == within->end() || found->first != wanted) continue;
      return repaired(element.name, element.range.nearest(within->extract(found).mapped().value_for(element)), usual);
    }
    return repaired(element.name, usual, usual);
  }

 private:
  using Key = std::pair<std::string, Subscript>;
  using Items = std::multimap<Key, Item>;

  /// The rules that span several units override the text.
  [[nodiscard]] std::int64_t repaired(Name name, std::int64_t value, std::int64_t usual) const {
    const DpbState& dpb = writer_.dpb();
    for (const char* fixed :
         {"key_picture_flag", "ref_scaled_flag", "picture_tag", "slice_index", "slice_start", "padding"}) {
      if (is(name, fixed)) return usual;
    }
    if (is(name, "picture_type") && std::ranges::none_of(dpb.entries(), &DpbState::Entry::is_reference)) return 0;
    if (is(name, "display_order") && dpb.is_repeat(static_cast<int>(value))) return usual;
    if (is(name, "ref_delta")) {
      const DpbState::Entry* reference = dpb.find(writer_.picture().poc - static_cast<int>(value));
      if (reference == nullptr || !reference->is_reference) return usual;
    }
    return value;
  }

  const StreamWriter& writer_;
  std::map<std::string, Items> items_;
  std::vector<Structure> open_;
  ImpliedByLevels by_levels_;
};

}  // namespace

std::vector<std::uint8_t> assemble_with_repairs(ByteSource& text, std::int64_t max_pixels) try {
  Lexer lexer(text);
  StreamWriter writer(max_pixels);
  std::vector<std::uint8_t> stream;
  const auto write = [&](NalUnitType type, Repairer author) {
    append_unit(stream, static_cast<int>(type), writer.write(type, author));
  };
  const auto add_missing_slices = [&] {
    while (writer.is_slice_due()) write(NalUnitType::Slice, Repairer(writer));
  };
  while (!lexer.next().name.empty()) {
    const Item keyword = lexer.take();
    const auto type = static_cast<NalUnitType>(std::ranges::find(kUnitWords, keyword.name) - kUnitWords.begin());
    Repairer author(writer);
    author.read(lexer);
    if (keyword.name == "tinyasm") continue;
    if (unit_word(static_cast<int>(type)).empty())
      throw TextError(keyword.place, "expected sequence, picture or slice");
    if (type != NalUnitType::Slice) add_missing_slices();
    if (type != NalUnitType::Slice || writer.is_slice_due()) write(type, std::move(author));
  }
  add_missing_slices();
  if (const auto violation = writer.check_next(stream.empty() ? NalUnitType::Picture : NalUnitType::Sequence))
    Repairer(writer).refuse(*violation);
  return stream;
} catch (const StreamWriter::TooLarge& violation) {
  throw Failure(ExitStatus::BadInput, violation.cause);
}

}  // namespace tiny
