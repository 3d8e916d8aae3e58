#include "libenc/search/motion_search.hpp"

#include <cmath>

#include "libdec/block/block_motion.hpp"
#include "libdec/inter/affine.hpp"
#include "libdec/inter/amvp.hpp"
#include "libdec/inter/merge.hpp"
#include "libenc/search/tuning.hpp"

namespace tiny {

void MotionSearch::begin(const CodingUnit& unit, int index) {
  unit_ = unit;
  block_ = partition_block(unit.block, unit.partition, index);
  source_ = state_.source(0, block_.x, block_.y);
  // Small blocks are many and each gains little, so they get less refinement.
  const bool minor = unit.partition != Partition::Whole || unit.block.log2 == kMinCuLog2;
  refinement_ = std::max(0, state_.effort.motion_refinement - minor);
}

bool MotionSearch::predict_areas(int planes, std::array<BlockBuffer, kPlanes>& to) {
  cycles_ = kSubBlockCycles * static_cast<float>(areas_.size() - 1);
  for (const InterBlock& area : areas_) {
    if (!state_.picture.refresh.allows(state_.picture.context, area)) return false;
    const auto in = [&](int plane) {
      const int shift = state_.format.shift(plane);
      return state_.view(to[plane]).at((area.area.x - unit_.block.x) >> shift, (area.area.y - unit_.block.y) >> shift);
    };
    predictor_.predict_luma(area, in(0));
    cycles_ += prediction_cycles(area, predictor_);
    if (planes > 1) predictor_.predict_chroma(area, {in(1), in(2)});
  }
  return true;
}

bool MotionSearch::predict(const MotionSyntax& syntax, Trial& trial) {
  areas_.clear();
  const BlockMotion motion = derive_motion(state_.site(block_), syntax, areas_);
  for (const InterBlock& area : areas_)
    trial.areas.push_back({area.area, inter_cell(state_.picture.context, area.motion, motion.warp, {}, 0)});
  const bool allowed = predict_areas(state_.format.planes(), trial.samples);
  trial.areas.back().cycles = cycles_;
  return allowed;
}

/// Returns SATD + lambda * bits for the luma prediction, which is left in `scratch_`.
float MotionSearch::estimate(MotionSyntax syntax) {
  areas_.clear();
  derive_motion(state_.site(block_), syntax, areas_);
  if (!predict_areas(1, scratch_)) return HUGE_VALF;
  const ConstPlaneView prediction = state_.view(scratch_[0]).at(block_.x - unit_.block.x, block_.y - unit_.block.y);
  const float bits =
      count_bits(state_.costs, [&](auto& c) { inter_block(c, state_.headers, unit_, state_.near, syntax); });
  return static_cast<float>(state_.measures.satd(source_, prediction, {block_.w, block_.h})) +
         state_.lambda.satd * (bits + state_.charge(cycles_));
}

/// Merge with vector difference: picks the best direction for the best candidate, and goes further while that helps.
void MotionSearch::offer_mmvd(MotionChoices& choices) {
  MotionSyntax syntax = choices.best().value;
  MotionChoices moved(1);
  syntax.offset = 1;
  for (const OffsetWay way : {OffsetWay::Right, OffsetWay::Left, OffsetWay::Down, OffsetWay::Up}) {
    syntax.offset_way = way;
    moved.offer(syntax, estimate(syntax));
  }
  syntax = moved.best().value;
  while (syntax.offset == moved.best().value.offset && ++syntax.offset <= kMaxMergeOffset)
    moved.offer(syntax, estimate(syntax));
  choices.offer(moved.best().value, moved.best().cost);
}

void MotionSearch::offer_merges(MotionChoices& choices) {
  const BlockSite site = state_.site(block_);
  const int count = state_.headers.sequence.merge_count;
  const MergeList list = merge_candidates(site, count);
  const auto offer = [&](const MotionSyntax& syntax) { choices.offer(syntax, estimate(syntax)); };
  for (std::uint8_t i = 0; i < count; ++i) {
    if (std::find(list.begin(), list.begin() + i, list[i]) == list.begin() + i) offer({.merge = true, .merge_idx = i});
  }
  if (state_.headers.sequence.merge_offset_enabled) offer_mmvd(choices);
  if (allows_sbtmvp(state_.headers, unit_) && state_.picture.context.collocated() != nullptr)
    offer({.merge = true, .sbtmvp = true});
  if (!allows_affine(state_.headers, unit_)) return;
  for (std::uint8_t i = 0; const BlockMotion& model : affine_candidates(site)) {
    if (model.warp != std::array<Warp, 2>{}) offer({.merge = true, .affine = true, .merge_idx = i});
    ++i;
  }
}

/// The AMVP syntax that comes closest to a motion at a given resolution.
MotionSyntax MotionSearch::express(const Motion& motion, MvResolution resolution) const {
  const Direction direction = motion.is_bi() ? Direction::Bi : motion.uses(0) ? Direction::List0 : Direction::List1;
  MotionSyntax syntax{.direction = direction, .resolution = resolution, .bcw_idx = motion.bcw_idx};
  const int bits = resolution_bits(resolution);
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list)) continue;
    const auto& predictors = predictors_[list][motion.ref_idx[list]];
    const MotionVector mv = motion.mv[list];
    syntax.ref_idx[list] = motion.ref_idx[list];
    syntax.mvp_idx[list] = difference_bits(mv - predictors[1], bits) < difference_bits(mv - predictors[0], bits);
    // Between two equally near steps, the one towards the predictor is cheaper.
    const auto steps = [&](int wanted, int predicted) {
      const std::int64_t difference = wanted - (round_away(predicted, bits) << bits);
      return clip16(round_away(difference - (difference > 0) + (difference < 0), bits));
    };
    const MotionVector predictor = predictors[syntax.mvp_idx[list]];
    syntax.mvd[list] = {steps(mv.x, predictor.x), steps(mv.y, predictor.y)};
  }
  return syntax;
}

