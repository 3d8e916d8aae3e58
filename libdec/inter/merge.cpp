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

MergeList merge_candidates(const BlockSite& site, int count) {
  MergeList list;
  int size = 0;
  const auto offer = [&](const Motion& motion) {
    if (std::find(list.begin(), list.begin() + size, motion) == list.begin() + size) list[size++] = motion;
  };
  // The second of two blocks does not copy the first: the unit would not have been cut.
  const bool one_of_two = site.block.w == site.unit.size() || site.block.h == site.unit.size();
  for (const auto [x, y] : motion_neighbours(site.block)) {
    const Cell* cell = site.neighbour(x, y);
    if (cell == nullptr || cell->traits.intra || (one_of_two && site.unit.rect().contains(x, y))) continue;
    offer(cell->motion);
    if (size == count) return list;
  }
  if (const auto stored = temporal_vector(site)) offer(motion_from(site.picture, *stored));
  if (size >= 2 && size < count) offer(mean_motion(list[0], list[1]));

  const PictureHeader& header = site.picture.header;
  for (int zeros = 0; size < count; ++zeros, ++size) {
    for (int l = 0; l < header.list_count(); ++l) list[size].ref_idx[l] = zeros < header.lists[l].count ? zeros : 0;
  }
  return list;
}

}  // namespace tiny
