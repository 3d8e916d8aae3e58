#include "apps/tinyasm/disassembler.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "apps/tinyasm/lexer.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {
namespace {

constexpr std::size_t kLineWidth = 120;
constexpr std::size_t kBytesPerItem = 32;

/// Whether the assembler can derive an element. Leaving those out keeps the text short, and valid after an edit.
bool is_derived(const TracedElement& e) {
  constexpr auto kDerived =
      words("padding", "picture_tag", "row_length", "coded_flag", "last_x", "last_y", "group_coded_flag");
  const std::string_view name = e.name.text;
  if (e.value == 0 && (name == "level" || name.ends_with("split_flag"))) return true;
  return is(e.within.name, "unit") || std::ranges::find(kDerived, name) != kDerived.end();
}

}  // namespace

void Disassembler::begin_unit(const TracedUnit& traced) {
  if (!std::exchange(started_, true)) write_(fmt::format("tinyasm version={}\n", kTextVersion));
  const NalUnit& unit = traced.unit;
  if (unit.type == static_cast<int>(NalUnitType::Picture)) {
    write_(fmt::format("\n# picture {}\n", traced.picture));
  } else if (unit.type != static_cast<int>(NalUnitType::Slice)) {
    write_("\n");
  }
  if (!unit_word(unit.type).empty()) return start_line(0, unit_word(unit.type));
  start_line(0, fmt::format("unit unit_type={}", unit.type));
  for (std::size_t i = 0; i < unit.payload.size(); i += kBytesPerItem) {
    const auto bytes = unit.payload.subspan(i, std::min(kBytesPerItem, unit.payload.size() - i));
    add(fmt::format("unit_payload={:02x}", fmt::join(bytes, "")));
  }
}

void Disassembler::enter(const Structure& structure) {
  // The unit's keyword stands for its header too.
  const bool outermost = open_.size() < 2 && structure.area.w == 0;
  open_.push_back({structure, outermost ? 1 : open_.back().indent, outermost});
  if (outermost) line_owner_ = open_.size();
}

void Disassembler::leave() noexcept {
  if (line_owner_ == open_.size()) line_owner_ = 0;
  open_.pop_back();
}

/// A first child that covers the whole of the line's structure needs no name, as its elements are asked for first.
bool Disassembler::can_share_line() const {
  if (line_owner_ == 0 || !line_has_name_) return false;
  const Rect area = open_[line_owner_ - 1].structure.area;
  return area.w > 0 && std::ranges::all_of(std::span(open_).subspan(line_owner_), [&](const Open& open) {
           const Structure& part = open.structure;
           return part.area == area && part.name.index <= 0 && !is(part.name, "coding_unit");
         });
}

void Disassembler::element(const TracedElement& element) {
  if (is_derived(element)) return;
  Open& open = open_.back();
  if (line_owner_ != open_.size() && !can_share_line()) {
    if (open.named) {
      start_line(open.indent, "");
    } else {
      start_line(open.indent++, label(open.structure));
    }
  }
  open.named = true;
  add(label(element.name.text, element.subscript()) + '=' + element.spell(element.value));
}

void Disassembler::fault(const tinydec::Error& error) {
  if (started_) write_(fmt::format("# The stream has a fault at {}\n", error.text()));
}

void Disassembler::start_line(int indent, std::string_view head) {
  end_line();
  line_.assign(2 * indent, ' ').append(head);
  line_indent_ = indent;
  line_owner_ = open_.size();
  line_has_name_ = !head.empty();
}

void Disassembler::add(std::string_view item) {
  if (line_.size() + 1 + item.size() > kLineWidth) {
    end_line();
    line_.assign(2 * line_indent_ + (line_has_name_ ? 4 : 0), ' ');
  }
  if (!line_.empty() && line_.back() != ' ') line_ += ' ';
  line_ += item;
}

void Disassembler::end_line() {
  if (!line_.empty()) write_(line_ += '\n');
  line_.clear();
}

}  // namespace tiny
