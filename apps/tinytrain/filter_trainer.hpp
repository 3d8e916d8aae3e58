// Trains the stored switched interpolation filters by k-means: each sub-sample position of each picture picks the
// filter that suits it best, and each filter is then refitted to the positions that picked it.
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
