// The assembler: turns text into a stream (docs/assembler.md).
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "apps/common/files/byte_source.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

struct AssemblerSettings {
  bool checked = true;  ///< Whether to refuse what a decoder would refuse.
  /// This limit applies even if `checked` is off, since the time taken grows with it times the length of the text.
  std::int64_t max_pixels = tinydec::Settings().max_pixels;
};

/// Hands each unit to `emit` as soon as it is complete, for as long as that returns true.
/// Throws `Failure`, with line and column, at a fault in the text.
void assemble(ByteSource& text, const AssemblerSettings& settings,
              const std::function<bool(std::span<const std::uint8_t>)>& emit);

/// The same, in memory.
std::vector<std::uint8_t> assemble(std::string_view text, const AssemblerSettings& settings = {});

}  // namespace tiny
