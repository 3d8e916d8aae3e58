// Why an intra block looks as it does: its list of most probable modes, and its reference samples.
#pragma once

#include "apps/inspect/json_writer.hpp"
#include "apps/inspect/recorder.hpp"

namespace tiny::report {

/// The fields of `Intra` in page/types.js.
void write_intra(JsonWriter& json, const PictureContext& picture, const BlockRecord& block);

/// The field "edge": the reference samples of a step, in runs of one state, with the values of the filled ones.
void write_edge(JsonWriter& json, const PictureRecord& picture, const StepRecord& step);

}  // namespace tiny::report
