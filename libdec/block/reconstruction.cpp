#include "libdec/block/reconstruction.hpp"

#include "libdec/intra/intra_prediction.hpp"

namespace tiny {

void predict_step(const PictureContext& picture, const TransformStep& step, Frame& frame) {
  const Square block = step.transform.block;
  const PlaneView to = frame.plane(step.transform.plane).at(block.x, block.y);
  IntraPredictor predictor(picture, frame, step.transform.plane, block, step.neighbours, step.flags);
  if (step.prediction == TransformStep::Prediction::Ciip) {
    SampleBuffer<kMaxTransformSize, kMaxTransformSize> planar;
    predictor.predict(kPlanar, planar.view(to.depth()));
    blend_block(planar.view(to.depth()), step.weight, {block.size(), block.size()}, to);
    return;
  }
  predictor.predict(step.mode, to);
  if (step.weight != 0) {  // Chroma from luma (CfL).
    const int shift = frame.format().shift(1);
    const ConstPlaneView luma = frame.plane(0).at(block.x << shift, block.y << shift);
    picture.kernels->add_cfl(luma, shift, block.log2, step.weight, to);
  }
}

void reconstruct(const PictureContext& picture, const RowPlan& plan, Rect row, Frame& frame, StageFrames* stages) {
  InterPredictor inter(picture);
  for (const InterBlock& block : plan.inter_blocks) inter.predict(block, frame);
  if (stages != nullptr) {
    copy_area(frame, stages->prediction, row);
    fill_with_grey(stages->residual, row);
  }

  ResidualAdder residual(*picture.kernels);
  std::span<const Coefficient> remaining = plan.coefficients;
  for (const TransformStep& step : plan.steps) {
    const TransformBlock& t = step.transform;
    const auto block_in = [&](Frame& f) { return f.plane(t.plane).at(t.block.x, t.block.y); };
    if (step.prediction != TransformStep::Prediction::Inter) {
      predict_step(picture, step, frame);
      if (stages != nullptr) copy_block(block_in(frame), block_in(stages->prediction), t.block.rect().size());
    }
    if (t.coefficient_count == 0) continue;
    const auto levels = remaining.first(t.coefficient_count);
    remaining = remaining.subspan(t.coefficient_count);
    const TransformType type = transform_type_of(step);
    residual.add(t, levels, step.qp, type, block_in(frame));
    if (stages != nullptr) residual.add(t, levels, step.qp, type, block_in(stages->residual));
  }
  if (stages != nullptr) copy_area(frame, stages->unfiltered, row);
}

}  // namespace tiny
