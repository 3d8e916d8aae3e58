// Cuts a stream into access units, each the units of one picture. GStreamer calls these frames.
#pragma once

#include <deque>
#include <optional>

#include "syntax/unit_syntax.hpp"

namespace tiny::gst {

struct AccessUnit {
  std::uint64_t size = 0;
  std::optional<SequenceHeader> sequence;  ///< If decoding can start here.
  bool joins_midway = false;               ///< That header is a repeat, so no key picture follows.
  std::optional<int> poc;                  ///< If it has an intact picture header.
  int headless_pictures = 0;               ///< Further pictures, of which only slices have arrived.
};

/// The header in an intact sequence unit, or in a unit that repeats it.
std::optional<SequenceHeader> sequence_in(const NalUnit& unit);

/// Damaged bytes stay in the access units, for the decoder to report.
class AccessUnitCutter {
 public:
  /// On a `live` link, a damaged length must not hold up the units behind it.
  explicit AccessUnitCutter(bool live) : live_(live) {}

  /// `bytes` start where the last access unit that was returned ends. Returns the next, if it lies wholly in them.
  std::optional<AccessUnit> cut(std::span<const std::uint8_t> bytes, bool at_end);

  /// Whether some picture has come before one that is shown earlier, as far as the headers so far tell.
  [[nodiscard]] bool reorders() const { return reorders_; }

 private:
  std::optional<NalUnit> next_intact_unit();
  void add(const NalUnit& unit);
  void close_at(std::uint64_t offset);

  bool live_;
  NalUnitSplitter splitter_;
  std::deque<AccessUnit> ready_;
  std::uint64_t returned_to_ = 0;
  AccessUnit open_;
  std::uint64_t open_start_ = 0;
  bool has_sequence_ = false;
  bool reorders_ = false;
  int latest_poc_ = -1;
  int latest_tag_ = -1;
};

}  // namespace tiny::gst
