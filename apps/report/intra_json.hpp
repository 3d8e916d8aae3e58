// Why an intra block looks as it does: its list of most probable modes, and its reference samples.
#pragma once

#include "apps/inspect/json_writer.hpp"
#include "apps/inspect/recorder.hpp"

namespace tiny::report {

/// The fields of `Intra` in page/types.js.
void write_intra(JsonWriter& json, const BlockRecord& block);

/// The slice of each coding tree unit, in raster order; -1 where it is lost.
std::vector<int> slices_by_ctu(const PictureRecord& picture);

/// Writes the field "edge": the reference samples of a step, in runs of one state, with the values of the filled ones.
class EdgeWriter {
 public:
  explicit EdgeWriter(const PictureRecord& picture) : picture_(picture), slices_(slices_by_ctu(picture)) {}
  void write(JsonWriter& json, const TransformStep& step) const;

 private:
  [[nodiscard]] std::string_view state_of(const TransformStep& step, int i) const;

  const PictureRecord& picture_;
  std::vector<int> slices_;
};

}  // namespace tiny::report
