// Codes one picture: header, search, loop filters, and its units.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "libenc/lookahead/structure.hpp"
#include "libenc/picture/filter_search.hpp"
#include "libenc/picture/wavefront.hpp"
#include "libenc/pins.hpp"

namespace tiny {

class PictureEncoder {
 public:
  PictureEncoder(const Toolbox& tools, ThreadPool& pool, const EncoderSettings& settings, const Pins& pins,
                 const SequenceHeader& sequence)
      : tools_(tools), pool_(pool), settings_(settings), pins_(pins), sequence_(sequence) {}

  /// Pictures come in coding order. `source` is what to code, at the coded size. Sets `picture.reconstruction`.
  std::vector<std::uint8_t> encode(const PictureWindow& window, SourcePicture& picture, const Frame& source);

 private:
  void choose_header(const PictureWindow& window, PictureWork& work);
  void choose_qps(PictureWork& work) const;
  void find_references(const PictureWindow& window, PictureWork& work) const;
  void remember_filter_statistics(const PictureWork& work);
  void filter(PictureWork& work, std::span<const SliceHeader> slices, std::span<CodedCtu> ctus, StoredPicture& output);

  const Toolbox& tools_;
  ThreadPool& pool_;
  const EncoderSettings& settings_;
  const Pins& pins_;
  const SequenceHeader& sequence_;
  PositionFilters latest_filters_;
  std::map<int, FilterStatistics> filter_statistics_;  ///< By layer.
  PicturePool pictures_;
};

}  // namespace tiny
