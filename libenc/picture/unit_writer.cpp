#include "libenc/picture/unit_writer.hpp"

namespace tiny {
namespace {

std::vector<std::uint8_t> header_bytes(auto header) {
  BasicCoder<BitWriter> c;
  header(c);
  return c.engine.bytes();
}

}  // namespace

std::vector<std::uint8_t> header_units(SequenceHeader sequence, PictureHeader picture) {
  std::vector<std::uint8_t> units;
  const auto append = [&](NalUnitType type, auto header) {
    append_unit(units, static_cast<int>(type), header_bytes(header));
  };
  if (picture.key) append(NalUnitType::Sequence, [&](auto& c) { sequence_header(c, sequence); });
  append(NalUnitType::Picture, [&](auto& c) { picture_header(c, sequence, picture); });
  return units;
}

std::vector<std::uint8_t> join_unit(SequenceHeader sequence) {
  std::vector<std::uint8_t> payload = header_bytes([&](auto& c) { sequence_header(c, sequence); });
  payload.insert(payload.begin(), kJoinMark.begin(), kJoinMark.end());
  std::vector<std::uint8_t> unit;
  append_unit(unit, kJoinUnitType, payload);
  return unit;
}

std::vector<std::uint8_t> hash_unit(const PictureHash& hash) {
  std::array<std::uint8_t, kHashMark.size() + PictureHash().size()> payload{};
  std::ranges::copy(hash, std::ranges::copy(kHashMark, payload.begin()).out);
  std::vector<std::uint8_t> unit;
  append_unit(unit, kHashUnitType, payload);
  return unit;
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
