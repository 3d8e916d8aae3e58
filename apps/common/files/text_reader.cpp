#include "apps/common/files/text_reader.hpp"

#include <fmt/format.h>

#include "apps/common/failure.hpp"

namespace tiny {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLongestLine = std::size_t{64} << 20;
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
constexpr std::int64_t kReplacementCharacter = 0xfffd;

void append_utf8(std::string& text, std::int64_t character) {
  const int trailing = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
  constexpr int kLead[] = {0x00, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(kLead[trailing] | character >> (6 * trailing));
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | (character >> (6 * i) & 0x3f));
}

}  // namespace

TextReader::TextReader(ByteSource& source) : source_(source) {
  const std::string_view start = as_text(source.peek(4));
  // Without a mark, UTF-16 shows by the zero half of its first character.
  const bool half_zero = start.size() >= 2 && (start[0] == 0) != (start[1] == 0);
  if (start == "\xff\xfe\0\0"sv || start == "\0\0\xfe\xff"sv) {
    unit_size_ = 4;
  } else if (start.starts_with("\xff\xfe") || start.starts_with("\xfe\xff") || half_zero) {
    unit_size_ = 2;
  }
  big_endian_ = start.starts_with('\0') || start.starts_with('\xfe');
}

/// One code unit, or -1 at the end.
std::int64_t TextReader::take_unit() {
  std::int64_t unit = 0;
  for (int i = 0; i < unit_size_; ++i) {
    const std::int64_t byte = source_.take_byte();
    if (byte < 0) return i == 0 ? -1 : kReplacementCharacter;
    unit |= byte << (8 * (big_endian_ ? unit_size_ - 1 - i : i));
  }
  return unit;
}

std::int64_t TextReader::take_character() {
  const std::int64_t unit = take_unit();
  if (unit > 0x10ffff) return kReplacementCharacter;
  if (unit < 0xd800 || unit > 0xdfff) return unit;
  const auto next = source_.peek(2);
  const bool paired =
      unit_size_ == 2 && unit < 0xdc00 && next.size() == 2 && (next[big_endian_ ? 0 : 1] & 0xfc) == 0xdc;
  return paired ? 0x10000 + ((unit & 0x3ff) << 10) + (take_unit() & 0x3ff) : kReplacementCharacter;
}

std::optional<std::string> TextReader::next_line() {
  std::int64_t character = take_character();
  if (after_carriage_return_ && character == '\n') character = take_character();
  if (character < 0) return std::nullopt;
  ++line_number_;
  std::string line;
  for (; character >= 0 && character != '\n' && character != '\r'; character = take_character()) {
    if (line.size() >= kLongestLine)
      throw Failure(ExitStatus::BadInput, fmt::format("line {} is too long for a text file", line_number_));
    if (unit_size_ == 1) {
      line += static_cast<char>(character);
    } else {
      append_utf8(line, character);
    }
  }
  after_carriage_return_ = character == '\r';
  // Any line may start with a mark: files get joined.
  if (line.starts_with(kByteOrderMark)) line.erase(0, kByteOrderMark.size());
  return line;
}

}  // namespace tiny
