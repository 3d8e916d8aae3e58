#include "apps/common/parse.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>

namespace tiny {
namespace {

/// The last convergent of the continued fraction whose terms are at most `most`, or the first within `tolerance`.
tinydec::Ratio approximate(std::int64_t numerator, std::int64_t denominator, std::int64_t most, double tolerance) {
  const double exact = static_cast<double>(numerator) / static_cast<double>(denominator);
  std::array<std::int64_t, 2> before{0, 1};
  std::array<std::int64_t, 2> best{1, 0};
  while (denominator != 0) {
    const std::int64_t whole = numerator / denominator;
    if (whole > most || whole * best[0] + before[0] > most || whole * best[1] + before[1] > most) break;
    before = std::exchange(best, {whole * best[0] + before[0], whole * best[1] + before[1]});
    numerator = std::exchange(denominator, numerator % denominator);
    if (std::abs(static_cast<double>(best[0]) / static_cast<double>(best[1]) - exact) < tolerance) break;
  }
  return {static_cast<std::uint32_t>(best[0]), static_cast<std::uint32_t>(best[1])};
}

std::optional<tinydec::Ratio> from_terms(std::string_view above, std::string_view below) {
  auto numerator = parse_integer(above, 0, INT64_MAX);
  auto denominator = parse_integer(below, 0, INT64_MAX);
  if (!numerator || !denominator) return std::nullopt;
  if (std::max(*numerator, *denominator) > UINT32_MAX) {
    const std::int64_t divisor = std::gcd(*numerator, *denominator);
    *numerator /= divisor;
    *denominator /= divisor;
  }
  if (std::max(*numerator, *denominator) > UINT32_MAX) return std::nullopt;
  return tinydec::Ratio{static_cast<std::uint32_t>(*numerator), static_cast<std::uint32_t>(*denominator)};
}

/// A long decimal is usually a rounded simple ratio, most often an NTSC rate N/1001, so that ratio is recovered.
std::optional<tinydec::Ratio> from_decimal(std::string_view whole, std::string_view decimals) {
  constexpr std::size_t kMostDecimals = 12;
  if (decimals.find_first_not_of("0123456789") != std::string_view::npos) return std::nullopt;
  decimals = decimals.substr(0, kMostDecimals);
  const auto scaled = parse_integer(std::string(whole) + std::string(decimals), 0, INT64_MAX);
  if (!scaled) return std::nullopt;
  const std::int64_t unit = *parse_integer("1" + std::string(decimals.size(), '0'), 1, INT64_MAX);
  if (*scaled / unit > INT32_MAX) return std::nullopt;
  const double last_place = 1 / static_cast<double>(unit);
  const double value = static_cast<double>(*scaled) * last_place;
  if (decimals.size() > 3) {
    const double thousands = std::round(value * 1.001) * 1000;
    if (thousands > 0 && thousands < INT32_MAX && *scaled % unit != 0 &&
        std::abs(thousands / 1001 - value) < last_place) {
      return tinydec::Ratio{static_cast<std::uint32_t>(thousands), 1001};
    }
  }
  return approximate(*scaled, unit, INT32_MAX, decimals.size() > 6 ? last_place : 0);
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
  if (mark == std::string_view::npos) return from_terms(text, "1");
  return (text[mark] == '.' ? from_decimal : from_terms)(text.substr(0, mark), text.substr(mark + 1));
}

tinydec::Ratio within_31_bits(tinydec::Ratio ratio) {
  if (std::max(ratio.numerator, ratio.denominator) <= INT32_MAX) return ratio;
  const tinydec::Ratio near = approximate(ratio.numerator, ratio.denominator, INT32_MAX, 0);
  if (near.denominator == 0) return {INT32_MAX, 1};
  return near.numerator == 0 ? tinydec::Ratio{1, INT32_MAX} : near;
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
