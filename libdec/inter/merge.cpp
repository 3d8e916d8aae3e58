#include "libdec/inter/merge.hpp"

#include <algorithm>

#include "libdec/inter/temporal.hpp"

namespace tiny {
namespace {

/// List by list: the mean of two candidates' vectors if they share the reference, or else the first that has one.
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

}  // namespace

MergeList merge_candidates(const BlockSite& site, int count, CandidateLog* log) {
  MergeList list;
  int size = 0;
  const auto offer = [&](CandidateSource source, const Motion& motion) __attribute__((always_inline)) {
    const bool is_new = std::count(list.begin(), list.begin() + size, motion) == 0;
    if (is_new) list[size++] = motion;
    note_offer(log, source, motion, is_new);
  };
  // The second of two blocks does not copy the first: the unit would not have been cut.
  const bool one_of_two = site.block.w == site.unit.size() || site.block.h == site.unit.size();
  for (const auto [x, y] : motion_neighbours(site.block)) {
    const Cell* cell = site.neighbour(x, y);
    if (cell == nullptr || cell->traits.intra || (one_of_two && site.unit.rect().contains(x, y))) {
      note_refusal(log, CandidateSource::Neighbour, cell, CandidateFate::SameUnit);
      continue;
    }
    offer(CandidateSource::Neighbour, cell->motion);
    if (size == count) return list;
  }
  if (const auto stored = temporal_vector(site)) {
    offer(CandidateSource::Temporal, motion_from(site.picture, *stored));
  } else {
    note_refusal(log, CandidateSource::Temporal);
  }
  if (size >= 2 && size < count) offer(CandidateSource::Mean, mean_motion(list[0], list[1]));

  const PictureHeader& header = site.picture.header;
  for (int zeros = 0; size < count; ++zeros, ++size) {
    for (int l = 0; l < header.list_count(); ++l) list[size].ref_idx[l] = zeros < header.lists[l].count ? zeros : 0;
    note_offer(log, CandidateSource::Zero, list[size]);
  }
  return list;
}

}  // namespace tiny
