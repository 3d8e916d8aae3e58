// Streams in memory, as values that tests can take apart, decode and compare.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tinydec/decoder.hpp"

namespace tiny {

using Bytes = std::vector<std::uint8_t>;

inline const tinydec::Settings kConceal{.threads = 1, .conceal = true, .any_format = true};

struct Decoded {
  std::vector<Bytes> pictures;  ///< As raw YUV.
  std::vector<std::string> errors;
  bool operator==(const Decoded&) const = default;
};

/// Sends the stream to the public decoder in pieces of `piece` bytes.
Decoded decoded(std::span<const std::uint8_t> stream, const tinydec::Settings& settings, std::size_t piece = SIZE_MAX,
                std::int64_t first_picture = 0);

struct LooseUnit {
  int type = 0;
  Bytes payload;
};

/// The units up to the first fault in the framing. Their CRCs are not checked.
std::vector<LooseUnit> units_of(std::span<const std::uint8_t> stream);
Bytes stream_of(std::span<const LooseUnit> units);

/// The text that `tinyasm -d` writes.
std::string disassembled(std::span<const std::uint8_t> stream,
                         const tinydec::Settings& settings = {.any_format = true});

}  // namespace tiny
