// tinyenc's job: from the input video, through the encoder, to the stream and the reconstruction.
#pragma once

#include "apps/common/command_line/program.hpp"
#include "apps/tinyenc/options.hpp"

namespace tiny {

/// Throws `Failure`. If the input is at fault, the whole pictures before the fault have been coded by then.
void encode(const EncodeOptions& options, Outcome& outcome);

}  // namespace tiny
