// Stores a picture's samples at each decoding stage, losslessly. page/samples.js reads them back.
#pragma once

#include "apps/inspect/recorder.hpp"
#include "apps/report/chunk.hpp"

namespace tiny::report {

/// Writes five frames: final, unfiltered, prediction, `without_flow` and residual. To help deflate, each sample is
/// stored as its difference from a prediction: modulo 256, or at 10 bits in two bytes, the low one first.
void write_samples(Chunk& chunk, const PictureRecord& picture, const Frame& without_flow);

}  // namespace tiny::report
