// The plan of a CTU row: all that reconstruction needs, with every mode, motion vector and QP already derived.
#pragma once

#include "libdec/inter/inter_prediction.hpp"
#include "libdec/intra/constrained_intra.hpp"
#include "libdec/residual/residual.hpp"

namespace tiny {

/// The work for one transform block: intra prediction or CIIP if it has either, and then its residual if it has one.
struct TransformStep {
  enum class Prediction : std::uint8_t { Inter, Intra, Ciip };

  TransformBlock transform;
  Prediction prediction = Prediction::Inter;
  std::uint8_t qp = 0;  ///< The QP of the block's plane.
  std::uint8_t mode = kPlanar;
  std::int8_t weight = 0;  ///< `cfl_alpha` under CfL, or the weight of planar under CIIP.
  IntraFlags flags{};
  IntraNeighbours neighbours{};
};

constexpr TransformType transform_type_of(const TransformStep& step) {
  return transform_type_of(step.prediction == TransformStep::Prediction::Intra, step.transform);
}

/// The inter blocks are predicted first, since they read nothing of the current picture. The steps follow in order.
struct RowPlan {
  std::vector<InterBlock> inter_blocks;
  std::vector<TransformStep> steps;
  std::vector<Coefficient> coefficients;  ///< In step order; each step has `coefficient_count` of them.
  PerReference<int> rows_needed{};        ///< How many luma rows of each reference must be decoded first.

  void clear() {
    inter_blocks.clear();
    steps.clear();
    coefficients.clear();
    rows_needed = {};
  }
};

}  // namespace tiny
