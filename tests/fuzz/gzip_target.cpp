// The gzip reader on any bytes, and on what the writer makes of them.
#include <array>

#include "apps/common/failure.hpp"
#include "apps/common/files/gzip.hpp"
#include "tests/apps/common/trickle.hpp"
#include "tests/fuzz/targets.hpp"

namespace tiny::fuzz {
namespace {

/// Deflate can expand a thousandfold, which would only cost time.
constexpr std::size_t kMostUnpacked = 1 << 16;

struct Unpacked {
  std::string bytes;
  bool refused = false;
  bool operator==(const Unpacked&) const = default;
};

Unpacked unpack(ByteSource&& packed, std::size_t piece_size) {
  Unpacked result;
  std::vector<std::uint8_t> piece(piece_size);
  try {
    GzipReader reader(packed, "input");
    while (const std::size_t count = reader.read_some(piece)) {
      result.bytes += as_text(std::span(piece).first(count));
      if (result.bytes.size() >= kMostUnpacked) return {result.bytes.substr(0, kMostUnpacked)};
    }
  } catch (const Failure&) {
    result.refused = true;
  }
  return result;
}

}  // namespace

void gzip(Input file) {
  promise(unpack(MemorySource(file), 4096) == unpack(Trickle(as_text(file)), 61), "a slow pipe unpacks as a file does");

  std::string packed;
  GzipWriter writer([&](Input bytes) { packed += as_text(bytes); });
  const Input half = file.first(file.size() / 2);
  writer.write(half);
  const auto ending = writer.flush();
  promise(unpack(MemorySource(packed + std::string(as_text(ending))), 7) == Unpacked{std::string(as_text(half))},
          "a file is valid after each flush");
  writer.write(file.subspan(half.size()));
  writer.finish();
  promise(unpack(MemorySource(packed), 4096) == Unpacked{std::string(as_text(file))}, "what is packed unpacks again");
}

}  // namespace tiny::fuzz
