// The worked examples of docs/format/ for bits, headers and the block structure.
#include <gtest/gtest.h>

#include "syntax/slice_reader.hpp"

namespace tiny {
namespace {

TEST(WorkedExamples, TwoBinsInOneContext) {
  const std::array<std::uint8_t, 3> data{0xA0, 0, 0};
  ArithmeticDecoder decoder(data);
  Probability context;
  EXPECT_TRUE(decoder.bin(false, context));
  EXPECT_EQ(std::pair(+context.quick, +context.steady), std::pair(17406, 16511));
  EXPECT_FALSE(decoder.bin(false, context));
  EXPECT_EQ(std::pair(+context.quick, +context.steady), std::pair(16320, 16382));
  EXPECT_EQ(decoder.range(), 63240);
}

TEST(WorkedExamples, TheStartOfAUnit) {
  std::vector<std::uint8_t> stream;
  append_unit(stream, static_cast<int>(NalUnitType::Slice), std::vector<std::uint8_t>(300));
  stream.resize(4);
  EXPECT_EQ(stream, (std::vector<std::uint8_t>{0xD4, 0xB3, 0xAC, 0x02}));
}

TEST(WorkedExamples, TheIndexBitsOfEachFilterSet) {
  const auto bits = [](int set) {
    BasicCoder<BitWriter> writer;
    FilterSyntax syntax{.set = set};
    interpolation_filters(writer, {}, PictureType::P, syntax);
    return writer.engine.position() - (set == 3 ? 2 : 3);  // Less filter_set and filter_coeffs_flag.
  };
  EXPECT_EQ(bits(1), 48);
  EXPECT_EQ(bits(2), 30);
  EXPECT_EQ(bits(3), 0);
}

TEST(WorkedExamples, ElevenColumnsInThreeSlices) {
  PictureHeader picture;
  picture.size = {11 * 16 - 5, 16};
  picture.slice_grid = {3, 1};
  EXPECT_EQ(SliceShape({{}, picture, {.index = 0, .intra = {}}}).box, (Rect{0, 0, 3, 1}));
  EXPECT_EQ(SliceShape({{}, picture, {.index = 1, .intra = {}}}).box, (Rect{3, 0, 4, 1}));
  EXPECT_EQ(SliceShape({{}, picture, {.index = 2, .intra = {}}}).box, (Rect{7, 0, 4, 1}));
}

TEST(BlockStructure, TheEightPartitions) {
  const std::vector<std::vector<Rect>> expected{
      {{0, 0, 16, 16}},
      {{0, 0, 16, 8}, {0, 8, 16, 8}},
      {{0, 0, 8, 16}, {8, 0, 8, 16}},
      {{0, 0, 8, 8}, {8, 0, 8, 8}, {0, 8, 8, 8}, {8, 8, 8, 8}},
      {{0, 0, 16, 4}, {0, 4, 16, 12}},
      {{0, 0, 16, 12}, {0, 12, 16, 4}},
      {{0, 0, 4, 16}, {4, 0, 12, 16}},
      {{0, 0, 12, 16}, {12, 0, 4, 16}},
  };
  for (int p = 0; p < 8; ++p) {
    const auto partition = static_cast<Partition>(p);
    std::vector<Rect> blocks(block_count(partition));
    for (int i = 0; i < block_count(partition); ++i) blocks[i] = partition_block({0, 0, 4}, partition, i);
    EXPECT_EQ(blocks, expected[p]) << word(partition);
  }
}

/// The sides that a unit's luma transforms can have, from the largest down.
std::vector<int> transform_sides(int unit_log2, CuMode kind, Partition partition, int max, int min, int depth) {
  SequenceHeader sequence;
  sequence.log2_max_transform_size = max;
  sequence.log2_min_transform_size = min;
  sequence.max_transform_depth = depth;
  const CodingUnit unit{.block = {0, 0, unit_log2}, .kind = kind, .partition = partition};
  std::vector<int> sides;
  for (int log2 = unit_log2;; --log2) {
    const TransformSplit split = transform_split(sequence, unit, log2);
    if (split != TransformSplit::Inferred) sides.push_back(1 << log2);
    if (split == TransformSplit::Never) return sides;
  }
}

TEST(BlockStructure, DepthCountsFromTheRootSize) {
  EXPECT_EQ(transform_sides(6, CuMode::Inter, Partition::Whole, 5, 2, 2), (std::vector{32, 16, 8}));
  EXPECT_EQ(transform_sides(4, CuMode::Inter, Partition::Whole, 5, 2, 1), (std::vector{16, 8}));
  EXPECT_EQ(transform_sides(5, CuMode::Intra, Partition::Whole, 5, 4, 3), (std::vector{32, 16}));
}

TEST(BlockStructure, TheFirstSplitOfAnAsymmetricPartitionGoesTwoLevelsDown) {
  EXPECT_EQ(transform_sides(5, CuMode::Inter, Partition::Rows, 5, 2, 2), (std::vector{32, 16, 8}));
  EXPECT_EQ(transform_sides(5, CuMode::Inter, Partition::ThinTop, 5, 2, 2), (std::vector{32, 8}));
  EXPECT_EQ(transform_sides(5, CuMode::Inter, Partition::ThinTop, 5, 2, 1), (std::vector{32}));
}

TEST(BlockStructure, NoTransformStraddlesTwoIntraModesWhateverTheLimits) {
  EXPECT_EQ(transform_sides(3, CuMode::Intra, Partition::Columns, 5, 5, 0), (std::vector{4}));
  EXPECT_EQ(transform_sides(4, CuMode::Intra, Partition::ThinLeft, 5, 5, 0), (std::vector{4}));
  EXPECT_EQ(transform_sides(6, CuMode::Intra, Partition::ThinBottom, 5, 5, 0), (std::vector{16}));
}

}  // namespace
}  // namespace tiny
