#include "apps/common/files/text_reader.hpp"

#include <gtest/gtest.h>

namespace tiny {
namespace {

using Lines = std::vector<std::string>;

Lines lines_of(std::string_view file) {
  MemorySource source(file);
  TextReader reader(source);
  Lines lines;
  while (const auto line = reader.next_line()) lines.push_back(*line);
  return lines;
}

template <typename NalUnit>
std::string stored(std::basic_string_view<NalUnit> text, bool big_endian) {
  std::string bytes;
  for (const NalUnit unit : text)
    for (std::size_t i = 0; i < sizeof unit; ++i)
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
  return bytes;
}

TEST(TextReader, AllLineEndingsReadAlike) {
  for (const char* file : {"a\n\nb\n", "a\r\n\r\nb\r\n", "a\r\rb\r", "a\n\r\nb", "\ufeffa\n\n\ufeffb"})
    EXPECT_EQ(lines_of(file), (Lines{"a", "", "b"})) << file;
  EXPECT_EQ(lines_of(""), Lines{});
}

TEST(TextReader, WideEncodingsBecomeUtf8) {
  const Lines expected{"a\u00e9\u20ac\U0001f600", "b"};
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(lines_of(stored<char16_t>(u"\ufeffa\u00e9\u20ac\U0001f600\r\nb", big_endian)), expected);
    EXPECT_EQ(lines_of(stored<char16_t>(u"a\u00e9\u20ac\U0001f600\nb\n", big_endian)), expected);
    EXPECT_EQ(lines_of(stored<char32_t>(U"\ufeffa\u00e9\u20ac\U0001f600\nb", big_endian)), expected);
  }
}

TEST(TextReader, BrokenUtf16KeepsItsLines) {
  const char16_t lone_surrogate[] = {u'a', 0xd800, u'\n', u'b', 0};
  EXPECT_EQ(lines_of(stored<char16_t>(lone_surrogate, false) + "c"), (Lines{"a\ufffd", "b\ufffd"}));
}

}  // namespace
}  // namespace tiny
