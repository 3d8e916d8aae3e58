#include "apps/report/intra_json.hpp"

#include <bitset>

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

EdgeWriter::EdgeWriter(const PictureRecord& picture)
    : picture_(picture), ctus_(ctu_grid(picture.context.sequence, picture.context.header.size)) {
  const PictureContext& context = picture.context;
  const int side = context.sequence.ctu_size();
  slices_.resize(static_cast<std::size_t>(ctus_.w) * ctus_.h);
  for (int slice = 0; slice < context.header.slice_count(); ++slice) {
    const Rect area = slice_area(context.sequence, context.header, slice);
    for (int y = area.y; y < area.bottom(); y += side) {
      std::fill_n(&slices_[y / side * ctus_.w + area.x / side], area.w / side, slice);
    }
  }
}

int EdgeWriter::slice_at(int plane, int x, int y) const {
  const int side = picture_.context.sequence.ctu_size() >> plane_shift(plane);
  return slices_[y / side * ctus_.w + x / side];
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
  const Size size = in_plane(picture_.context.header.size, plane);
  const int x = block.x - 1 + std::max(i, 0);
  const int y = block.y - 1 + std::max(-i, 0);
  if (!Rect{0, 0, size.w, size.h}.contains(x, y)) return "outside";
  return slice_at(plane, x, y) != slice_at(plane, block.x, block.y) ? "other_slice" : "not_decoded";
}

void EdgeWriter::write(JsonWriter& json, const TransformStep& step) const {
  // Intra prediction reads the samples before the loop filters, and later blocks leave the valid ones as they are.
  const Square block = step.transform.block;
  const ReferenceSamples samples(picture_.picture->stages->unfiltered.plane(step.transform.plane).at(block.x, block.y),
                                 block.size(), step.neighbours, step.flags.constrained,
                                 picture_.context.sequence.substitution_rule);
  const int reach = 2 * block.size();
  json.key("edge").open('[');
  for (int first = -reach, end = first; first <= reach; first = end) {
    const std::string_view state = state_of(step, first);
    while (end <= reach && state_of(step, end) == state) ++end;
    json.open('{').field("state", state).field("count", end - first);
    if (!step.neighbours.valid(first, step.flags.constrained)) {
      const std::span filled(samples.corner() + first, samples.corner() + end);
      const bool flat = std::ranges::count(filled, filled[0]) == std::ssize(filled);
      json.list("filled", flat ? filled.first(1) : filled);
    }
    json.close('}');
  }
  json.close(']');
}

}  // namespace tiny::report
