#include "apps/report/intra_json.hpp"

#include "libdec/intra/reference_samples.hpp"

namespace tiny::report {
namespace {

/// Whether reference sample `i` is usable, or why not. Samples are numbered as in `IntraNeighbours`.
std::string_view state_of(const PictureContext& picture, const StepRecord& step, int i) {
  const IntraNeighbours& near = step.neighbours;
  if (near.available(i)) {
    if (!near.valid(i, step.flags.constrained)) return "inter";
    return near.inter(i) && step.mode == kDc && step.flags.selective_dc ? "not_for_dc" : "valid";
  }
  const Square block = step.transform.block;
  const int scale = 1 << picture.sequence.samples.shift(step.transform.plane);
  const Point luma{(block.x - 1 + std::max(i, 0)) * scale, (block.y - 1 + std::max(-i, 0)) * scale};
  return word(why_unavailable(step.region, picture.sequence, picture.header.size, luma));
}

}  // namespace

void write_intra(JsonWriter& json, const PictureContext& picture, const BlockRecord& block) {
  const MpmDerivation& mpm = block.mpm;
  const IntraModeSyntax& syntax = block.unit.intra[block.index];
  json.field("mode", block.mode).field("chromaMode", word(block.unit.chroma_mode)).list("mpm", mpm.list.view());
  json.field("hit", syntax.mpm_flag).field("index", syntax.mpm_flag ? syntax.mpm_idx : syntax.rem_mode);
  json.key("offers").open('[');
  for (int i = 0; i < mpm.offer_count; ++i) {
    const auto [source, mode, repeat] = mpm.offers[i];
    json.open('{').field("source", word(source)).field("mode", mode).field("repeat", repeat);
    if (i < 2 && mpm.neighbours[i] == MpmDerivation::Neighbour::Inter) json.field("refusal", std::string_view("inter"));
    if (i < 2 && mpm.neighbours[i] == MpmDerivation::Neighbour::Unavailable) {
      const Point sample{block.area.x - (1 - i), block.area.y - i};
      json.field("refusal", word(why_unavailable(block.region, picture.sequence, picture.header.size, sample)));
    }
    json.close('}');
  }
  json.close(']');
}

void write_edge(JsonWriter& json, const PictureRecord& picture, const StepRecord& step) {
  // Intra prediction reads the samples before the loop filters, and later blocks leave the valid ones as they are.
  const Square block = step.transform.block;
  EdgeBuffer buffer;
  const IntraEdge corner = reference_samples(
      picture.picture->stages->unfiltered.plane(step.transform.plane).at(block.x, block.y), block.size(),
      step.neighbours, step.flags.constrained, picture.context.sequence.substitution_rule, buffer);
  const int reach = 2 * block.size();
  json.key("edge").open('[');
  for (int first = -reach, end = first; first <= reach; first = end) {
    const std::string_view state = state_of(picture.context, step, first);
    while (end <= reach && state_of(picture.context, step, end) == state) ++end;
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
