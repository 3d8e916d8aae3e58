#include "apps/tinyasm/assembler.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "apps/tinyasm/text_author.hpp"

namespace tiny {
namespace {

using Bytes = std::vector<std::uint8_t>;

void append_hex(Payload& payload, const Item& item) {
  for (std::size_t i = 0; i < item.value.size(); i += 2) {
    const char* digits = &item.value[i];
    if (std::from_chars(digits, digits + 2, payload.emplace_back(), 16).ptr != digits + 2) {
      throw TextError({item.value_place.line, item.value_place.column + static_cast<std::int64_t>(i)},
                      "expected two hexadecimal digits for each byte");
    }
  }
}

std::int64_t checked_value(const Item& item, Range range) {
  const Element element{"", range, {}};
  const std::int64_t value = item.value_for(element);
  if (range.admits(value)) return value;
  throw TextError(item.value_place,
                  fmt::format("{} cannot be {:.64}; expected {}", item.name, item.value, element.legal_values()));
}

[[noreturn]] void fail_at_name(const Item& item, Words valid) {
  throw TextError(item.place, fmt::format("{} is out of place; expected {}{}", item.name, fmt::join(valid, ", "),
                                          suggest(item.name, valid)));
}

class Assembler {
 public:
  Assembler(ByteSource& text, const AssemblerSettings& settings)
      : lexer_(text), checked_(settings.checked), writer_(settings.max_pixels) {}

  [[nodiscard]] bool done() const { return lexer_.next().name.empty(); }

  /// The bytes of the next unit; none for a version line.
  Bytes next_unit() {
    const Item& keyword = lexer_.next();
    if (!keyword.is_keyword()) fail_at_name(keyword, kKeywords);
    if (keyword.area || keyword.subscript != Subscript{})
      throw TextError(keyword.place, fmt::format("expected no brackets after {}", keyword.name));
    for (int type = 0; type < kUnitTypes; ++type) {
      if (keyword.name == unit_word(type)) return known_unit(static_cast<NalUnitType>(type));
    }
    if (keyword.name == "unit") return raw_unit();
    version_line();
    return {};
  }

  void check_end() const {
    if (!checked_) return;
    const auto violation = writer_.check_next(started_ ? NalUnitType::Sequence : NalUnitType::Picture);
    if (violation) throw TextError(lexer_.next().place, "the text ends too soon: " + violation->cause);
  }

 private:
  void version_line() {
    lexer_.take();
    for (StatementSize size; lexer_.next().is_assignment();) {
      const Item item = lexer_.take();
      size.add(item);
      if (item.name != "version") fail_at_name(item, words("version"));
      checked_value(item, {1, kTextVersion});
    }
  }

  Bytes known_unit(NalUnitType type) {
    started_ = true;
    TextAuthor author(lexer_, checked_);
    try {
      return frame(static_cast<int>(type), writer_.write(type, author), author.crc());
    } catch (const StreamWriter::TooLarge& violation) {
      throw author.error(violation);
    }
  }

  Bytes raw_unit() {
    const Place place = lexer_.take().place;
    int type = 0;
    Payload payload;
    std::optional<Item> crc;
    for (StatementSize size; lexer_.next().is_assignment();) {
      Item item = lexer_.take();
      size.add(item);
      if (item.name == "unit_type") {
        type = static_cast<int>(checked_value(item, {0, kUnitTypes - 1}));
      } else if (item.name == "unit_payload") {
        append_hex(payload, item);
      } else if (item.name == "unit_crc") {
        crc = std::move(item);
      } else {
        fail_at_name(item, words("unit_type", "unit_payload", "unit_crc"));
      }
    }
    if (checked_ && !unit_word(type).empty())
      throw TextError(place, fmt::format("expected {} for a unit of type {}, or --unchecked", unit_word(type), type));
    if (const std::uint64_t limit = unit_limits({})[type]; checked_ && payload.size() > limit)
      throw TextError(place, fmt::format("the payload is too long; expected at most {} bytes", limit));
    return frame(type, payload, crc);
  }

  [[nodiscard]] Bytes frame(int type, const Payload& payload, const std::optional<Item>& crc) const {
    Bytes unit;
    append_unit(unit, type, payload);
    if (!crc) return unit;
    const auto field = std::span(unit).last(kUnitCrcBytes);
    const std::uint32_t right = BitReader(field).bits(0, 8 * kUnitCrcBytes);
    BitWriter given;
    if (given.bits(checked_value(*crc, {0, UINT32_MAX}), 8 * kUnitCrcBytes) != right && checked_)
      throw TextError(crc->value_place, fmt::format("unit_crc is wrong; expected 0x{:08x}", right));
    std::ranges::copy(given.bytes(), field.begin());
    return unit;
  }

  Lexer lexer_;
  bool checked_;
  bool started_ = false;
  StreamWriter writer_;
};

}  // namespace

void assemble(ByteSource& text, const AssemblerSettings& settings,
              const std::function<bool(std::span<const std::uint8_t>)>& emit) {
  Assembler assembler(text, settings);
  while (!assembler.done()) {
    if (!emit(assembler.next_unit())) return;
  }
  assembler.check_end();
}

std::vector<std::uint8_t> assemble(std::string_view text, const AssemblerSettings& settings) {
  MemorySource source(text);
  Bytes stream;
  assemble(source, settings, [&](auto unit) {
    stream.insert(stream.end(), unit.begin(), unit.end());
    return true;
  });
  return stream;
}

}  // namespace tiny
