// For seeking: looks ahead through a key period by its framing and the start of each picture header, to find whether
// all of it lies before the wanted picture. Slices are not read, and their CRCs are not checked.
#pragma once

#include <cstdint>

#include "bitstream/unit.hpp"

namespace tiny {

class SeekScanner {
 public:
  enum class Verdict { NeedsBytes, PassOver, Decode };

  /// `start` is the byte after the sequence header, and `wanted` a display order.
  SeekScanner(std::uint64_t start, std::int64_t wanted) : end_(start), wanted_(wanted) {}

  /// Goes on from where it last stopped. A period whose pictures cannot be counted for certain is left to the decoder.
  Verdict look(const NalUnitSplitter& splitter);

  /// After `PassOver`: where the period ends, and how many pictures it has.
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
