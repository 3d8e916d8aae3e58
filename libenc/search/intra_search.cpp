#include "libenc/search/intra_search.hpp"

#include <cmath>
#include <optional>

#include "libdec/intra/intra_prediction.hpp"
#include "libenc/search/tuning.hpp"

namespace tiny {
namespace {

Cell intra_cell(const CodingUnit& unit, std::uint8_t mode) { return {{}, mode, 0, traits_of(unit)}; }

/// Chroma from luma (CfL): the least-squares `cfl_alpha` of a chroma block.
std::int8_t best_alpha(ConstPlaneView luma, int shift, ConstPlaneView chroma, int size) {
  std::int64_t sum_l = 0, sum_c = 0, sum_ll = 0, sum_lc = 0;  // NOLINT(readability-isolate-declaration)
  for (int y = 0; y < size; ++y) {
    for (int x = 0; x < size; ++x) {
      const std::int64_t l = shift == 0 ? 4 * luma(x, y)
                                        : luma(2 * x, 2 * y) + luma(2 * x + 1, 2 * y) + luma(2 * x, 2 * y + 1) +
                                              luma(2 * x + 1, 2 * y + 1);
      sum_l += l;
      sum_c += chroma(x, y);
      sum_ll += l * l;
      sum_lc += l * chroma(x, y);
    }
  }
  const int count = size * size;
  const double alpha =
      64.0 * static_cast<double>(count * sum_lc - sum_l * sum_c) /
      static_cast<double>(count * sum_ll - sum_l * sum_l + (64 * count * count << 2 * (luma.depth() - 8)));
  return static_cast<std::int8_t>(std::clamp<long>(std::lround(alpha), -kMaxCflAlpha, kMaxCflAlpha));
}

}  // namespace

IntraModeSyntax mode_syntax(int mode, const MpmList& list, MpmMissRule rule) {
  int lower = 0;
  for (std::uint8_t i = 0; i < list.count; ++i) {
    if (list.modes[i] == mode) return {true, i, 0};
    lower += list.modes[i] < mode;
  }
  return {false, 0, static_cast<std::uint8_t>(rule == MpmMissRule::Relative ? mode - lower : mode)};
}

float IntraSearch::mode_bits(int mode, const MpmList& list, Partition partition) const {
  IntraModeSyntax syntax = express(mode, list);
  return count_bits(state_.costs, [&](auto& c) { intra_luma_mode(c, state_.headers, partition, syntax); });
}

/// Rough mode decision by SATD: tries planar, DC, horizontal, vertical and the MPMs. Up to 32x32, it then tries every
/// fourth direction, and refines the best by steps of 2 and 1.
Shortlist<int> IntraSearch::rank_modes(Square block, const MpmList& list, Partition partition, int room) {
  // A block larger than a transform is predicted in four tiles. They use the source, as no reconstruction exists yet.
  const bool tiled = block.size() > kMaxTransformSize;
  const IntraFlags flags = state_.headers.slice.intra;
  std::array<std::optional<IntraPredictor>, 4> predictors;
  for (int i = 0; i < (tiled ? 4 : 1); ++i) {
    const Square tile = tiled ? block.quarter(i) : block;
    predictors[i].emplace(state_.picture.context, tiled ? state_.picture.source : state_.picture.output->frame, 0, tile,
                          intra_neighbours(state_.site(block.rect()), tile, 0, flags), flags);
  }
  Shortlist<int> ranked(room);
  Shortlist<int> directions(state_.effort.intra_trials > 1 ? 2 : 1);
  std::uint64_t seen = 0;
  const auto look = [&](int mode) {
    if (mode > kLastDirection || (seen >> mode & 1) != 0) return;
    seen |= std::uint64_t{1} << mode;
    float cost = state_.lambda.satd * mode_bits(mode, list, partition);
    for (int i = 0; i < (tiled ? 4 : 1); ++i) {
      const Square tile = tiled ? block.quarter(i) : block;
      predictors[i]->predict(mode, prediction_);
      const int sad = state_.measures.sad(state_.source(0, tile.x, tile.y), prediction_, size_of(tile));
      // SATD overrates a few large differences, as in text, which are cheap with transform skip. So SAD caps the cost.
      cost += static_cast<float>(std::min(state_.satd(0, tile, prediction_), 2 * sad));
    }
    ranked.offer(mode, cost);
    if (mode >= kFirstDirection) directions.offer(mode, cost);
  };
  for (const int mode : {kPlanar, kDc, kHorizontal, kVertical}) look(mode);
  for (const int mode : list.view()) look(mode);
  if (tiled) return ranked;
  for (int mode = kFirstDirection; mode <= kLastDirection; mode += 4) look(mode);
  for (const int step : {2, 1}) {
    for (const auto& near : Shortlist<int>(directions)) {
      look(near.value - step);
      look(near.value + step);
    }
  }
  return ranked;
}

void IntraSearch::keep_if_better() {
  if (next_.cost >= best_.cost) return;
  std::swap(best_, next_);
  copy_block(state_.output(0, state_.node.x, state_.node.y), state_.view(best_samples_), size_of(state_.node));
}

void IntraSearch::try_luma(Partition partition, Modes modes, int depth) {
  CodingUnit& unit = next_.unit = {.block = state_.node, .partition = partition};
  ModeHistory history = state_.running.history;
  for (int i = 0; i < block_count(partition); ++i) {
    const Rect block = partition_block(unit.block, partition, i);
    unit.intra[i] = express(modes[i], derive_mpm(state_.site(block), state_.headers.slice.mpm_count, history).list);
    ++history[modes[i]];
    if (i + 1 < block_count(partition)) state_.picture.map.store(block, intra_cell(unit, modes[i]));
  }
  next_.modes = modes;
  next_.blocks.clear();
  next_.cost = state_.prediction_bits(unit) + transforms_.code_intra_luma(unit, modes, unit.block, depth, next_.blocks);
  keep_if_better();
}

/// The NxN partition: each of the four blocks chooses its mode after the blocks before it are reconstructed.
void IntraSearch::try_quarters() {
  CodingUnit& unit = next_.unit = {.block = state_.node, .partition = Partition::Quarters};
  ModeHistory history = state_.running.history;
  BlockLists& blocks = next_.blocks;
  blocks.clear();
  next_.cost = 0;
  float bits = 0;
  for (int i = 0; i < 4; ++i) {
    const Square block = unit.block.quarter(i);
    const MpmList list = derive_mpm(state_.site(block.rect()), state_.headers.slice.mpm_count, history).list;
    const std::array sizes{blocks.transforms.size(), blocks.coefficients.size()};
    const auto code = [&](int mode) {
      blocks.transforms.resize(sizes[0]);
      blocks.coefficients.resize(sizes[1]);
      next_.modes[i] = mode;
      return transforms_.code_intra_luma(unit, next_.modes, block, 0, blocks);
    };
    const Shortlist<int> ranked = rank_modes(block, list, unit.partition, state_.effort.intra_trials);
    Shortlist<std::pair<int, float>> coded(1);
    for (const auto& [mode, estimate] : ranked) {
      if (estimate > state_.effort.pruning_threshold(kIntraPruning, ranked.best().cost)) break;
      const float cost = code(mode);
      coded.offer({mode, cost}, cost + mode_bits(mode, list, unit.partition));
    }
    const auto [mode, cost] = coded.best().value;
    if (mode != next_.modes[i]) code(mode);
    next_.cost += cost;
    bits += mode_bits(mode, list, unit.partition);
    if (next_.cost + bits >= best_.cost) return;
    unit.intra[i] = express(mode, list);
    ++history[mode];
    state_.picture.map.store(block.rect(), intra_cell(unit, mode));
  }
  next_.cost += state_.prediction_bits(unit);
  keep_if_better();
}

/// Ranks the two-block partitions by SATD, predicting from the source with the CU's best modes, and codes the best one.
void IntraSearch::try_two_modes(const Shortlist<int>& ranked) {
  const Square node = state_.node;
  const bool thin = node.log2 > kMinCuLog2 && state_.effort.partitions > 1;
  const int tile_log2 = node.log2 - (thin ? 2 : 1);
  const int last = static_cast<int>(thin ? Partition::ThinRight : Partition::Columns);
  std::array<std::array<std::array<int, 8>, 2>, 8> sums{};  // By partition, block and rank of the mode.
  const IntraFlags flags = state_.headers.slice.intra;
  for (int y = node.y; y < node.y + node.size(); y += 1 << tile_log2) {
    for (int x = node.x; x < node.x + node.size(); x += 1 << tile_log2) {
      const Square tile{x, y, tile_log2};
      IntraPredictor predictor(state_.picture.context, state_.picture.source, 0, tile,
                               intra_neighbours(state_.site(node.rect()), tile, 0, flags), flags);
      for (int rank = 0; const auto& entry : ranked) {
        predictor.predict(entry.value, prediction_);
        const int satd = state_.satd(0, tile, prediction_);
        for (int p = 1; p <= last; ++p)
          sums[p][!partition_block(node, static_cast<Partition>(p), 0).contains(x, y)][rank] += satd;
        ++rank;
      }
    }
  }
  Shortlist<std::pair<Partition, Modes>> choice(1);
  for (int p = 1; p <= last; ++p) {
    Modes modes{};
    int satd = 0;
    for (int i = 0; i < 2; ++i) {
      const auto* least = std::min_element(sums[p][i].data(), sums[p][i].data() + (ranked.end() - ranked.begin()));
      modes[i] = ranked.begin()[least - sums[p][i].data()].value;
      satd += *least;
    }
    if (modes[0] != modes[1] && static_cast<Partition>(p) != Partition::Quarters)
      choice.offer({static_cast<Partition>(p), modes}, static_cast<float>(satd));
  }
  if (!choice.empty()) try_luma(choice.best().value.first, choice.best().value.second, 0);
}

Shortlist<ChromaMode> IntraSearch::rank_chroma(std::array<std::int8_t, 2>& alphas) {
  const Square block = state_.format.in_plane(state_.node, 1);
  const IntraFlags flags = state_.headers.slice.intra;
  const Frame& picture = state_.picture.output->frame;
  const ConstPlaneView luma = picture.plane(0).at(state_.node.x, state_.node.y);
  const bool cfl = state_.headers.sequence.cfl_enabled && block.size() < kMaxTransformSize;
  const int count = static_cast<int>(cfl ? ChromaMode::Cfl : ChromaMode::Vertical) + 1;
  Shortlist<ChromaMode> ranked((state_.effort.intra_trials + 2) / 2);
  if (block.size() >= kMaxTransformSize || state_.format.planes() == 1) {
    ranked.offer(ChromaMode::AsLuma, 0);
    return ranked;
  }
  std::array<int, 6> satd{};
  for (int plane = 1; plane < state_.format.planes(); ++plane) {
    const ConstPlaneView source = state_.source(plane, block.x, block.y);
    IntraPredictor predictor(state_.picture.context, picture, plane, block,
                             intra_neighbours(state_.site(state_.node.rect()), block, plane, flags), flags);
    for (int i = 0; i < count; ++i) {
      predictor.predict(chroma_mode(static_cast<ChromaMode>(i), best_.modes[0]), prediction_);
      if (static_cast<ChromaMode>(i) == ChromaMode::Cfl) {
        alphas[plane - 1] = best_alpha(luma, state_.format.shift(1), source, block.size());
        state_.picture.tools.kernels.add_cfl(luma, state_.format.shift(1), block.log2, alphas[plane - 1], prediction_);
      }
      satd[i] += state_.satd(plane, block, prediction_);
    }
  }
  CodingUnit unit{.block = state_.node, .cfl_alpha = alphas};
  for (int i = 0; i < count; ++i) {
    unit.chroma_mode = static_cast<ChromaMode>(i);
    if (i > 0 && unit.chroma_mode != ChromaMode::Cfl && chroma_mode(unit.chroma_mode, 0) == best_.modes[0]) continue;
    const float bits = count_bits(state_.costs, [&](auto& c) { intra_chroma_mode(c, state_.headers, unit); });
    ranked.offer(unit.chroma_mode, static_cast<float>(satd[i]) + state_.lambda.satd * bits);
  }
  return ranked;
}

void IntraSearch::finish_with_chroma() {
  const Square node = state_.node;
  copy_block(state_.view(best_samples_), state_.output(0, node.x, node.y), size_of(node));
  const float luma_cost = best_.cost - state_.prediction_bits(best_.unit);
  std::array<std::int8_t, 2> alphas{};
  const Shortlist<ChromaMode> ranked = rank_chroma(alphas);
  for (const auto& [mode, estimate] : ranked) {
    if (estimate > state_.effort.pruning_threshold(kIntraPruning, ranked.best().cost)) break;
    CodingUnit& unit = trial_->unit = best_.unit;
    unit.chroma_mode = mode;
    if (mode == ChromaMode::Cfl) unit.cfl_alpha = alphas;
    chroma_.clear();
    trial_->cost = luma_cost + state_.prediction_bits(unit) +
                   transforms_.code_intra_chroma(unit, chroma_mode(mode, best_.modes[0]), best_.blocks, chroma_);
    if (!best_.blocks.coefficients.empty() || !chroma_.coefficients.empty()) trial_->cost += state_.qp_bits(unit);
    if (trial_->cost >= (*state_.best)->cost) continue;

    transforms_.interleave(best_.blocks, chroma_, *trial_);
    trial_->areas.clear();
    for (int i = 0; i < block_count(unit.partition); ++i)
      trial_->areas.push_back({partition_block(node, unit.partition, i), intra_cell(unit, best_.modes[i])});
    for (int plane = 0; plane < state_.format.planes(); ++plane) {
      const Square block = state_.format.in_plane(node, plane);
      copy_block(state_.output(plane, block.x, block.y), state_.view(trial_->samples[plane]), size_of(block));
    }
    state_.offer(trial_);
  }
}

void IntraSearch::search(float pruning_threshold) {
  const Square node = state_.node;
  const Effort& effort = state_.effort;
  const MpmList list =
      derive_mpm(state_.site(node.rect()), state_.headers.slice.mpm_count, state_.running.history).list;
  const Shortlist<int> ranked = rank_modes(node, list, Partition::Whole, effort.intra_trials + 2);
  if (ranked.best().cost > pruning_threshold) return;

  best_.cost = HUGE_VALF;
  const int trials = node.size() > kMaxTransformSize ? 1 : effort.intra_trials;
  for (int tried = 0; const auto& [mode, estimate] : ranked) {
    if (tried++ == trials || estimate > state_.effort.pruning_threshold(kIntraPruning, ranked.best().cost)) break;
    try_luma(Partition::Whole, {static_cast<std::uint8_t>(mode)}, 0);
  }
  const bool promising =
      !best_.blocks.coefficients.empty() && best_.cost < effort.pruning_threshold(kIntraPruning, (*state_.best)->cost);
  if (promising && node.size() <= kMaxTransformSize) {
    if (effort.transform_depth > 0) try_luma(Partition::Whole, best_.modes, effort.transform_depth);
    // Only the smallest CU tries NxN: a larger one gets the same from a split of the coding tree.
    if (node.log2 == state_.headers.sequence.log2_min_unit_size) try_quarters();
    if (effort.partitions > 1) try_two_modes(ranked);
  }
  if (best_.cost < (*state_.best)->cost) finish_with_chroma();
}

}  // namespace tiny
