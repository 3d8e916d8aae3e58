// Codes pictures: builds the header, runs the RDO search and the loop filters, and writes the NAL units.
#pragma once

#include <cstdint>
#include <vector>

#include "libenc/lookahead/gop_planner.hpp"
#include "libenc/picture/filter_search.hpp"
#include "libenc/picture/wavefront.hpp"
#include "libenc/settings/pins.hpp"

namespace tiny {

class PictureEncoder {
 public:
  PictureEncoder(const Toolbox& tools, ThreadPool& pool, const EncoderSettings& settings, const Pins& pins,
                 const SequenceHeader& sequence)
      : tools_(tools), pool_(pool), settings_(settings), pins_(pins), sequence_(sequence) {}

  /// Codes the next pictures in coding order, in parallel, so none may refer to another. Sets their `reconstruction`,
  /// and returns the NAL units of each.
  std::vector<std::vector<std::uint8_t>> encode(const PictureWindow& window, std::span<SourcePicture* const> pictures);
  /// Undoes the latest `encode`, so that its pictures can be coded again at another QP.
  void take_back() { filter_memory_ = memory_before_; }

 private:
  void choose_header(const PictureWindow& window, PictureWork& work) const;
  void choose_qps(PictureWork& work) const;
  void find_references(const PictureWindow& window, PictureWork& work) const;
  [[nodiscard]] bool switches_filters(const PictureWork& work) const;
  [[nodiscard]] FilterStatistics first_pass(PictureWork& work) const;
  void switch_filters(PictureWork& work, const FilterStatistics& statistics);
  [[nodiscard]] std::vector<SliceHeader> even_slices(const PictureHeader& header) const;
  std::vector<std::uint8_t> code_blocks(PictureWork& work) const;
  void filter(PictureWork& work, std::span<const SliceHeader> slices, std::span<CodedCtu> ctus,
              DecodedPicture& output) const;

  const Toolbox& tools_;
  ThreadPool& pool_;
  const EncoderSettings& settings_;
  const Pins& pins_;
  const SequenceHeader& sequence_;
  std::shared_ptr<const PictureFilters> fixed_ = fixed_filters(sequence_.filters);
  FilterMemory filter_memory_;
  FilterMemory memory_before_;
  PicturePool pictures_;
};

}  // namespace tiny
