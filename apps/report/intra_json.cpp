#include "apps/report/intra_json.hpp"

#include <bitset>

#include "libdec/intra/reference_samples.hpp"
#include "syntax/slice_header.hpp"

namespace tiny::report {

void write_intra(JsonWriter& json, const BlockRecord& block) {
  const MpmDerivation& mpm = block.mpm;
  const IntraModeSyntax& syntax = block.unit.intra[block.index];
  json.field("mode", block.mode).field("chromaMode", word(block.unit.chroma_mode)).list("mpm", mpm.list.view());
  json.field("hit", syntax.mpm_flag).field("index", syntax.mpm_flag ? syntax.mpm_idx : syntax.rem_mode);

  std::bitset<kIntraModes> listed;
  const auto offer = [&](std::string_view source, int mode) {
    if (static_cast<int>(listed.count()) == mpm.list.count) return;
    json.open('{').field("source", source).field("mode", mode).field("repeat", listed.test(mode)).close('}');
    listed.set(mode);
  };
  json.key("offers").open('[');
  offer("left", mpm.left);
  offer("above", mpm.above);
  for (const int mode : mpm.proposals.view()) offer("rule", mode);
  for (const int mode : kFallbackModes) offer("fallback", mode);
  json.close(']');
}

std::vector<int> slices_by_ctu(const PictureRecord& picture) {
  const Size ctus = ctu_grid(picture.context.sequence, picture.context.header.size);
  const int side = picture.context.sequence.ctu_size();
  std::vector<int> slices(static_cast<std::size_t>(ctus.w) * ctus.h, -1);
  for (const BlockRecord& block : picture.blocks)
    slices[block.area.y / side * ctus.w + block.area.x / side] = block.slice;
  return slices;
}

/// Of reference sample `i`, numbered as in `IntraNeighbours`.
std::string_view EdgeWriter::state_of(const TransformStep& step, int i) const {
  const IntraNeighbours& near = step.neighbours;
  if (near.available(i)) {
    if (!near.valid(i, step.flags.constrained)) return "inter";
    return near.inter(i) && step.mode == kDc && step.flags.selective_dc ? "not_for_dc" : "valid";
  }
  const Square block = step.transform.block;
  const int plane = step.transform.plane;
  const SequenceHeader& sequence = picture_.context.sequence;
  const Size size = sequence.samples.in_plane(picture_.context.header.size, plane);
  const int x = block.x - 1 + std::max(i, 0);
  const int y = block.y - 1 + std::max(-i, 0);
  if (!Rect{0, 0, size.w, size.h}.contains(x, y)) return "outside";
  const int side = sequence.ctu_size() >> sequence.samples.shift(plane);
  const auto slice_at = [&](int at_x, int at_y) { return slices_[at_y / side * ceil_div(size.w, side) + at_x / side]; };
  if (sequence.prediction_edge == PredictionEdge::Picture) return "not_decoded";
  const bool other_row = sequence.prediction_edge == PredictionEdge::Row && y / side < block.y / side;
  return other_row || slice_at(x, y) != slice_at(block.x, block.y) ? "other_slice" : "not_decoded";
}

void EdgeWriter::write(JsonWriter& json, const TransformStep& step) const {
  // Intra prediction reads the samples before the loop filters, and later blocks leave the valid ones as they are.
  const Square block = step.transform.block;
  EdgeBuffer buffer;
  const IntraEdge corner = reference_samples(
      picture_.picture->stages->unfiltered.plane(step.transform.plane).at(block.x, block.y), block.size(),
      step.neighbours, step.flags.constrained, picture_.context.sequence.substitution_rule, buffer);
  const int reach = 2 * block.size();
  json.key("edge").open('[');
  for (int first = -reach, end = first; first <= reach; first = end) {
    const std::string_view state = state_of(step, first);
    while (end <= reach && state_of(step, end) == state) ++end;
    json.open('{').field("state", state).field("count", end - first);
    if (!step.neighbours.valid(first, step.flags.constrained)) {
      std::vector<int> filled;
      for (int i = first; i < end; ++i) filled.push_back(corner[i]);
      if (std::ranges::count(filled, filled[0]) == std::ssize(filled)) filled.resize(1);
      json.list("filled", filled);
    }
    json.close('}');
  }
  json.close(']');
}

}  // namespace tiny::report
