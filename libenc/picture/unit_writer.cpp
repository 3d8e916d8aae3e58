#include "libenc/picture/unit_writer.hpp"

#include "syntax/unit_syntax.hpp"

namespace tiny {
namespace {

std::vector<std::uint8_t> header_bytes(auto header) {
  BasicCoder<BitWriter> c;
  header(c);
  return c.engine.bytes();
}

std::vector<std::uint8_t> slice_data(const SliceHeaders& headers, std::span<CodedCtu> ctus) {
  BasicCoder<AdaptiveEngine<ArithmeticEncoder>> c({{}, initial_probabilities(headers.picture.type, headers.slice.qp)});
  SliceState state(headers);
  for (CodedCtu& ctu : ctus) {
    if (ctu.slice == headers.slice.index) coding_tree_unit(c, state, ctu.x, ctu.y, ctu.wiener, ctu.blocks);
  }
  return c.engine.finish();
}

}  // namespace

std::vector<std::uint8_t> write_picture(SequenceHeader sequence, PictureHeader picture, std::span<SliceHeader> slices,
                                        std::span<CodedCtu> ctus) {
  std::vector<std::uint8_t> stream;
  const auto append = [&](UnitType type, const std::vector<std::uint8_t>& payload) {
    append_unit(stream, static_cast<int>(type), payload);
  };
  if (picture.key) append(UnitType::Sequence, header_bytes([&](auto& c) { sequence_header(c, sequence); }));
  append(UnitType::Picture, header_bytes([&](auto& c) { picture_header(c, sequence, picture); }));
  for (SliceHeader& slice : slices) {
    std::vector<std::uint8_t> payload = header_bytes([&](auto& c) { slice_header(c, picture, slice); });
    const std::vector<std::uint8_t> data = slice_data({sequence, picture, slice}, ctus);
    payload.insert(payload.end(), data.begin(), data.end());
    append(UnitType::Slice, payload);
  }
  return stream;
}

}  // namespace tiny
