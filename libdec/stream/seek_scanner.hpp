// The seek scanner finds out whether a whole coded video sequence (CVS) lies before the wanted picture. It reads only
// NAL unit framing and the start of each header. It neither parses slice data nor checks the CRCs of slices.
#pragma once

#include "bitstream/unit.hpp"

namespace tiny {

class SeekScanner {
 public:
  enum class Verdict { NeedsBytes, PassOver, Decode };

  /// `start` is the first byte after the sequence header, and `wanted` is the POC of the wanted picture.
  SeekScanner(std::uint64_t start, std::int64_t wanted) : end_(start), wanted_(wanted) {}

  /// Resumes the scan. If the pictures of the CVS cannot be counted for certain, the verdict is `Decode`.
  Verdict look(const NalUnitSplitter& splitter);

  /// After `PassOver`: where the CVS ends, and how many pictures it has.
  [[nodiscard]] std::uint64_t end() const { return end_; }
  [[nodiscard]] std::int64_t pictures() const { return pictures_; }

 private:
  bool count(const NalUnit& unit);

  std::uint64_t end_;
  std::int64_t wanted_;
  std::int64_t pictures_ = 0;
  int highest_poc_ = -1;
  int latest_poc_ = -1;
};

}  // namespace tiny
