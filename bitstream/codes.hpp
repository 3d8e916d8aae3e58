// Exp-Golomb and truncated binary codes (specification: Bits and codes). Each function both reads and writes: it passes
// the bits of `value` to the engine, and builds its result from the bits that the engine returns.
#pragma once

#include <bit>
#include <cstdint>

namespace tiny {

/// Exp-Golomb: value + 2^order in binary, after one zero for each of its digits beyond order + 1. Order 0 gives 1, 010,
/// 011, 00100, ... Too long a run of zeros returns a value outside every legal range, so that the caller rejects it.
template <typename Engine>
std::int64_t exp_golomb(Engine& engine, std::int64_t value, int order = 0) {
  const std::uint64_t shifted = value + (std::int64_t{1} << order);
  int digits = order;
  while (engine.bits(shifted >> digits == 1, 1) == 0) {
    if (++digits > 32) return std::int64_t{1} << 40;
  }
  return (std::int64_t{1} << digits) + engine.bits(shifted, digits) - (std::int64_t{1} << order);
}

/// Signed Exp-Golomb: 0, 1, -1, 2, -2, ... take the codes of 0, 1, 2, 3, 4, ...
template <typename Engine>
std::int64_t signed_exp_golomb(Engine& engine, std::int64_t value) {
  const std::int64_t code = exp_golomb(engine, value > 0 ? 2 * value - 1 : -2 * value);
  return code % 2 == 1 ? (code + 1) / 2 : -code / 2;
}

/// Truncated binary, for 0..max: the codes that a fixed width would waste make the first values one bit shorter.
template <typename Engine>
std::uint32_t truncated_binary(Engine& engine, std::uint32_t value, std::uint32_t max) {
  const int width = 31 - std::countl_zero(max + 1);
  const std::uint32_t short_codes = (2U << width) - (max + 1);
  const std::uint32_t head = engine.bits(value < short_codes ? value : (value + short_codes) >> 1, width);
  if (head < short_codes) return head;
  return 2 * head + engine.bits((value + short_codes) & 1, 1) - short_codes;
}

}  // namespace tiny
