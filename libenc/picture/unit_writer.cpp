#include "libenc/picture/unit_writer.hpp"

namespace tiny {
namespace {

std::vector<std::uint8_t> header_bytes(auto header) {
  BasicCoder<BitWriter> c;
  header(c);
  return c.engine.bytes();
}

}  // namespace

void append_header_units(std::vector<std::uint8_t>& units, SequenceHeader sequence, PictureHeader picture) {
  const auto append = [&](NalUnitType type, auto header) {
    append_unit(units, static_cast<int>(type), header_bytes(header));
  };
  if (picture.key) append(NalUnitType::Sequence, [&](auto& c) { sequence_header(c, sequence); });
  append(NalUnitType::Picture, [&](auto& c) { picture_header(c, sequence, picture); });
}

void append_join_unit(std::vector<std::uint8_t>& units, SequenceHeader sequence) {
  std::vector<std::uint8_t> payload = header_bytes([&](auto& c) { sequence_header(c, sequence); });
  payload.insert(payload.begin(), kJoinMark.begin(), kJoinMark.end());
  append_unit(units, kJoinUnitType, payload);
}

void append_hash_unit(std::vector<std::uint8_t>& units, const PictureHash& hash) {
  std::array<std::uint8_t, kHashMark.size() + PictureHash().size()> payload{};
  std::ranges::copy(hash, std::ranges::copy(kHashMark, payload.begin()).out);
  append_unit(units, kHashUnitType, payload);
}

std::vector<std::uint8_t> slice_unit(const PictureContext& picture, const SliceHeader& slice,
                                     std::span<CodedCtu> ctus) {
  const int columns = ctu_grid(picture.sequence, picture.header.size).w;
  SliceWriter data({picture.sequence, picture.header, slice});
  data.shape.for_each_ctu([&](int column, int row) {
    CodedCtu& ctu = ctus[row * columns + column];
    data.write_ctu(column, row, ctu.wiener, ctu.blocks);
  });
  return slice_unit(picture, slice, std::move(data));
}

std::vector<std::uint8_t> slice_unit(const PictureContext& picture, SliceHeader slice, SliceWriter<> data) {
  std::vector<std::uint8_t> payload =
      header_bytes([&](auto& c) { slice_header(c, picture.sequence, picture.header, slice); });
  data.finish(payload);
  std::vector<std::uint8_t> unit;
  append_unit(unit, static_cast<int>(NalUnitType::Slice), payload);
  return unit;
}

}  // namespace tiny
