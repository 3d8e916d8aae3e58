// Counts how often each rule of the format has acted. A header that names a rule does not show that it mattered.
#pragma once

#include <map>
#include <string>

#include "apps/inspect/recorder.hpp"

namespace tiny {

class RuleCounts {
 public:
  /// Lists every rule of this format version, with a count of 0.
  void list(int format_version);
  void add(const PictureRecord& picture);

  /// By names such as "filter_position.a" (docs/testing.md).
  std::map<std::string, std::int64_t> counts;

 private:
  void add_intra(const PictureContext& picture, const BlockRecord& block);
  void add_inter(const PictureContext& picture, const BlockRecord& block);
  void add_fetch(const PictureContext& picture, const InterBlock& part, int list);
  void add_step(const PictureContext& picture, const TransformStep& step);
  void count(std::string_view rule, std::string_view which) { ++counts[std::string(rule).append(".").append(which)]; }
};

}  // namespace tiny
