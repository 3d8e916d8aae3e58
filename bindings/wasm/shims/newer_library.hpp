// What the C++ library of Debian 12's Emscripten lacks of C++20, as far as Tiny uses it.
#pragma once

#include <algorithm>
#include <bit>
#include <functional>

#ifndef __cpp_lib_bit_cast
namespace std {
template <typename To>
constexpr To bit_cast(const auto& from) {
  return __builtin_bit_cast(To, from);
}
}  // namespace std
#endif

#ifndef __cpp_lib_ranges
namespace std::ranges {

#define TINY_WHOLE_RANGE(name) \
  constexpr auto name(auto&& range, auto... rest) { return std::name(std::begin(range), std::end(range), rest...); }
TINY_WHOLE_RANGE(count_if)
TINY_WHOLE_RANGE(find_if)
TINY_WHOLE_RANGE(none_of)
TINY_WHOLE_RANGE(replace_if)
TINY_WHOLE_RANGE(copy)
TINY_WHOLE_RANGE(transform)

constexpr bool any_of(auto&& range, auto holds) {
  return std::any_of(std::begin(range), std::end(range), [&](const auto& item) { return std::invoke(holds, item); });
}
template <typename Part = identity>
constexpr bool all_of(auto&& range, auto holds, Part part = {}) {
  return !any_of(range, [&](const auto& item) { return !std::invoke(holds, std::invoke(part, item)); });
}
template <typename Same = std::equal_to<>>
constexpr bool equal(auto&& a, auto&& b, Same same = {}) {
  return std::equal(std::begin(a), std::end(a), std::begin(b), std::end(b), same);
}
template <typename Part = identity>
constexpr auto find(auto&& range, const auto& value, Part part = {}) {
  return find_if(range, [&](const auto& item) { return std::invoke(part, item) == value; });
}
template <typename Part = identity>
constexpr auto count(auto&& range, const auto& value, Part part = {}) {
  return count_if(range, [&](const auto& item) { return std::invoke(part, item) == value; });
}

constexpr auto by(auto part) {
  return [=](const auto& a, const auto& b) { return std::invoke(part, a) < std::invoke(part, b); };
}
template <typename Part = identity>
constexpr void sort(auto&& range, std::less<> /*order*/ = {}, Part part = {}) {
  std::sort(std::begin(range), std::end(range), by(part));
}
template <typename Part = identity>
constexpr auto min_element(auto&& range, std::less<> /*order*/ = {}, Part part = {}) {
  return std::min_element(std::begin(range), std::end(range), by(part));
}
template <typename Part = identity>
constexpr auto min(auto&& range, std::less<> order = {}, Part part = {}) {
  return *min_element(range, order, part);
}
template <typename Part = identity>
constexpr auto max(auto&& range, std::less<> /*order*/ = {}, Part part = {}) {
  return *std::max_element(std::begin(range), std::end(range), by(part));
}
template <typename Part = identity>
constexpr auto lower_bound(auto&& range, const auto& value, std::less<> /*order*/ = {}, Part part = {}) {
  return std::partition_point(std::begin(range), std::end(range),
                              [&](const auto& item) { return std::invoke(part, item) < value; });
}
template <typename Part = identity>
constexpr auto upper_bound(auto&& range, const auto& value, std::less<> /*order*/ = {}, Part part = {}) {
  return std::partition_point(std::begin(range), std::end(range),
                              [&](const auto& item) { return !(value < std::invoke(part, item)); });
}
template <typename Part = identity>
constexpr bool binary_search(auto&& range, const auto& value, std::less<> order = {}, Part part = {}) {
  return lower_bound(range, value, order, part) != upper_bound(range, value, order, part);
}

}  // namespace std::ranges
#endif
