#include "libenc/picture/mpm_choice.hpp"

#include "libenc/search/intra_search.hpp"

namespace tiny {
namespace {

/// Rewrites the intra mode syntax of a slice for its `mpm_count`, and returns the bytes that the modes take.
std::size_t restate_modes(const PictureWork& picture, const SliceHeader& slice, std::span<CodedCtu> ctus) {
  const PictureContext& context = picture.context;
  const SliceHeaders headers{context.sequence, context.header, slice};
  const SliceShape shape(headers);
  // The modes have contexts of their own, so they cost the same without the rest of the slice.
  BasicCoder<AdaptiveEngine<ArithmeticEncoder>> coder(
      {ArithmeticEncoder(), initial_probabilities(context.sequence.format_version, context.header.type, slice.qp)});
  ModeHistory history{};
  shape.for_each_ctu([&](int column, int row) {
    const Region region = region_of(context.sequence, context.header.size, shape, column, row);
    for (CodingUnit& unit : ctus[row * ctu_grid(context.sequence, context.header.size).w + column].blocks.units) {
      for (int i = 0; unit.kind == CuMode::Intra && i < block_count(unit.partition); ++i) {
        const Rect block = partition_block(unit.block, unit.partition, i);
        const int mode = picture.map.at(block.right() - 1, block.bottom() - 1).intra_mode;
        const MpmList list =
            derive_mpm({context, picture.map, region, unit.block, block}, slice.mpm_count, history).list;
        unit.intra[i] = mode_syntax(mode, list, context.sequence.mpm_miss_rule);
        intra_luma_mode(coder, headers, unit.partition, unit.intra[i]);
        ++history[mode];
      }
    }
  });
  return coder.engine.finish().size();
}

}  // namespace

void choose_mpm_count(PictureWork& picture, std::span<SliceHeader> slices, std::span<CodedCtu> ctus) {
  const auto bytes_with = [&](int count) {
    std::size_t bytes = 0;
    picture.context.header.mpm_count = count;
    for (SliceHeader& slice : slices) {
      slice.mpm_count = count;
      bytes += restate_modes(picture, slice, ctus);
    }
    return bytes;
  };
  const std::array counts{3, 2, 4};
  std::array<std::size_t, counts.size()> sizes{};
  std::ranges::transform(counts, sizes.begin(), bytes_with);
  bytes_with(counts[std::ranges::min_element(sizes) - sizes.begin()]);
}

}  // namespace tiny