/// `scale` multiplies lambda.
VectorSearch MotionSearch::vector_search(int list, int ref_idx, ConstPlaneView target, float scale) const {
  const PictureWork& picture = state_.picture;
  const Frame& reference = *picture.search_frames[list][ref_idx];
  return VectorSearch(picture.tools, *picture.context.filters, reference, target, block_, predictors_[list][ref_idx][0],
                      scale * state_.lambda.satd);
}

MotionVector MotionSearch::lookahead_vector(int list, int ref_idx) const {
  const PictureWork& picture = state_.picture;
  const Rect at = picture.analysis_area({block_.x + block_.w / 2, block_.y + block_.h / 2, 1, 1});
  const auto& references = picture.context.references;
  const int analysed = list == 1 && references[1][0].delta > 0 ? 0 : list;
  const MotionVector mv = stretched(picture.lookahead.analysis.at(at.x, at.y).mv[analysed],
                                    references[analysed][0].delta, references[list][ref_idx].delta);
  const Size input = picture.lookahead.frame().size();
  return clipped_vector(mv.x * picture.source.size().w / input.w, mv.y * picture.source.size().h / input.h);
}

/// Tries the hash matches of a poorly matched block. A block wider than 16 holds too many letters to match elsewhere.
FoundVector MotionSearch::hash_search(int list, VectorSearch& search, FoundVector best) const {
  const PictureWork& picture = state_.picture;
  if (!picture.shapes[list] || block_.w > kAnalysisBlock || best.cost <= kUnmatchedDifference * block_.w * block_.h)
    return best;
  std::vector matches{best.mv};
  picture.shapes[list]->add_matches(picture.lookahead.frame(), block_, matches);
  return search.integer_search(matches, 0);
}

