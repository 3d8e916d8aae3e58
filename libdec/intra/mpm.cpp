#include "libdec/intra/mpm.hpp"

#include <bitset>

namespace tiny {
namespace {

constexpr std::uint8_t kFrequentModes[kIntraModes][3] = {
#include "libdec/intra/trained_mpm_table.inc"
};

/// The intra modes at above-right, along the top edge leftwards, above-left, below-left and up the left edge.
Proposals neighbour_proposals(const BlockSite& site) {
  Proposals proposals;
  const auto look = [&](int x, int y) {
    const Cell* cell = site.neighbour(x, y);
    if (cell != nullptr && cell->traits.intra) proposals.add(cell->intra_mode);
  };
  const Rect block = site.block;
  for (int x = block.right(); x >= block.x; x -= 4) look(x, block.y - 1);
  look(block.x - 1, block.y - 1);
  for (int y = block.bottom(); y >= block.y; y -= 4) look(block.x - 1, y);
  return proposals;
}

/// What `mpm_rule` proposes when the left and the above neighbour both have `mode`.
Proposals rule_proposals(const BlockSite& site, int mode, const ModeHistory& history) {
  switch (site.picture.sequence.mpm_rule) {
    case MpmRule::Adjacent: return adjacent_proposals(mode, site.picture.sequence.mpm_step);
    case MpmRule::Default: return {2, {kDc, kPlanar}};
    case MpmRule::Neighbours: return neighbour_proposals(site);
    case MpmRule::Table: return table_proposals(mode);
    case MpmRule::History: break;
  }
  return history_proposals(history);
}

}  // namespace

/// The directions `step` to either side of `mode`, wrapping around at the ends. Only version 2 has a step other than 1.
Proposals adjacent_proposals(int mode, int step) {
  constexpr int kDirections = kLastDirection - kFirstDirection + 1;
  Proposals proposals;
  if (mode < kFirstDirection) return proposals;
  for (const int turn : {kDirections - step, step})
    proposals.add(kFirstDirection + (mode - kFirstDirection + turn) % kDirections);
  return proposals;
}

/// The modes that most often followed this one in training.
Proposals table_proposals(int mode) {
  Proposals proposals;
  for (const int frequent : kFrequentModes[mode]) proposals.add(frequent);
  return proposals;
}

/// The modes of the slice so far, the most used first.
Proposals history_proposals(const ModeHistory& history) {
  Proposals proposals;
  for (int mode = 0; mode < kIntraModes; ++mode) {
    if (history[mode] > 0) proposals.add(mode);
  }
  std::sort(proposals.modes.begin(), proposals.modes.begin() + proposals.count,
            [&](int a, int b) { return history[a] != history[b] ? history[a] > history[b] : a < b; });
  return proposals;
}

MpmDerivation derive_mpm(const BlockSite& site, int count, const ModeHistory& history) {
  using Source = MpmDerivation::Source;
  using Neighbour = MpmDerivation::Neighbour;
  MpmDerivation d;
  const auto mode_at = [&](int x, int y, Neighbour& kind) -> int {
    const Cell* cell = site.region.contains(x, y) ? &site.map.at(x, y) : nullptr;
    kind = cell == nullptr ? Neighbour::Unavailable : cell->traits.intra ? Neighbour::Intra : Neighbour::Inter;
    return kind == Neighbour::Intra ? cell->intra_mode : kDc;
  };
  std::bitset<kIntraModes> listed;
  const auto offer = [&](Source source, int mode) {
    if (d.list.count == count) return;
    d.offers[d.offer_count++] = {source, static_cast<std::uint8_t>(mode), listed[mode]};
    if (!listed[mode]) d.list.modes[d.list.count++] = mode;
    listed[mode] = true;
  };

  const int left = mode_at(site.block.x - 1, site.block.y, d.neighbours[0]);
  const int above = mode_at(site.block.x, site.block.y - 1, d.neighbours[1]);
  offer(Source::Left, left);
  offer(Source::Above, above);
  if (left == above) {
    const Proposals proposals = rule_proposals(site, left, history);
    for (const int mode : proposals.view()) offer(Source::Rule, mode);
  }
  for (const int mode : kFallbackModes) offer(Source::Fallback, mode);
  if (count == 2 && d.list.modes[0] > d.list.modes[1]) std::swap(d.list.modes[0], d.list.modes[1]);
  return d;
}

int luma_mode(const IntraModeSyntax& syntax, const MpmList& list, MpmMissRule rule) {
  if (syntax.mpm_flag) return list.modes[syntax.mpm_idx];
  if (rule == MpmMissRule::Direct) return syntax.rem_mode;
  // `rem_mode` counts only the modes that are not listed. So step over each listed one, from the lowest up.
  std::array<std::uint8_t, 4> sorted{};
  std::partial_sort_copy(list.view().begin(), list.view().end(), sorted.begin(), sorted.end());
  int mode = syntax.rem_mode;
  for (int i = 0; i < list.count; ++i) {
    if (sorted[i] <= mode) ++mode;
  }
  return mode;
}

int chroma_mode(ChromaMode syntax, int first_luma_mode) {
  switch (syntax) {
    case ChromaMode::AsLuma: return first_luma_mode;
    case ChromaMode::Planar: return kPlanar;
    case ChromaMode::Horizontal: return kHorizontal;
    case ChromaMode::Vertical: return kVertical;
    default: return kDc;  // Chroma from luma (CfL) starts from DC too.
  }
}

}  // namespace tiny
