// The report's data for an intra block: its list of most probable modes (MPM), and its reference samples.
#pragma once

#include "apps/inspect/json_writer.hpp"
#include "apps/inspect/recorder.hpp"

namespace tiny::report {

/// The fields of `Intra` in page/types.js.
void write_intra(JsonWriter& json, const PictureContext& picture, const BlockRecord& block);

/// The field "edge": a step's reference samples, as runs of equal availability, with any substituted values.
void write_edge(JsonWriter& json, const PictureRecord& picture, const StepRecord& step);

}  // namespace tiny::report