MotionSearch::ListVector MotionSearch::search_list(int list, VectorHints& hints) {
  const auto& references = state_.picture.context.references;
  ListVector best;
  for (int ref = 0; ref < state_.headers.picture.lists[list].count; ++ref) {
    auto& predictors = predictors_[list][ref];
    std::ranges::copy(amvp_candidates(state_.site(block_), list, ref), predictors.begin());
    if (list == 1 && references[1][ref].delta == references[0][ref].delta) {
      hints[1][ref] = hints[0][ref];
      if (ref == best_of_list_[0].ref_idx) best = best_of_list_[0];
      continue;
    }
    if (ref > 0 && refinement_ == 0) break;
    VectorSearch search = vector_search(list, ref, source_);
    const MotionVector scaled = stretched(hints[0][0], references[0][0].delta, references[list][ref].delta);
    const std::array seeds{predictors[0],  predictors[1], hints[list][ref], lookahead_vector(list, ref),
                           MotionVector{}, scaled};
    const int reach = refinement_ > 1 ? 32 : refinement_ > 0 && block_.w >= kMaxAreaSize ? 4 : 0;
    FoundVector whole = search.integer_search(seeds, reach);
    if (ref == 0) whole = hash_search(list, search, whole);
    FoundVector found = search.measure(whole.mv);
    hints[list][ref] = found.mv;
    if (ref > 0 && found.cost - found.cost / 5 > best.found.cost) continue;
    // If the predictor beats the best integer vector, the optimum is probably within a quarter sample of it.
    const MotionVector cheapest = add_difference(predictors[0], {}, MvResolution::Quarter);
    const FoundVector predicted = cheapest == found.mv ? found : search.measure(cheapest);
    const bool near = predicted.cost <= found.cost && refinement_ < 2;
    found = search.subpel_search(near ? predicted : found, near ? 4 : 8, 4, refinement_ > 1 ? 2 : 1);
    if (predicted.cost < found.cost) found = predicted;
    hints[list][ref] = found.mv;
    found.cost += static_cast<int>(state_.lambda.satd * static_cast<float>(ref));
    if (found.cost < best.found.cost) best = {ref, found};
  }
  if (best.found.cost == INT32_MAX) best.found.mv = hints[list][0];
  return best;
}

/// Iterative bi-prediction: fixes each list in turn, and searches the other against 2 * source - that prediction.
Motion MotionSearch::refine_bi(Motion motion) {
  int list = best_of_list_[0].found.cost > best_of_list_[1].found.cost ? 0 : 1;
  for (int round = 0; round < std::array{0, 2, 3}[refinement_]; ++round, list = 1 - list) {
    vector_search(1 - list, motion.ref_idx[1 - list], source_).predict(motion.mv[1 - list], state_.view(target_));
    with_sample_type(source_, [&]<typename Sample>(Sample) {
      for (int y = 0; y < block_.h; ++y) {
        const Sample* source = source_.as<Sample>().row(y);
        Sample* target = target_.view(kDepth<Sample>).template as<Sample>().row(y);
        for (int x = 0, width = block_.w; x < width; ++x)
          target[x] = clip_to_depth(2 * source[x] - target[x], kDepth<Sample>);
      }
    });
    // An error against this target is twice the error of the bi-prediction, so lambda is doubled too.
    VectorSearch search = vector_search(list, motion.ref_idx[list], state_.view(target_), 2);
    const FoundVector before = search.measure(motion.mv[list]);
    const int first_step = round == 0 || refinement_ > 1 ? 8 : 4;
    motion.mv[list] = search.subpel_search(before, first_step, 4, refinement_).mv;
    if (motion.mv[list] == before.mv) break;
  }
  return motion;
}

/// Moves each vector difference by single steps for as long as that helps.
MotionChoices::Entry MotionSearch::polished(MotionSyntax syntax, int rounds) {
  MotionChoices::Entry best{syntax, estimate(syntax)};
  for (int round = 0; round < rounds; ++round) {
    const float before = best.cost;
    for (int i = 0; i < (syntax.smvd ? 2 : 4); ++i) {
      if (!uses_list(syntax.direction, i / 2)) continue;
      for (const int step : {-1, 1}) {
        MotionSyntax moved = best.value;
        std::int16_t& component = i % 2 == 0 ? moved.mvd[i / 2].x : moved.mvd[i / 2].y;
        component = static_cast<std::int16_t>(component + step);
        if (const float cost = estimate(moved); cost < best.cost) {
          best = {moved, cost};
          break;
        }
      }
    }
    if (best.cost == before) break;
  }
  return best;
}

