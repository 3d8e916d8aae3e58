#include "libenc/search/transform_search.hpp"

#include <optional>

#include "libdec/block/reconstruction.hpp"
#include "libenc/search/trellis.hpp"
#include "libenc/search/tuning.hpp"

namespace tiny {
namespace {

/// The chroma block that follows a luma block in the stream, if one does.
std::optional<Square> chroma_after(SampleFormat format, Square luma) {
  if (format.planes() == 1) return std::nullopt;
  if (has_chroma_blocks(format, luma.log2, false)) return format.in_plane(luma, 1);
  if (luma.x % 8 == 0 || luma.y % 8 == 0) return std::nullopt;
  return format.in_plane(Square{luma.x - 4, luma.y - 4, 3}, 1);
}

template <typename T>
void erase_between(std::vector<T>& list, std::size_t first, std::size_t end) {
  list.erase(list.begin() + static_cast<std::ptrdiff_t>(first), list.begin() + static_cast<std::ptrdiff_t>(end));
}

}  // namespace

/// Transforms and quantises a block, and tries MTS and transform skip. Like `rdoq`, returns the change in RD cost.
float TransformSearch::code_levels(TransformBlock& block, bool intra, ConstPlaneView source, ConstPlaneView prediction,
                                   std::vector<Coefficient>& levels) {
  const int log2 = block.block.log2;
  const int size = block.block.size();
  const auto take_differences = [&] {
    for (int y = 0; y < size; ++y) {
      for (int x = 0; x < size; ++x) values_[y * size + x] = static_cast<std::int16_t>(source(x, y) - prediction(x, y));
    }
  };
  if (state_.headers.picture.lossless) {
    block.transform_skip = true;
    take_differences();
    return lossless_levels(state_.costs, values_, block, levels);
  }

  const SequenceHeader& sequence = state_.headers.sequence;
  const Measures& measures = state_.measures;
  const int qp = plane_qp(state_.picture.context, block.plane, state_.unit_qp());
  const float step = static_cast<float>(quantiser_step(qp)) / 64;
  const float step_at_8_bits = step / static_cast<float>(1 << (source.depth() - 8));
  const float weight = state_.lambda.inverse[block.plane] * step_at_8_bits * step_at_8_bits;
  const int gain = 128 >> log2;
  const float scaled_step = step_at_8_bits * static_cast<float>(gain);
  const auto transform = [&](const TransformBlock& t) {
    measures.forward_transform(source, prediction, log2, transform_type_of(intra, t), values_);
    return measures.survey(values_, log2, static_cast<int>(kGroupDeadZone * scaled_step) + 1);
  };
  const auto choose_levels = [&](TransformBlock& t, std::uint64_t groups, std::vector<Coefficient>& to) {
    if (groups == 0) return 0.0F;
    if (!sequence.dependent_quantisation) return rdoq(state_.costs, {values_, groups, scaled_step, weight}, t, to);
    const float half = static_cast<float>(quantiser_step(qp + 1)) / 128 / step;
    return trellis_quantise(state_.costs, {values_, groups, half * scaled_step, half * half * weight}, t, to);
  };
  const CoefficientSurvey survey = transform(block);
  float cost = choose_levels(block, survey.groups, levels);
  const auto take_if_better = [&](const TransformBlock& rival, float rival_cost) {
    if (rival.coefficient_count == 0 || rival_cost >= cost) return;
    levels.resize(levels.size() - block.coefficient_count);
    levels.insert(levels.end(), rival_levels_.begin(), rival_levels_.end());
    block = rival;
    cost = rival_cost;
  };

  if (has_mts_flag(sequence, block)) {
    const Context flag = mts_context(intra, log2);
    cost += state_.costs(flag, false);
    TransformBlock mts{.block = block.block, .mts_flag = true};
    if (const CoefficientSurvey own = transform(mts);
        static_cast<float>(own.magnitudes) < kMtsPruning * static_cast<float>(survey.magnitudes)) {
      rival_levels_.clear();
      const float own_cost = choose_levels(mts, own.groups, rival_levels_) + state_.costs(flag, true);
      if (has_mts_flag(sequence, mts)) take_if_better(mts, own_cost);
    }
  }
  if (!sequence.transform_skip_enabled) return cost;

  const Context flag = transform_skip_context(block.plane);
  if (block.coefficient_count > 0) cost += state_.costs(flag, false);
  // Transform skip can win only if the residual is at least as sparse as its coefficients, by the sum of magnitudes.
  if (measures.sad(source, prediction, {size, size}) * gain > survey.magnitudes) return cost;
  take_differences();
  const std::uint64_t groups = measures.survey(values_, log2, static_cast<int>(kGroupDeadZone * step) + 1).groups;
  if (groups == 0) return cost;
  TransformBlock skipped{block.block, block.plane, true};
  rival_levels_.clear();
  const float own_cost = rdoq(state_.costs, {values_, groups, step, weight}, skipped, rival_levels_);
  take_if_better(skipped, own_cost + state_.costs(flag, true));
  return cost;
}

float TransformSearch::code_block(const CodingUnit& unit, TransformBlock block, ConstPlaneView prediction, int earlier,
                                  BlockLists& to) {
  const ConstPlaneView source = state_.source(block.plane, block.block.x, block.block.y);
  const int size = block.block.size();
  const Context flag = coded_flag_context(unit, block, earlier);
  const float error = state_.lambda.inverse[block.plane] * state_.sse(block.plane, block.block, prediction);
  float cost = error + state_.costs(flag, false);
  if (error > kLeastBlockError + kLeastSampleError * static_cast<float>(size * size)) {
    const float levels = code_levels(block, unit.kind == CuMode::Intra, source, prediction, to.coefficients);
    const float coded =
        (state_.headers.picture.lossless ? 0 : error) + levels + state_.costs(flag, true) + state_.charge(kBlockCycles);
    if (block.coefficient_count > 0 && coded < cost) {
      cost = coded;
    } else {
      to.coefficients.resize(to.coefficients.size() - block.coefficient_count);
      block = {block.block, block.plane};
    }
  }
  to.transforms.push_back(block);
  return cost;
}

float TransformSearch::code_tree(const CodingUnit& unit, Square node, int depth, BlockLists& luma,
                                 const auto& code_leaf) {
  const TransformSplit rule = transform_split(state_.headers.sequence, unit, node.log2);
  if (rule == TransformSplit::Never) return code_leaf(node);
  float split = 0;
  if (rule == TransformSplit::Inferred) {
    for (int i = 0; i < 4; ++i) split += code_tree(unit, node.quarter(i), depth, luma, code_leaf);
    return split;
  }
  const Context flag = transform_split_context(unit.kind == CuMode::Intra, node.log2);
  const std::size_t blocks_before = luma.transforms.size();
  const std::size_t levels_before = luma.coefficients.size();
  const float whole = code_leaf(node) + state_.costs(flag, false);
  if (depth == 0 || luma.transforms.back().coefficient_count == 0) return whole;

  // An intra block is reconstructed in the picture, where its quarters will overwrite it, so it is saved first.
  const bool intra = unit.kind == CuMode::Intra;
  const PlaneView in_picture = state_.output(0, node.x, node.y);
  SampleBuffer<kMaxTransformSize, kMaxTransformSize> saved;
  if (intra) copy_block(in_picture, saved.view(in_picture.depth()), size_of(node));
  const std::size_t levels_of_whole = luma.coefficients.size();
  split = state_.costs(flag, true);
  for (int i = 0; i < 4 && split < whole; ++i) split += code_tree(unit, node.quarter(i), depth - 1, luma, code_leaf);
  if (split < whole) {
    erase_between(luma.transforms, blocks_before, blocks_before + 1);
    erase_between(luma.coefficients, levels_before, levels_of_whole);
    return split;
  }
  luma.transforms.resize(blocks_before + 1);
  luma.coefficients.resize(levels_of_whole);
  if (intra) copy_block(saved.view(in_picture.depth()), in_picture, size_of(node));
  return whole;
}

float TransformSearch::code_chroma(const BlockLists& luma, BlockLists& chroma, const auto& code_leaf) {
  float cost = 0;
  int luma_coded = 0;
  for (const TransformBlock& t : luma.transforms) {
    luma_coded |= t.coefficient_count > 0;
    if (const auto block = chroma_after(state_.format, t.block)) {
      cost += code_leaf(TransformBlock{*block, 1}, luma_coded);
      cost += code_leaf(TransformBlock{*block, 2}, luma_coded + 2 * (chroma.transforms.back().coefficient_count > 0));
      luma_coded = 0;
    }
  }
  return cost;
}

float TransformSearch::code_inter(Trial& trial) {
  const auto code_leaf = [&](TransformBlock t, int earlier) {
    const Square origin = state_.format.in_plane(trial.unit.block, t.plane);
    const ConstPlaneView prediction =
        state_.view(trial.samples[t.plane]).at(t.block.x - origin.x, t.block.y - origin.y);
    return code_block(trial.unit, t, prediction, earlier, t.plane == 0 ? luma_ : chroma_);
  };
  luma_.clear();
  chroma_.clear();
  const int depth = trial.unit.block.log2 >= 6 ? state_.effort.transform_depth - 1 : state_.effort.transform_depth;
  const auto code_luma = [&](Square node) { return code_leaf({node, 0}, 0); };
  float cost = code_tree(trial.unit, trial.unit.block, std::max(depth, 0), luma_, code_luma);
  cost += code_chroma(luma_, chroma_, code_leaf);
  interleave(luma_, chroma_, trial);
  return cost;
}

void TransformSearch::reconstruct_inter(const Trial& trial, int qp) {
  std::span<const Coefficient> levels = trial.residual.coefficients;
  for (const TransformBlock& t : trial.residual.transforms) {
    if (t.coefficient_count == 0) continue;
    adder_.add(t, levels.first(t.coefficient_count), plane_qp(state_.picture.context, t.plane, qp),
               transform_type_of(false, t), state_.output(t.plane, t.block.x, t.block.y));
    levels = levels.subspan(t.coefficient_count);
  }
}

float TransformSearch::code_intra_block(const CodingUnit& unit, TransformBlock block, int mode, int earlier,
                                        BlockLists& to) {
  const PictureContext& picture = state_.picture.context;
  const IntraFlags flags = state_.headers.slice.intra;
  const TransformStep step{
      .transform = block,
      .prediction = TransformStep::Prediction::Intra,
      .mode = static_cast<std::uint8_t>(mode),
      .weight = block.plane == 0 ? std::int8_t{0} : unit.cfl_alpha[block.plane - 1],
      .flags = flags,
      .neighbours = intra_neighbours(state_.site(unit.block.rect()), block.block, block.plane, flags)};
  predict_step(picture, step, state_.picture.output->frame);
  const PlaneView samples = state_.output(block.plane, block.block.x, block.block.y);
  const float cost = code_block(unit, block, samples, earlier, to);
  if (const TransformBlock& coded = to.transforms.back(); coded.coefficient_count > 0) {
    adder_.add(coded, std::span(to.coefficients).last(coded.coefficient_count),
               plane_qp(picture, block.plane, state_.unit_qp()), transform_type_of(true, coded), samples);
  }
  return cost;
}

float TransformSearch::code_intra_luma(const CodingUnit& unit, const std::array<std::uint8_t, 4>& modes, Square node,
                                       int depth, BlockLists& luma) {
  return code_tree(unit, node, depth, luma, [&](Square leaf) {
    int i = 0;
    while (!partition_block(unit.block, unit.partition, i).contains(leaf.x, leaf.y)) ++i;
    return code_intra_block(unit, {leaf, 0}, modes[i], 0, luma);
  });
}

float TransformSearch::code_intra_chroma(const CodingUnit& unit, int mode, const BlockLists& luma, BlockLists& chroma) {
  return code_chroma(luma, chroma,
                     [&](TransformBlock t, int earlier) { return code_intra_block(unit, t, mode, earlier, chroma); });
}

void TransformSearch::interleave(const BlockLists& luma, const BlockLists& chroma, Trial& trial) const {
  BlockLists& all = trial.residual;
  all.clear();
  std::array levels{luma.coefficients.begin(), chroma.coefficients.begin()};
  const auto take = [&](const TransformBlock& t) {
    auto& from = levels[t.plane > 0 ? 1 : 0];
    all.transforms.push_back(t);
    all.coefficients.insert(all.coefficients.end(), from, from + t.coefficient_count);
    from += t.coefficient_count;
  };
  auto next_chroma = chroma.transforms.begin();
  for (const TransformBlock& t : luma.transforms) {
    take(t);
    for (int i = 0; i < 2 && chroma_after(state_.format, t.block); ++i) take(*next_chroma++);
  }
  trial.unit.transform_count = static_cast<int>(all.transforms.size());
}

}  // namespace tiny
