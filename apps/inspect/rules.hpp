// Counts how often each rule of the format has acted, for test coverage. A header that enables a rule does not show it.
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

  std::map<std::string, std::int64_t> counts;  ///< By names such as "filter_position.a".

 private:
  void add_intra(const PictureContext& picture, const BlockRecord& block);
  void add_inter(const PictureContext& picture, const BlockRecord& block);
  void add_fetch(const PictureContext& picture, const InterBlock& part, int list);
  void add_step(const PictureContext& picture, const TransformStep& step);
  static std::string key_of(std::string_view rule, std::string_view which) {
    return (std::string(rule) + '.').append(which);
  }
  void count(std::string_view rule, std::string_view which) { ++counts[key_of(rule, which)]; }
};

}  // namespace tiny
