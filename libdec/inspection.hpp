// What the decoder derived for a picture, kept on request for --blocks, --stats and --report.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "libdec/block/plan.hpp"
#include "libdec/inter/bdof.hpp"
#include "libdec/inter/merge.hpp"
#include "libdec/intra/mpm.hpp"

namespace tiny {

/// One prediction block.
struct BlockRecord {
  int slice = 0;
  Rect area;
  CodingUnit unit;  ///< The syntax of its coding unit, in which it is block `index`.
  int index = 0;
  int qp = 0;

  // Of an intra block.
  int mode = kDc;
  MpmDerivation mpm{};

  // Of an inter block.
  BlockMotion motion{};              ///< With its own filter index; see `filter_used` and `filter_stored`.
  std::vector<InterBlock> areas{};   ///< More than one under affine and sbtmvp.
  std::vector<Motion> candidates{};  ///< The whole merge list, or affine merge list, if it used one.
  BdofFailures bdof{};
  /// How the merge list was built, or else the predictors of each reference list.
  std::array<CandidateLog, 2> candidate_logs{};
};

/// The stages of the pipeline before the final picture.
struct StageFrames {
  explicit StageFrames(Size size) : prediction(size), residual(size), unfiltered(size) {}

  Frame prediction;
  Frame residual;  ///< Offset by 128, and clipped.
  Frame unfiltered;
};

struct PictureRecord {
  std::int64_t number = 0;  ///< In display order across the stream. A reference's is this less its `delta`.
  PictureContext context;
  std::vector<BlockRecord> blocks;   ///< Row by row of the picture; a stable sort by slice gives stream order.
  std::vector<TransformStep> steps;  ///< In the same order. Inter blocks without coefficients are among them.
  std::vector<Coefficient> coefficients;
  std::shared_ptr<const DecodedPicture> picture;
  std::shared_ptr<const StageFrames> stages;  ///< If they were asked for.
};

}  // namespace tiny
