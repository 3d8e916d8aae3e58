// The report's data for an inter block: merge and AMVP candidates, vectors, filters, and the conditions of BDOF.
#pragma once

#include <string_view>
#include <vector>

#include "apps/inspect/json_writer.hpp"
#include "apps/inspect/recorder.hpp"

namespace tiny::report {

class InterWriter {
 public:
  /// `without_flow` starts as a copy of the prediction. Blocks that used BDOF are predicted into it again without BDOF.
  InterWriter(JsonWriter& json, const PictureRecord& picture, Frame& without_flow)
      : json_(json), picture_(picture), context_(picture.context), without_flow_(without_flow) {}

  /// The fields of `Inter` in page/types.js.
  void write(const BlockRecord& block);
  /// The field "filters", which the blocks written so far point into.
  void write_filters();

 private:
  struct NamedFilter {
    std::string_view family;
    const Filter* filter;
    bool operator==(const NamedFilter&) const = default;
  };

  void write_part(const InterBlock& part);
  void write_passes(MotionVector mv, int filter_idx);
  void write_scaled_passes(const InterBlock& part, int list);
  void write_pass(std::string_view key, NamedFilter pass);
  void write_candidates(const BlockRecord& block, int list);
  void write_vector(const BlockMotion& model, int list);
  void write_flow(const BlockRecord& block);

  JsonWriter& json_;
  const PictureRecord& picture_;
  const PictureContext& context_;
  Frame& without_flow_;
  std::vector<NamedFilter> filters_;
};

}  // namespace tiny::report
