// Stream copies: with simulated slice loss, into MPEG-TS, or out of it. Each function closes its output.
#pragma once

#include "apps/common/files/output_file.hpp"
#include "apps/common/files/stream_input.hpp"

namespace tiny {

/// Each slice is lost independently, with a probability of `percent`. Headers always arrive.
void copy_with_losses(StreamInput& input, double percent, std::uint64_t seed, OutputFile& output);
void copy_to_transport_stream(const std::string& path, OutputFile& output);
void copy_from_transport_stream(StreamInput& input, OutputFile& output);

}  // namespace tiny
