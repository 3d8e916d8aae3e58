// Fast twins of the motion comparisons. The plain forms are chains of branches that are often mispredicted, so these
// compare all fields at once.
#pragma once

#include "libdec/picture/motion.hpp"

namespace tiny {

/// The twin of `a == b`.
template <typename Plain>
bool same_bits(const Plain& a, const Plain& b) {
  static_assert(std::has_unique_object_representations_v<Plain>);
  using Pieces = std::array<std::uint32_t, sizeof(Plain) / 4>;
  std::uint32_t apart = 0;
  for (std::size_t i = 0; i < Pieces().size(); ++i) apart |= std::bit_cast<Pieces>(a)[i] ^ std::bit_cast<Pieces>(b)[i];
  return apart == 0;
}

/// The twin of `moves_apart` in loop/deblocking.hpp.
inline bool moves_apart_fast(const Motion& a, const Motion& b) {
  using Signed [[gnu::vector_size(8)]] = std::int16_t;
  using Unsigned [[gnu::vector_size(8)]] = std::uint16_t;
  const auto p = std::bit_cast<Signed>(a.mv);
  const auto q = std::bit_cast<Signed>(b.mv);
  const Unsigned distances = std::bit_cast<Unsigned>(p > q ? p : q) - std::bit_cast<Unsigned>(p < q ? p : q);
  const unsigned references = std::bit_cast<std::uint16_t>(a.ref_idx) ^ std::bit_cast<std::uint16_t>(b.ref_idx);
  return (std::bit_cast<std::uint64_t>(distances >> 3) | references) != 0;
}

}  // namespace tiny
