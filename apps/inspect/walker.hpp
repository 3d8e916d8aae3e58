// Walks through a stream in flat memory and tells a sink what it finds. Every tool that explains a stream is a sink.
// All of it comes from the decoder itself, so a view cannot disagree with the decoding.
#pragma once

#include <cstdint>
#include <span>

#include "apps/common/command_line/picture_range.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/files/stream_input.hpp"
#include "apps/inspect/sink.hpp"

namespace tiny {

struct WalkSettings {
  Depth depth = Depth::Blocks;
  bool records = false;  ///< Decode the pictures too, and call `Sink::picture`. Not at `Depth::Headers`.
  bool stages = false;   ///< Let the records hold the stage frames.
  /// The sink hears of these pictures' units and of their sequence headers only, but of all faults that the decoder
  /// meets. The walk keeps no copy, so the count may still be changed when the sink hears of the first sequence header.
  PictureRange range{};
  tinydec::Settings decoder = program_settings();  ///< Without `conceal`, the first fault ends the walk.
  /// Where the sink writes. It is flushed while a pipe keeps us waiting, and the walk ends once it is abandoned.
  OutputFile* output = nullptr;
};

struct WalkResult {
  std::int64_t faults = 0;
  std::int64_t pictures = 0;     ///< In display order up to where the walk ended, skipped ones included.
  std::uint64_t bytes_left = 0;  ///< Read from the input, but after the last unit that the walk came to.
};

/// This one logs the faults.
WalkResult walk(StreamInput& input, const WalkSettings& settings, Sink& sink);
WalkResult walk(std::span<const std::uint8_t> stream, const WalkSettings& settings, Sink& sink);

}  // namespace tiny
