// The first stage of decoding: from units to whole pictures that are ready to decode. It reads the headers, keeps the
// picture buffer, and collects each picture's slices (specification: Units; Picture order and references).
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "libdec/inter/switched_filters.hpp"
#include "libdec/stream/period_scout.hpp"
#include "libdec/stream/picture_buffer.hpp"
#include "libdec/stream/picture_job.hpp"
#include "libdec/stream/public_types.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

/// One thing for the decoder to do, in stream order: report an error, decode a picture, show some pictures.
struct Duty {
  std::optional<tinydec::Error> error{};
  std::optional<PictureTask> task{};
  std::int64_t number = -1;  ///< Of the task's picture.
  std::int64_t passed_over = 0;
  std::vector<HeldPicture> due{};
  tinydec::VideoFormat format{};
};

class PictureAssembler {
 public:
  PictureAssembler(const tinydec::Settings& settings, const Kernels& kernels, Observer* observer);

  void append(std::span<const std::uint8_t> bytes) { splitter_.append(bytes); }
  void end_input() { splitter_.end_input(); }

  /// From the next sequence header on, periods that lie wholly before this picture yield no tasks.
  void pass_over_periods_before(std::int64_t picture) { first_wanted_ = picture; }

  /// Nothing means that more bytes are needed, or that all is `done`.
  std::optional<Duty> next();
  /// For when no more bytes are at hand. Returns whether `next` can now go on, past a unit that claims a false length.
  bool stop_waiting() {
    return settings_.conceal && !done_ && tiny::stop_waiting(splitter_, unit_limits(latest_size_));
  }
  [[nodiscard]] bool done() const { return done_ && duties_.empty(); }
  [[nodiscard]] const UnitSplitter& splitter() const { return splitter_; }
  [[nodiscard]] const std::optional<tinydec::VideoFormat>& first_format() const { return first_format_; }

 private:
  bool scout_ahead();
  bool take_unit();
  std::optional<std::int64_t> take(const Unit& unit);
  void take_sequence(const Unit& unit);
  std::int64_t take_picture(const Unit& unit);
  void take_slice(const Unit& unit);
  void close_picture(std::uint64_t offset);
  void close_period(std::uint64_t offset, const SequenceHeader& next = {});
  void check_format(const SequenceHeader& header, const Unit& unit) const;
  void check_area(Size size, const Unit& unit, const char* element) const;
  void report(const StreamError& error, std::int64_t picture);
  void post(Duty duty);
  [[nodiscard]] std::int64_t open_number() const;

  tinydec::Settings settings_;
  const Kernels& kernels_;
  Observer* observer_;
  UnitSplitter splitter_;
  std::deque<Duty> duties_;
  bool done_ = false;
  bool damaged_ = false;
  bool joining_ = false;  ///< The sequence header was a repeat, so the period is under way.

  std::int64_t first_wanted_ = 0;
  std::optional<PeriodScout> scout_;

  std::optional<tinydec::VideoFormat> first_format_;
  std::optional<SequenceHeader> sequence_;
  FilterMemory filter_memory_;
  std::shared_ptr<const PictureFilters> fixed_filters_;  ///< Of this sequence, once a picture has needed them.
  PictureBuffer buffer_;
  PicturePool pool_;
  std::optional<PictureTask> open_;  ///< The picture whose slices are coming in.
  std::optional<PictureHash> hash_;
  int next_place_ = 0;  ///< As `SlicePlace` counts.
  std::uint64_t slice_bytes_ = 0;
  Size latest_size_{kMaxPictureSide, kMaxCtuSize};
  int latest_order_ = -1;
  std::vector<std::uint8_t> latest_header_;
};

}  // namespace tiny
