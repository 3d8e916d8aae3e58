// The samples of a picture at each stage, exactly. page/samples.js reads them back.
#pragma once

#include "apps/inspect/recorder.hpp"
#include "apps/report/chunk.hpp"

namespace tiny::report {

/// Writes five frames of three planes: final, unfiltered, prediction, `without_flow` and residual.
/// For the sake of deflate, each sample goes as its difference, modulo 256, from a guess at it.
void write_samples(Chunk& chunk, const PictureRecord& picture, const Frame& without_flow);

}  // namespace tiny::report
