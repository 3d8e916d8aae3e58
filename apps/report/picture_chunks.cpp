#include "apps/report/picture_chunks.hpp"

#include "apps/inspect/block_json.hpp"
#include "apps/report/inter_json.hpp"
#include "apps/report/intra_json.hpp"
#include "apps/report/samples.hpp"
#include "libdec/intra/intra_prediction.hpp"
#include "libdec/residual/residual.hpp"
#include "syntax/slice_header.hpp"

namespace tiny::report {
namespace {

/// What the page needs of the headers, and of the format's own tables.
void write_rules(JsonWriter& json, const PictureContext& context) {
  const SequenceHeader& sequence = context.sequence;
  json.key("rules").open('{').field("fullRange", sequence.full_range).field("matrix", sequence.matrix_coefficients);
  json.field("depth", sequence.samples.depth).field("planes", sequence.samples.planes());
  json.field("chromaShift", sequence.samples.shift(1));
  json.field("qpDepthOffset", qp_depth_offset(sequence.samples.depth)).field("lossless", context.header.lossless);
  json.field("flowSide", sequence.bdof.max_size).list("flowWaivers", sequence.bdof.waivers);
  json.field("mpm", word(sequence.mpm_rule)).field("mpmMiss", word(sequence.mpm_miss_rule));
  json.field("substitution", word(sequence.substitution_rule)).field("dc", word(sequence.dc_rule));
  json.field("flowArea", sequence.bdof.min_area).field("flowExit", word(sequence.bdof.exit_rule));
  json.field("flowLower", sequence.bdof.exit_threshold).field("flowUpper", sequence.bdof.upper_threshold);
  json.list("flowConditions", std::span(kWords<BdofVerdict>).first(BdofFailures().size()));
  json.key("slopes").open('[');
  for (int mode = 0; mode < kIntraModes; ++mode) json.value(mode < kFirstDirection ? 0 : slope_of(mode));
  json.close(']').close('}');
}

/// The slice of each coding tree unit, in raster order; -1 where it is lost.
std::vector<int> slices_by_ctu(const PictureRecord& picture) {
  const Size ctus = ctu_grid(picture.context.sequence, picture.context.header.size);
  const int side = picture.context.sequence.ctu_size();
  std::vector<int> slices(static_cast<std::size_t>(ctus.w) * ctus.h, -1);
  for (const BlockRecord& block : picture.blocks)
    slices[block.area.y / side * ctus.w + block.area.x / side] = block.slice;
  return slices;
}

/// A cell of the grid is one area. A run has one for each of its rows.
void write_slices(JsonWriter& json, const PictureRecord& picture) {
  const PictureContext& context = picture.context;
  const auto write = [&, side = context.sequence.ctu_size()](int slice, Rect ctus) {
    write_area(json.open('{').field("slice", slice),
               cut_to({ctus.x * side, ctus.y * side, ctus.w * side, ctus.h * side}, context.header.size));
    json.close('}');
  };
  json.key("slices").open('[');
  if (context.sequence.slice_layout == SliceLayout::Grid) {
    for (SliceHeader slice; slice.index < context.header.slice_count(); ++slice.index)
      write(slice.index, SliceShape({context.sequence, context.header, slice}).box);
  } else {
    const std::vector<int> slices = slices_by_ctu(picture);
    const int columns = ctu_grid(context.sequence, context.header.size).w;
    for (int first = 0, end = 1; first < std::ssize(slices); first = end++) {
      while (end % columns != 0 && slices[end] == slices[first]) ++end;
      if (slices[first] >= 0) write(slices[first], {first % columns, first / columns, end - first, 1});
    }
  }
  json.close(']');
}

void write_blocks(JsonWriter& json, const PictureRecord& picture, Frame& without_flow) {
  InterWriter inter(json, picture, without_flow);
  json.key("blocks").open('[');
  for (const BlockRecord& record : picture.blocks) {
    write_area(json.open('{'), record.area);
    json.field("ordinal", record.ordinal).field("slice", record.slice).field("qp", record.qp);
    json.field("partition", word(record.unit.partition));
    if (record.unit.kind == CuMode::Intra) {
      write_intra(json.key("intra").open('{'), picture.context, record);
    } else {
      json.key("inter").open('{');
      inter.write(record);
    }
    json.close('}').close('}');
  }
  json.close(']');
  inter.write_filters();
}

/// The levels as they were sent are in the syntax tree. This has what the decoder made of each that is not zero.
void write_residual(JsonWriter& json, const PictureContext& picture, const TransformStep& step,
                    std::span<const Coefficient> coefficients) {
  const TransformBlock& t = step.transform;
  const bool dst = transform_type_of(step) == TransformType::Dst;
  json.key("residual").open('{').field("basis", t.transform_skip ? "none" : dst ? "DST" : "DCT");
  json.field("qp", step.qp).field("step", quantiser_step(step.qp)).key("values").open('[');
  for (const Coefficient& c : coefficients)
    json.value(scaled_coefficient(t, c.level, step.qp, picture.sequence.samples.depth));
  json.close(']');
  if (t.dependent) {
    json.key("halfSteps").open('[');
    for (const Coefficient& c : coefficients) json.value(c.level);
    json.close(']');
  }
  json.close('}');
}

/// Writes the transform steps that have intra prediction or a residual.
void write_steps(JsonWriter& json, const PictureRecord& picture) {
  std::span<const Coefficient> remaining = picture.coefficients;
  json.key("steps").open('[');
  for (const StepRecord& step : picture.steps) {
    const TransformBlock& t = step.transform;
    const bool predicts = step.prediction != TransformStep::Prediction::Inter;
    if (!predicts && t.coefficient_count == 0) continue;
    json.open('{').field("plane", t.plane).field("x", t.block.x).field("y", t.block.y).field("size", t.block.size());
    if (t.coefficient_count > 0) {
      write_residual(json, picture.context, step, remaining.first(t.coefficient_count));
      remaining = remaining.subspan(t.coefficient_count);
    }
    if (predicts) {
      json.key("intra").open('{').field("mode", step.mode).field("weight", step.weight);
      json.field("ciip", step.prediction == TransformStep::Prediction::Ciip);
      json.field("smoothed", wants_smoothing(t.plane, t.block.log2, step.mode));
      json.field("selectiveDc", step.flags.selective_dc);
      write_edge(json, picture, step);
      json.close('}');
    }
    json.close('}');
  }
  json.close(']');
}

}  // namespace

void write_picture_chunks(OutputFile& output, const std::string& prefix, const PictureRecord& picture) {
  const Size size = picture.context.header.size;
  Frame without_flow(size, picture.context.sequence.samples);
  copy_area(picture.picture->stages->prediction, without_flow, {0, 0, size.w, size.h});

  JsonWriter json;
  write_rules(json.open('{'), picture.context);
  write_slices(json, picture);
  write_blocks(json, picture, without_flow);
  write_steps(json, picture);
  Chunk record;
  json.close('}').move_to(record);
  record.move_to(output, prefix + "-record");

  Chunk samples(Texture::Noisy);
  write_samples(samples, picture, without_flow);
  samples.move_to(output, prefix + "-samples");
}

}  // namespace tiny::report
