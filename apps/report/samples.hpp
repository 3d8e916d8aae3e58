// The samples of a picture at each stage, exactly. page/samples.js reads them back.
#pragma once

#include "apps/inspect/recorder.hpp"
#include "apps/report/chunk.hpp"

namespace tiny::report {

/// Writes five frames: final, unfiltered, prediction, `without_flow` and residual.
/// For the sake of deflate, each sample goes as its difference, from a guess at it: modulo 256, or at 10 bits in
/// two bytes, the low one first.
void write_samples(Chunk& chunk, const PictureRecord& picture, const Frame& without_flow);

}  // namespace tiny::report
