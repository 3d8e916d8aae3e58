// The reader of transport streams on any bytes.
#include "tests/fuzz/targets.hpp"
#include "transport/unwrapper.hpp"

namespace tiny::fuzz {
namespace {

struct Unwrapped {
  std::vector<std::uint8_t> stream;
  std::size_t faults = 0;
  bool operator==(const Unwrapped&) const = default;
};

Unwrapped unwrap_in_pieces(Input file, std::size_t piece_size, bool goes_on) {
  ts::Unwrapper unwrapper(goes_on);
  const auto& packets = unwrapper.demultiplexer.packets.emplace();
  Unwrapped result;
  // What kind of file it is may depend on how much of it the first piece has, so that is always the same.
  for (std::size_t at = 0, size = 1; size > 0; at += size) {
    size = std::min(at == 0 ? 1300 : piece_size, file.size() - at);
    const Input piece = unwrapper.unwrap(file.subspan(at, size));
    result.stream.insert(result.stream.end(), piece.begin(), piece.end());
  }
  result.faults = unwrapper.demultiplexer.faults.size();
  promise(unwrapper.is_transport_stream() || std::ranges::equal(result.stream, file), "other files pass unchanged");
  promise(!unwrapper.is_transport_stream() || !result.stream.empty() || result.faults > 0, "no stream is a fault");
  for (const ts::Packet& packet : packets) {
    for (const ts::Field& field : goes_on ? packet.fields() : std::vector<ts::Field>())
      promise(field.bit_offset / 8 - packet.offset < ts::kPacketSize, "a traced field lies in its packet");
  }
  return result;
}

}  // namespace

void transport(Input file) {
  const Unwrapped strict = unwrap_in_pieces(file, SIZE_MAX, false);
  promise(strict == unwrap_in_pieces(file, 61, false), "a slow pipe gives what a file does");
  const Unwrapped all = unwrap_in_pieces(file, 500, true);
  promise(all.stream.size() >= strict.stream.size() &&
              std::equal(strict.stream.begin(), strict.stream.end(), all.stream.begin()),
          "going on past a fault changes nothing before it");
}

}  // namespace tiny::fuzz
