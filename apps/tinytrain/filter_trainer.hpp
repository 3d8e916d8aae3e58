// Trains the stored interpolation filters of tool 1, in the manner of k-means: each position of each picture picks the
// choice that suits it best, and each choice is then fitted to those that picked it.
#pragma once

#include <string>
#include <vector>

#include "apps/inspect/recorder.hpp"
#include "libenc/picture/filter_search.hpp"

namespace tiny {

class FilterTrainer {
 public:
  void add(const PictureRecord& picture, const Frame& source);

  /// The text of libdec/inter/trained_filters.inc.
  [[nodiscard]] std::string table() const;

 private:
  Toolbox tools_{EncoderSettings{}};
  std::vector<FilterStatistics> pictures_;
};

}  // namespace tiny
