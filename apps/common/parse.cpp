#include "apps/common/parse.hpp"

#include <charconv>
#include <numeric>

namespace tiny {
namespace {

std::optional<tinydec::Ratio> make_ratio(std::string_view above, std::string_view below, bool reduce) {
  auto numerator = parse_integer(above, 0, INT64_MAX);
  auto denominator = parse_integer(below, 0, INT64_MAX);
  if (!numerator || !denominator) return std::nullopt;
  if (reduce || std::max(*numerator, *denominator) > UINT32_MAX) {
    const std::int64_t divisor = std::gcd(*numerator, *denominator);
    *numerator /= divisor;
    *denominator /= divisor;
  }
  if (std::max(*numerator, *denominator) > UINT32_MAX) return std::nullopt;
  return tinydec::Ratio{static_cast<std::uint32_t>(*numerator), static_cast<std::uint32_t>(*denominator)};
}

}  // namespace

std::optional<std::int64_t> parse_integer(std::string_view text, std::int64_t least, std::int64_t most) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || value < least || value > most) return std::nullopt;
  return value;
}

std::optional<Size> parse_size(std::string_view text) {
  const std::size_t cross = text.find_first_of("xX");
  if (cross == std::string_view::npos) return std::nullopt;
  const auto w = parse_integer(text.substr(0, cross), 1, INT32_MAX);
  const auto h = parse_integer(text.substr(cross + 1), 1, INT32_MAX);
  if (!w || !h) return std::nullopt;
  return Size{static_cast<int>(*w), static_cast<int>(*h)};
}

std::optional<tinydec::Ratio> parse_ratio(std::string_view text) {
  const std::size_t mark = text.find_first_of("/:.");
  if (mark == std::string_view::npos) return make_ratio(text, "1", false);
  const std::string before(text.substr(0, mark));
  const std::string after(text.substr(mark + 1));
  if (text[mark] != '.') return make_ratio(before, after, false);
  return make_ratio(before + after, "1" + std::string(after.size(), '0'), true);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    if (end > start) pieces.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower)
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  return lower;
}

}  // namespace tiny
