#include "tests/streams_in_memory.hpp"

#include <algorithm>

#include "apps/common/video/video_writer.hpp"
#include "apps/tinyasm/disassembler.hpp"

namespace tiny {

Decoded decoded(std::span<const std::uint8_t> stream, const tinydec::Settings& settings, std::size_t piece,
                std::int64_t first_picture) {
  tinydec::Decoder decoder(settings);
  decoder.skip_to(first_picture);
  Decoded result;
  const auto drain = [&] {
    while (const auto picture = decoder.receive()) {
      Bytes& raw = result.pictures.emplace_back();
      for (const auto& [data, stride, width, height] : planes_in_bytes(*picture)) {
        for (int y = 0; y < height; ++y) raw.insert(raw.end(), data + y * stride, data + y * stride + width);
      }
    }
  };
  for (; !stream.empty(); stream = stream.subspan(piece)) {
    piece = std::min(piece, stream.size());
    decoder.send(stream.first(piece));
    drain();
  }
  decoder.flush();
  drain();
  while (const auto error = decoder.take_error()) result.errors.push_back(error->text());
  return result;
}

std::vector<LooseUnit> units_of(std::span<const std::uint8_t> stream) {
  NalUnitSplitter splitter(false);
  splitter.append(stream);
  UnitLimits limits;
  limits.fill(stream.size());
  std::vector<LooseUnit> units;
  try {
    while (const auto unit = splitter.next(limits)) {
      units.push_back({unit->type, {unit->payload.begin(), unit->payload.end()}});
    }
  } catch (const StreamError&) {
    // The units so far are the result.
  }
  return units;
}

Bytes stream_of(std::span<const LooseUnit> units) {
  Bytes stream;
  for (const LooseUnit& unit : units) append_unit(stream, unit.type, unit.payload);
  return stream;
}

std::string disassembled(std::span<const std::uint8_t> stream, const tinydec::Settings& settings) {
  std::string text;
  Disassembler disassembler([&](std::string_view line) { text += line; });
  walk(stream, {.decoder = settings}, disassembler);
  return text;
}

}  // namespace tiny
