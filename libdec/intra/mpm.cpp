#include "libdec/intra/mpm.hpp"

#include <algorithm>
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

/// The directions `step` to either side. They wrap around, since the first and the last lie on one line.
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

MpmList mpm_list(int count, int left, int above, const Proposals& proposals) {
  MpmList list;
  std::bitset<kIntraModes> listed;
  const auto offer = [&](int mode) {
    if (list.count < count && !listed[mode]) list.modes[list.count++] = mode;
    listed[mode] = true;
  };
  offer(left);
  offer(above);
  for (const int mode : proposals.view()) offer(mode);
  for (const int mode : kFallbackModes) offer(mode);
  if (count == 2 && list.modes[0] > list.modes[1]) std::swap(list.modes[0], list.modes[1]);
  return list;
}

MpmDerivation derive_mpm(const BlockSite& site, int count, const ModeHistory& history) {
  const auto mode_at = [&](int x, int y) { return site.region.contains(x, y) ? site.map.at(x, y).intra_mode : kDc; };
  MpmDerivation d;
  d.left = mode_at(site.block.x - 1, site.block.y);
  d.above = mode_at(site.block.x, site.block.y - 1);
  if (d.left == d.above) d.proposals = rule_proposals(site, d.left, history);
  d.list = mpm_list(count, d.left, d.above, d.proposals);
  return d;
}

int luma_mode(const IntraModeSyntax& syntax, const MpmList& list, MpmMissRule rule) {
  if (syntax.mpm_flag) return list.modes[syntax.mpm_idx];
  int mode = syntax.rem_mode;
  if (rule == MpmMissRule::Direct) return mode;
  // The rank among the modes that are not listed: step over each listed one, from the lowest up.
  std::uint64_t listed = 0;  // A bit for each mode, which sorts them.
  for (const int entry : list.view()) listed |= std::uint64_t{1} << entry;
  for (; listed != 0; listed &= listed - 1) {
    const int lowest = std::countr_zero(listed);
    if (lowest <= mode) ++mode;
  }
  return mode;
}

int chroma_mode(ChromaMode syntax, int first_luma_mode) {
  return std::array{first_luma_mode, kPlanar, kDc, kHorizontal, kVertical, kDc}[static_cast<int>(syntax)];
}

}  // namespace tiny
