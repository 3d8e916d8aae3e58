// Codes pictures: header, search, loop filters, and their units.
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

  /// Whether a picture needs something of one that comes before it in coding order.
  [[nodiscard]] bool must_follow(const SourcePicture& picture, const SourcePicture& earlier) const;
  /// Takes the next pictures in coding order, of which none must follow another. Sets their `reconstruction`, and
  /// returns the units of each.
  std::vector<std::vector<std::uint8_t>> encode(const PictureWindow& window, std::span<SourcePicture* const> pictures);

 private:
  void choose_header(const PictureWindow& window, PictureWork& work);
  void choose_qps(PictureWork& work) const;
  void find_references(const PictureWindow& window, PictureWork& work) const;
  [[nodiscard]] bool learns_filters_from(const SourcePicture& picture) const;
  void remember_filter_statistics(const PictureWork& work);
  [[nodiscard]] std::vector<SliceHeader> even_slices(const PictureHeader& header) const;
  std::vector<std::uint8_t> code_blocks(PictureWork& work) const;
  void filter(PictureWork& work, std::span<const SliceHeader> slices, std::span<CodedCtu> ctus,
              DecodedPicture& output) const;

  const Toolbox& tools_;
  ThreadPool& pool_;
  const EncoderSettings& settings_;
  const Pins& pins_;
  const SequenceHeader& sequence_;
  FilterMemory filter_memory_;
  std::map<int, FilterStatistics> filter_statistics_;  ///< By layer.
  PicturePool pictures_;
};

}  // namespace tiny
