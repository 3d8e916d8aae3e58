#include "libenc/picture/slice_fitting.hpp"

#include "libenc/picture/uncodable_picture.hpp"
#include "libenc/picture/unit_writer.hpp"
#include "libenc/search/tree_search.hpp"

namespace tiny {
namespace {

constexpr int kPenaltyStep = 3;
constexpr int kMostPenalty = 90;  ///< The QP stops at 51, but a larger penalty still raises lambda.

/// Searches CTUs from the slice's start for as long as they fit, and returns how many do.
int fill_slice(PictureWork& picture, const SliceHeader& slice, int qp_penalty, std::size_t most_bytes,
               std::span<CodedCtu> ctus) {
  const PictureContext& context = picture.context;
  const int columns = ctu_grid(context.sequence, context.header.size).w;
  SliceWriter data({context.sequence, context.header, slice});
  std::unique_ptr<TreeSearch> search;
  for (int count = 0; count < slice.length; ++count) {
    const int place = slice.start + count;
    CodedCtu& ctu = ctus[place] = {place % columns, place / columns, slice.index, {}};
    if (!search || ctu.column == 0) {
      const ModeHistory history = search ? search->history() : ModeHistory{};
      search = std::make_unique<TreeSearch>(picture, slice, qp_penalty);
      search->history() = history;
    }
    search->search_ctu(ctu.column, ctu.row, data.probabilities(), ctu.blocks);
    data.write_ctu(ctu.column, ctu.row, ctu.wiener, ctu.blocks);
    const std::size_t room_for_wiener_idx = context.sequence.wiener_enabled ? count / 2 : 0;
    if (slice_unit(context, slice, data).size() + room_for_wiener_idx > most_bytes) return count;
  }
  return slice.length;
}

}  // namespace

std::vector<CodedCtu> search_to_fit(PictureWork& picture, const Pins& pins, std::size_t most_bytes,
                                    std::vector<SliceHeader>& slices) {
  const PictureContext& context = picture.context;
  const Size grid = ctu_grid(context.sequence, context.header.size);
  std::vector<CodedCtu> ctus(static_cast<std::size_t>(grid.w) * grid.h);
  for (int start = 0; start < std::ssize(ctus); start += slices.back().length) {
    const int remaining = static_cast<int>(ctus.size()) - start;
    SliceHeader slice{.index = static_cast<int>(slices.size()), .start = start, .length = remaining, .intra = {}};
    pins.apply(context.sequence, context.header, slice);
    slice.length = fill_slice(picture, slice, 0, most_bytes, ctus);

    // A CTU that does not fit even alone gets a slice of its own, with a higher QP.
    for (int penalty = kPenaltyStep, qp = slice.qp; slice.length == 0; penalty += kPenaltyStep) {
      if (penalty > kMostPenalty || context.header.lossless) {
        throw UncodablePicture("--slice-max-bytes " + std::to_string(most_bytes) +
                               " is too little for one coding tree unit of picture " +
                               std::to_string(picture.lookahead.number));
      }
      slice.type = SliceHeaderType::Full;
      slice.qp = std::min(qp + penalty, kMaxQp);
      slice.length = 1;
      slice.length = fill_slice(picture, slice, penalty, most_bytes, ctus);
    }
    slices.push_back(slice);
  }
  return ctus;
}

void fit_wiener_filters(PictureContext& picture, std::size_t most_bytes, std::span<const SliceHeader> slices,
                        std::span<CodedCtu> ctus) {
  const auto fits = [&](const SliceHeader& slice) { return slice_unit(picture, slice, ctus).size() <= most_bytes; };
  for (const SliceHeader& slice : slices) {
    if (fits(slice)) continue;
    for (CodedCtu& ctu : ctus.subspan(slice.start, slice.length)) ctu.wiener = {};
    if (fits(slice)) continue;
    for (CodedCtu& ctu : ctus) ctu.wiener = {};
    picture.header.wiener = {};
  }
}

}  // namespace tiny
