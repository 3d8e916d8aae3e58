#include "libenc/picture/picture_encoder.hpp"

#include <deque>
#include <stdexcept>
#include <utility>

#include "libdec/block/planner.hpp"
#include "libdec/inter/weights.hpp"
#include "libdec/loop/wiener.hpp"
#include "libenc/lookahead/mbtree.hpp"
#include "libenc/picture/deblocking_search.hpp"
#include "libenc/picture/mpm_choice.hpp"
#include "libenc/picture/slice_fitting.hpp"
#include "libenc/picture/tuning.hpp"
#include "libenc/picture/unit_writer.hpp"
#include "libenc/picture/weight_search.hpp"
#include "libenc/picture/wiener_search.hpp"
#include "libenc/search/drift.hpp"
#include "libenc/search/tuning.hpp"
#include "syntax/dpb_state.hpp"

namespace tiny {
namespace {

/// The frame for the motion search: the reference itself, or a copy that is scaled and weighted as prediction would be.
std::shared_ptr<const Frame> search_frame(const PictureContext& picture, int list, int ref_idx) {
  const Reference& ref = picture.references[list][ref_idx];
  if (!ref.scaled && !is_weighted(ref) && ref.picture->frame.size() == picture.header.size)
    return {ref.picture, &ref.picture->frame};
  const auto frame =
      std::make_shared<Frame>(picture.header.size, SampleFormat{picture.sequence.samples.depth, ChromaFormat::Yuv400});
  InterPredictor predictor(picture);
  InterBlock block;
  block.motion.ref_idx[list] = static_cast<std::int8_t>(ref_idx);
  for (int y = 0; y < picture.header.size.h; y += kMaxAreaSize) {
    for (int x = 0; x < picture.header.size.w; x += kMaxAreaSize) {
      block.area = {x, y, kMaxAreaSize, kMaxAreaSize};
      predictor.predict_luma(block, frame->plane(0).at(x, y));
    }
  }
  frame->extend_edges();
  return frame;
}

}  // namespace

void PictureEncoder::choose_qps(PictureWork& work) const {
  PictureHeader& header = work.context.header;
  std::vector<float>& qps = (work.qps = block_qps(work.lookahead, settings_, work.lookahead.qp)).cells;
  for (float& qp : qps) qp = std::clamp<float>(qp, 0, settings_.controls_rate() ? kMaxStartQp : kMaxQp);
  const auto [least, most] = std::ranges::minmax(qps);
  header.qp =
      std::min(nearest_whole(mean_of(work.qps)) + (sequence_.dependent_quantisation ? kDependentQpShift : 0), kMaxQp);
  header.qp_delta_enabled = !header.lossless && most - least > 2 && least < kMaxQp;
  if (const auto pinned = pins_["slice_qp"] ? pins_["slice_qp"] : pins_["qp"]) {
    std::ranges::fill(qps, static_cast<float>(*pinned));
    header.qp_delta_enabled = false;
  }
}

void PictureEncoder::find_references(const PictureWindow& window, PictureWork& work) const {
  PictureHeader& header = work.context.header;
  const Size own{header.window().w, header.window().h};
  for (int list = 0; list < header.list_count(); ++list) {
    for (int i = 0; i < header.lists[list].count; ++i) {
      work.sources[list][i] = window.reference(work.lookahead, list, i);
      const std::shared_ptr<DecodedPicture>& picture = work.sources[list][i]->reconstruction;
      const Size other{picture->window.w, picture->window.h};
      if (!can_scale(other, own))
        throw std::invalid_argument("a window of " + size_text(own) + " cannot be predicted from one of " +
                                    size_text(other));
      header.lists[list].entries[i].scaled = other != own;
      work.context.references[list][i] = {header.reference(list, i), picture};
      work.search_frames[list][i] = search_frame(work.context, list, i);
    }
  }
  if (header.type != PictureType::I && header.size == work.lookahead.frame().size() && has_new_text(work.lookahead)) {
    work.shapes[0].emplace(work.sources[0][0]->frame());
    if (header.type == PictureType::B && work.sources[1][0] != work.sources[0][0])
      work.shapes[1].emplace(work.sources[1][0]->frame());
    ++work.effort.partitions;  // Letters are narrow, so small and thin partitions find far more matches.
  }
  // A decoder will conceal from the nearest picture.
  const SourcePicture* nearest = header.key ? window.find(work.lookahead.number - 1) : work.sources[0][0];
  if (!work.expects_loss || nearest == nullptr || !nearest->reconstruction) return;
  work.sources[0][kConcealmentRefIdx] = nearest;
  work.context.references[0][kConcealmentRefIdx] = {{.delta = header.key ? 1 : header.reference(0, 0).delta},
                                                    nearest->reconstruction};
  work.context.conceals = true;
}

void PictureEncoder::choose_header(const PictureWindow& window, PictureWork& work) const {
  const SourcePicture& picture = work.lookahead;
  PictureHeader& header = work.context.header;
  header.key = picture.poc == 0;
  header.type = picture.type;
  header.poc = picture.poc;
  header.is_reference = picture.is_reference;
  header.keep_for = picture.keep_for;
  header.size = picture.coded_size;
  header.size_override = header.size != sequence_.size;
  header.window_offsets = picture.window;
  header.window_flag = picture.window_size() != header.size;
  header.lossless = pins_["lossless_flag"].value_or(settings_.lossless) != 0;
  header.mpm_count = 3;
  if (sequence_.slice_layout == SliceLayout::Grid) header.slice_grid = settings_.slices;
  for (int list = 0; list < header.list_count(); ++list) {
    for (const int delta : picture.deltas[list]) {
      ReferenceSyntax& ref = header.lists[list].entries[header.lists[list].count++] = {.delta = delta};
      if (sequence_.weighted_enabled && pins_["ref_weighted_flag"] != 0)
        choose_weight(picture, *window.find(picture.number - delta), list, ref);
    }
  }
  // TMVP uses the reference in the deeper temporal layer, whose vectors are shorter and so are better predictors.
  if (header.type == PictureType::B && sequence_.temporal_mv_enabled)
    header.collocated_list = window.reference(picture, 0, 0)->layer > window.reference(picture, 1, 0)->layer ? 0 : 1;
  choose_qps(work);
  pins_.apply(sequence_, header);
  find_references(window, work);
  if (settings_.intra_refresh > 0 && !header.key) work.refresh = {header, settings_.intra_refresh};
}

bool PictureEncoder::switches_filters(const PictureWork& work) const {
  const PictureHeader& header = work.context.header;
  if (header.type == PictureType::I) return false;
  if (const auto pinned = pins_["filter_set"]) return *pinned != kFixedFilterSet;
  // In version 1, switched filters cost more bits than they save. In low delay they gain less, so there fewer layers
  // get the first pass that they need.
  const int layer = work.lookahead.layer + (settings_.is_low_delay() ? 2 : 0);
  return sequence_.since_version_2() && !header.lossless && layer < tools_.effort.filter_layers;
}

/// The best interpolation filters depend on the picture's vectors, so a first pass with the fast preset finds those.
FilterStatistics PictureEncoder::first_pass(PictureWork& work) const {
  if (!switches_filters(work)) return {};
  const Effort effort = std::exchange(work.effort, effort_of(Preset::Fast));
  search_picture(work, even_slices(work.context.header), pool_);
  work.effort = effort;
  return picture_statistics(work);
}

void PictureEncoder::switch_filters(PictureWork& work, const FilterStatistics& statistics) {
  PictureHeader& header = work.context.header;
  if (header.key) filter_memory_ = FilterMemory(sequence_.filters);
  if (header.type == PictureType::I) return;
  if (switches_filters(work))
    header.filters = choose_filters(work, statistics, filter_memory_, pins_["filter_set"], pins_["filter_coeffs_flag"]);
  pins_.apply(sequence_, header);
  work.context.filters = select_filters(sequence_.filters, header.filters, filter_memory_);
}

/// The slices of the grid, or under the layout `runs`, as many runs of equal length.
std::vector<SliceHeader> PictureEncoder::even_slices(const PictureHeader& header) const {
  const bool runs = sequence_.slice_layout == SliceLayout::Runs;
  const std::int64_t total = slice_place({sequence_, header, {}}).total;
  std::vector<SliceHeader> slices(runs ? std::min(std::int64_t{settings_.slices.w} * settings_.slices.h, total)
                                       : total);
  for (int index = 0; SliceHeader & slice : slices) {
    slice.index = index++;
    slice.start = static_cast<int>(slice.index * total / std::ssize(slices));
    slice.length = static_cast<int>(index * total / std::ssize(slices)) - slice.start;
    pins_.apply(sequence_, header, slice);
  }
  return slices;
}

/// Chooses and applies the loop filters. The decoder's planner marks the edges and stores the motion, from the syntax.
void PictureEncoder::filter(PictureWork& work, std::span<const SliceHeader> slices, std::span<CodedCtu> ctus,
                            DecodedPicture& output) const {
  const PictureContext& context = work.context;
  PictureHeader& header = work.context.header;
  Deblocker deblocker;
  Planner planner;
  planner.start(context, output, deblocker);
  std::vector<SliceMemory> memories;
  for (const SliceHeader& slice : slices) memories.emplace_back(SliceHeaders{sequence_, header, slice});
  RowPlan plan;
  for (const CodedCtu& ctu : ctus) {
    plan.clear();
    planner.plan_ctus(memories[ctu.slice], ctu.blocks, plan);
  }
  const bool deblocks = sequence_.deblocking_enabled && !header.lossless;
  if (deblocks && sequence_.since_version_2() && !pins_["deblocking_delta"]) choose_deblocking(work, deblocker);
  for (int top = 0; deblocks && top < header.size.h; top += kBandHeight) deblocker.filter_band(output.frame, top);
  output.frame.extend_edges();
  if (!sequence_.wiener_enabled || header.lossless) return;

  for (int plane = 0; plane < sequence_.samples.planes(); ++plane) {
    header.wiener[plane] =
        choose_wiener_filters(work, plane, static_cast<int>(pins_["wiener_count"].value_or(-1)), ctus, pool_);
  }
  pins_.apply(sequence_, header);
  if (settings_.slice_max_bytes > 0) fit_wiener_filters(work.context, settings_.slice_max_bytes, slices, ctus);
  WienerStage wiener;
  wiener.start(context);
  std::vector<WienerChoice> choices;
  for (const CodedCtu& ctu : ctus) choices.push_back(ctu.wiener);
  const int columns = ctu_grid(sequence_, header.size).w;
  for (int top = 0; top < header.size.h; top += kBandHeight)
    wiener.filter_band(output.frame, top, std::span(choices).subspan(top / sequence_.ctu_size() * columns, columns));
  output.frame.extend_edges();
}

std::vector<std::uint8_t> PictureEncoder::code_blocks(PictureWork& work) const {
  const PictureContext& context = work.context;
  std::vector<SliceHeader> slices;
  if (settings_.slice_max_bytes == 0) slices = even_slices(context.header);
  std::vector<CodedCtu> ctus = slices.empty() ? search_to_fit(work, pins_, settings_.slice_max_bytes, slices)
                                              : search_picture(work, slices, pool_);
  if (!pins_["mpm_count"] && settings_.slice_max_bytes == 0) choose_mpm_count(work, slices, ctus);
  filter(work, slices, ctus, *work.output);

  std::vector<std::uint8_t> units;
  const int poc = context.header.poc;
  if (settings_.intra_refresh > 0 && poc > 1 && (poc - 1) % settings_.intra_refresh == 0)
    append_join_unit(units, sequence_);
  append_header_units(units, sequence_, context.header);
  if (settings_.hash) append_hash_unit(units, settings_.hash(work.output->frame));
  for (const SliceHeader& slice : slices) {
    const std::vector<std::uint8_t> unit = slice_unit(context, slice, ctus);
    units.insert(units.end(), unit.begin(), unit.end());
  }
  return units;
}

std::vector<std::vector<std::uint8_t>> PictureEncoder::encode(const PictureWindow& window,
                                                              std::span<SourcePicture* const> pictures) {
  std::deque<PictureWork> works;
  for (SourcePicture* picture : pictures) {
    PictureWork& work = works.emplace_back(PictureWork{tools_, *picture, picture->to_code()});
    work.expects_loss = settings_.expected_loss > 0;
    work.cycle_price = cycle_price(settings_, picture->qp);
    work.context.kernels = &tools_.kernels;
    work.context.sequence = sequence_;
    work.context.filters = fixed_;  // Until the header has chosen.
    choose_header(window, work);
    const PictureHeader& header = work.context.header;
    work.motions = {header.coded_size(), 8};
    work.map.reset(header.size.w, round_up(header.size.h, kMaxCtuSize));
    picture->reconstruction = pictures_.take(sequence_, header, work.expects_loss);
    work.output = picture->reconstruction.get();
  }
  const int count = static_cast<int>(works.size());
  std::vector<FilterStatistics> statistics(count);
  pool_.for_each(count, [&](int i) { statistics[i] = first_pass(works[i]); });
  // A header can reuse the filters of the one before it, so the filters are chosen serially.
  memory_before_ = filter_memory_;
  for (int i = 0; i < count; ++i) switch_filters(works[i], statistics[i]);
  std::vector<std::vector<std::uint8_t>> units(count);
  // The last picture tends to have the lowest layer and to take longest, so it starts first.
  pool_.for_each(count, [&](int from_end) {
    const int i = count - 1 - from_end;
    units[i] = code_blocks(works[i]);
    pictures[i]->drift = expected_drift(works[i], static_cast<float>(settings_.expected_loss));
  });
  return units;
}

}  // namespace tiny