/// Symmetric MVD: starts from the difference of each list in turn, mirrors it to the other, and refines the better.
void MotionSearch::offer_smvd(MotionChoices& choices, const VectorHints& found) {
  MotionChoices starts(1);
  for (int list = 0; list < 2; ++list) {
    MotionSyntax syntax = express({{found[0][0], found[1][0]}, {0, 0}}, MvResolution::Quarter);
    const int sign = list == 0 ? 1 : -1;
    syntax.smvd = true;
    syntax.mvd = {{{clip16(sign * syntax.mvd[list].x), clip16(sign * syntax.mvd[list].y)}, {}}};
    starts.offer(syntax, estimate(syntax));
  }
  if (starts.best().cost > state_.effort.pruning_threshold(kVariantPruning, choices.best().cost)) return;
  const auto best = polished(starts.best().value, refinement_);
  choices.offer(best.value, best.cost);
}

/// Tries the same motion at the other resolutions (AMVR), with other filters, and with unequal weights (BCW).
void MotionSearch::offer_variants(MotionChoices& choices, const MotionSyntax& best) {
  const SequenceHeader& sequence = state_.headers.sequence;
  const Motion motion = derive_motion(state_.site(block_), best, areas_).motion;
  const int thorough = refinement_ - 1;
  for (int i = 1; sequence.mv_resolution_enabled && i <= static_cast<int>(last_resolution(state_.headers, best)); ++i) {
    const auto resolution = static_cast<MvResolution>(i);
    MotionSyntax syntax = express(motion, resolution);
    if (best.smvd) syntax.smvd = true, syntax.mvp_idx[1] = best.mvp_idx[1], syntax.mvd[1] = {};
    const bool fine = resolution == MvResolution::Eighth;
    if (fine && block_.w * block_.h < (thorough > 0 ? 256 : 1024)) continue;
    const auto found = polished(syntax, fine ? 1 : thorough);
    choices.offer(found.value, found.cost);
  }
  MotionSyntax filtered = choices.best().value;
  for (int i = 1; i <= static_cast<int>(last_block_filter(state_.headers, filtered)); ++i) {
    filtered.filter = static_cast<BlockFilter>(i);
    choices.offer(filtered, estimate(filtered));
  }
  if (!sequence.bcw_enabled || choices.best().value.direction != Direction::Bi || block_.w * block_.h < 256) return;
  MotionSyntax syntax = choices.best().value;
  for (syntax.bcw_idx = 1; syntax.bcw_idx < (thorough > 0 ? kBcwCount : 3); ++syntax.bcw_idx)
    choices.offer(syntax, estimate(syntax));
}

void MotionSearch::offer_searched(MotionChoices& choices, VectorHints& hints) {
  MotionChoices own(state_.effort.motion_trials);
  const auto offer = [&](const Motion& motion) {
    const MotionSyntax syntax = express(motion, MvResolution::Quarter);
    own.offer(syntax, estimate(syntax));
  };
  Motion pair;
  for (int list = 0; list < state_.headers.picture.list_count(); ++list) {
    best_of_list_[list] = search_list(list, hints);
    pair.ref_idx[list] = static_cast<std::int8_t>(best_of_list_[list].ref_idx);
    pair.mv[list] = best_of_list_[list].found.mv;
  }
  Motion single;
  const int better = pair.is_bi() && best_of_list_[1].found.cost < best_of_list_[0].found.cost ? 1 : 0;
  single.ref_idx[better] = pair.ref_idx[better];
  single.mv[better] = pair.mv[better];
  offer(single);

  const bool refines = refinement_ > 0;
  if (pair.is_bi() && block_.w * block_.h >= 64) {
    // Bi-prediction gains more from two different pictures than from the same one twice.
    const auto& references = state_.picture.context.references;
    if (references[0][pair.ref_idx[0]].delta == references[1][pair.ref_idx[1]].delta &&
        state_.headers.picture.lists[1].count > 1 && refines) {
      pair.ref_idx[1] = pair.ref_idx[1] == 0 ? 1 : 0;
      pair.mv[1] = hints[1][pair.ref_idx[1]];
    }
    offer(refine_bi(pair));
    if (refines && allows_smvd(state_.headers) && unit_.partition == Partition::Whole) offer_smvd(own, hints);
  }
  const bool close =
      choices.empty() || own.best().cost < state_.effort.pruning_threshold(kVariantPruning, choices.best().cost);
  if (refines && close) offer_variants(own, MotionSyntax(own.best().value));
  for (const auto& [syntax, cost] : own) choices.offer(syntax, cost);
}

}  // namespace tiny
