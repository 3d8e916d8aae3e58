// How a list of motion candidates was built, step by step. Only --report asks for this: plain decoding passes no log.
#pragma once

#include <cstdint>
#include <vector>

#include "libdec/picture/block_map.hpp"

namespace tiny {

/// `Plain` is an entry of the list that the block would have had without affine motion.
enum class CandidateSource : std::uint8_t { Neighbour, Temporal, Mean, Zero, Plain };
enum class CandidateFate : std::uint8_t { Listed, Repeat, Unavailable, Intra, SameUnit, NotAffine, OtherReference };

// clang-format off
template <> inline constexpr auto kWords<CandidateSource> = words("neighbour", "temporal", "mean", "zero", "plain");
template <> inline constexpr auto kWords<CandidateFate> =
    words("listed", "repeat", "unavailable", "intra", "same_unit", "not_affine", "other_reference");
// clang-format on

struct CandidateStep {
  CandidateSource source;
  CandidateFate fate;
  BlockMotion offer{};  ///< Of a vector predictor, only the vector and the warp of its own list.
};

/// The neighbours come first, in the order of `motion_neighbours`. It ends when the list is full.
using CandidateLog = std::vector<CandidateStep>;

inline void note_offer(CandidateLog* log, CandidateSource source, const Motion& motion, bool listed = true,
                       const std::array<Warp, 2>& warp = {}) {
  if (log != nullptr) [[unlikely]] {
    log->push_back({source, listed ? CandidateFate::Listed : CandidateFate::Repeat, {motion, warp}});
  }
}

inline void note_predictor(CandidateLog* log, CandidateSource source, int list, MotionVector mv, Warp warp = {},
                           bool listed = true) {
  if (log != nullptr) [[unlikely]] {
    BlockMotion offer;
    offer.motion.mv[list] = mv;
    offer.warp[list] = warp;
    note_offer(log, source, offer.motion, listed, offer.warp);
  }
}

/// A place that has nothing to offer. `if_inter` is the reason, should an inter block be there.
inline void note_refusal(CandidateLog* log, CandidateSource source, const Cell* cell = nullptr,
                         CandidateFate if_inter = CandidateFate::Unavailable) {
  if (log != nullptr) [[unlikely]] {
    const CandidateFate fate = cell == nullptr      ? CandidateFate::Unavailable
                               : cell->traits.intra ? CandidateFate::Intra
                                                    : if_inter;
    log->push_back({source, fate});
  }
}

}  // namespace tiny
