// A fixed number of most probable modes, or MPMs (specification: Intra modes). A block's mode is sent as its place in a
// short list, or else as one of the others. The list always has `mpm_count` entries, whatever the neighbours hold, so
// parsing never waits for it. It has the first distinct modes of:
//
//   1. the mode to the left, and 2. the mode above (DC for a neighbour that is missing or inter);
//   3. if those two are equal, what `mpm_rule` proposes;
//   4. planar, DC, vertical, horizontal.
#pragma once

#include "libdec/picture/block_map.hpp"

namespace tiny {

struct MpmList {
  int count = 0;
  std::array<std::uint8_t, 4> modes{};

  [[nodiscard]] std::span<const std::uint8_t> view() const { return std::span(modes).first(count); }
};

/// The modes that `mpm_rule` proposes, in order of preference. Repeats are dropped when the list is built.
struct Proposals {
  int count = 0;
  std::array<std::uint8_t, kIntraModes> modes{};

  void add(int mode) { modes[count++] = mode; }
  [[nodiscard]] std::span<const std::uint8_t> view() const { return std::span(modes).first(count); }
};

/// How many prediction blocks of the slice have used each mode so far.
using ModeHistory = std::array<std::uint32_t, kIntraModes>;

Proposals adjacent_proposals(int mode, int step = 1);
Proposals table_proposals(int mode);
Proposals history_proposals(const ModeHistory& history);

inline constexpr std::array<int, 4> kFallbackModes{kPlanar, kDc, kVertical, kHorizontal};

/// A block's MPM list, and how it was built, for the inspection tools.
struct MpmDerivation {
  enum class Neighbour : std::uint8_t { Intra, Inter, Unavailable };
  enum class Source : std::uint8_t { Left, Above, Rule, Fallback };
  struct Offer {
    Source source;
    std::uint8_t mode;
    bool repeat;
  };

  MpmList list;
  std::array<Neighbour, 2> neighbours{};  ///< Left and above.
  int offer_count = 0;
  std::array<Offer, 2 + kIntraModes + kFallbackModes.size()> offers;  ///< Up to the one that filled the list.
};

template <>
inline constexpr auto kWords<MpmDerivation::Source> = words("left", "above", "rule", "fallback");

/// A list of two is sorted by mode number. Longer lists keep the order in which their modes were offered.
MpmDerivation derive_mpm(const BlockSite& site, int count, const ModeHistory& history);

int luma_mode(const IntraModeSyntax& syntax, const MpmList& list, MpmMissRule rule);
int chroma_mode(ChromaMode syntax, int first_luma_mode);

}  // namespace tiny
