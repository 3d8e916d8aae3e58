// Walks through a stream in bounded memory and reports what it finds to a sink. Every tool that explains a stream is a
// sink. The data comes from the decoder itself, so a view cannot disagree with the decoding.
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
  bool stages = false;   ///< Keep the prediction, residual and unfiltered frames in the records.
  /// The sink gets the units of these pictures and their sequence headers, and every fault that the decoder meets. The
  /// walk keeps no copy of the range, so the sink may still change its count in `first_sequence`.
  PictureRange range{};
  tinydec::Settings decoder = program_settings();  ///< Without `conceal`, the first fault ends the walk.
  /// Where the sink writes. It is flushed whenever the input blocks, and the walk ends once it is abandoned.
  OutputFile* output = nullptr;
};

struct WalkResult {
  std::int64_t faults = 0;
  std::int64_t pictures = 0;     ///< In display order up to where the walk ended, skipped ones included.
  std::uint64_t bytes_left = 0;  ///< Read from the input, but after the last unit that the walk came to.
};

/// The first form also logs the faults.
WalkResult walk(StreamInput& input, const WalkSettings& settings, Sink& sink);
WalkResult walk(std::span<const std::uint8_t> stream, const WalkSettings& settings, Sink& sink);

}  // namespace tiny
