// The plan of a row of coding tree units: all that reconstruction needs, with every mode, vector and QP derived.
#pragma once

#include <cstdint>
#include <vector>

#include "libdec/inter/inter_prediction.hpp"
#include "libdec/intra/constrained_intra.hpp"
#include "libdec/residual/residual.hpp"

namespace tiny {

/// One square of one plane: predict it from its neighbours if need be, then add its residual if it has one.
struct TransformStep {
  enum class Prediction : std::uint8_t { Inter, Intra, Ciip };

  TransformBlock transform;
  Prediction prediction = Prediction::Inter;
  std::uint8_t qp = 0;  ///< That of its plane.
  std::uint8_t mode = kPlanar;
  std::int8_t weight = 0;  ///< `cfl_alpha`, or under ciip the share of planar.
  IntraFlags flags{};
  IntraNeighbours neighbours{};
};

constexpr TransformType transform_type_of(const TransformStep& step) {
  return transform_type_of(step.prediction == TransformStep::Prediction::Intra, step.transform);
}

/// The inter blocks are predicted first, since they need nothing of this picture. The steps follow in order.
struct RowPlan {
  std::vector<InterBlock> inter_blocks;
  std::vector<TransformStep> steps;
  std::vector<Coefficient> coefficients;  ///< Each step owns the next few.
  PerReference<int> rows_needed{};        ///< Of each reference, in luma rows from the top.

  void clear() {
    inter_blocks.clear();
    steps.clear();
    coefficients.clear();
    rows_needed = {};
  }
};

}  // namespace tiny
