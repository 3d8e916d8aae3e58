#include "libdec/inter/merge.hpp"

#include "libdec/inter/tmvp.hpp"

namespace tiny {
namespace {

/// The pairwise average: in each list, the mean of two vectors with the same reference, or else the first that exists.
Motion mean_motion(const Motion& a, const Motion& b) {
  Motion mean;
  for (int list = 0; list < 2; ++list) {
    const Motion& first = a.uses(list) ? a : b;
    const Motion& second = b.ref_idx[list] == first.ref_idx[list] ? b : first;
    mean.ref_idx[list] = first.ref_idx[list];
    mean.mv[list] = clipped_vector(round_away(first.mv[list].x + second.mv[list].x, 1),
                                   round_away(first.mv[list].y + second.mv[list].y, 1));
  }
  return mean;
}

/// A zero candidate: zero vectors into reference `ref_idx` of each list, or into the first if the list is too short.
Motion zero_motion(const PictureHeader& header, int ref_idx) {
  Motion motion;
  for (int list = 0; list < header.list_count(); ++list) {
    motion.ref_idx[list] = ref_idx < header.lists[list].count ? ref_idx : 0;
  }
  return motion;
}

}  // namespace

MergeList merge_candidates(const BlockSite& site, int count) {
  using enum CandidateSource;
  MergeList list;
  // The second of two prediction blocks never merges with the first, since the CU would then not have been split.
  const bool one_of_two = site.block.w == site.unit.size() || site.block.h == site.unit.size();
  for (const auto [x, y] : motion_neighbours(site.block)) {
    const Cell* cell = site.neighbour(x, y);
    if (cell == nullptr) {
      list.pass_over(Neighbour, CandidateFate::Unavailable);
    } else if (cell->traits.intra) {
      list.pass_over(Neighbour, CandidateFate::Intra);
    } else if (one_of_two && site.unit.rect().contains(x, y)) {
      list.pass_over(Neighbour, CandidateFate::SameUnit);
    } else {
      list.add_if_new(Neighbour, cell->motion);
      if (list.size() == count) return list;
    }
  }
  if (const auto stored = tmvp_vector(site)) {
    list.add_if_new(Temporal, motion_from(site.picture, *stored));
  } else {
    list.pass_over(Temporal, CandidateFate::Unavailable);
  }
  if (site.picture.sequence.hmvp_enabled) {                                   // Version 2.
    const int room = std::min(count, site.picture.sequence.merge_count - 1);  // Leave a place for the average.
    for (const Motion& earlier : site.history->latest) {
      if (earlier.is_inter() && list.size() < room) list.add_if_new(History, earlier);
    }
  }
  if (list.size() >= 2 && list.size() < count) list.add_if_new(Mean, mean_motion(list[0], list[1]));
  for (int zeros = 0; list.size() < count; ++zeros) list.add(Zero, zero_motion(site.picture.header, zeros));
  return list;
}

// Version 2, from here to the end of the file.
void HmvpTable::add(const CodingUnit& unit, const Motion& motion) {
  if (unit.motion[0].affine || unit.motion[0].sbtmvp) return;
  auto* const dropped = std::find(latest.begin(), latest.end() - 1, motion);
  std::move_backward(latest.begin(), dropped, dropped + 1);
  latest[0] = motion;
}

Motion apply_mmvd(const PictureContext& picture, Motion motion, const MotionSyntax& syntax) {
  constexpr std::array<Point, 4> kWays{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
  const auto [x, y] = kWays[static_cast<int>(syntax.offset_way)];
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list)) continue;
    const int length = (picture.reference(motion, list).delta > 0 ? 2 : -2) * (1 << syntax.offset);
    motion.mv[list] = motion.mv[list] + clipped_vector(x * length, y * length);
  }
  return motion;
}

}  // namespace tiny
