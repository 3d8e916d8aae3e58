// The first stage of decoding turns NAL units into whole coded pictures. It reads the headers, manages the decoded
// picture buffer (DPB), and collects each picture's slices (specification: Units; Picture order and references).
#pragma once

#include <deque>

#include "libdec/inter/switched_filters.hpp"
#include "libdec/stream/dpb.hpp"
#include "libdec/stream/picture_job.hpp"
#include "libdec/stream/public_types.hpp"
#include "libdec/stream/seek_scanner.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

/// One thing for the decoder to do, in stream order: report an error, decode a picture, or output some pictures.
struct Task {
  std::optional<tinydec::Error> error{};
  std::optional<CodedPicture> picture{};
  std::int64_t number = -1;       ///< The number of `picture`.
  std::int64_t passed_over = 0;   ///< How many pictures a seek has skipped.
  std::vector<DpbPicture> due{};  ///< The pictures to output.
  tinydec::VideoFormat format{};
};

template <typename T>
std::optional<T> take_front(std::deque<T>& queue) {
  if (queue.empty()) return std::nullopt;
  std::optional<T> front = std::move(queue.front());
  queue.pop_front();
  return front;
}

class PictureAssembler {
 public:
  PictureAssembler(const tinydec::Settings& settings, const Kernels& kernels, Observer* observer);

  void append(std::span<const std::uint8_t> bytes) { splitter_.append(bytes); }
  void end_input() { splitter_.end_input(); }

  /// From the next sequence header on, coded video sequences that lie wholly before this picture yield no tasks.
  void pass_over_sequences_before(std::int64_t picture) { first_wanted_ = picture; }

  /// The next task. Returns nothing if more bytes are needed, or if the assembler is `done`.
  std::optional<Task> next();
  /// Call this when no more bytes are at hand. Returns whether `next` can go on, past a NAL unit with a false length.
  bool stop_waiting() {
    return settings_.conceal && !done_ && tiny::stop_waiting(splitter_, unit_limits(latest_size_));
  }
  [[nodiscard]] bool done() const { return done_ && tasks_.empty(); }
  [[nodiscard]] const NalUnitSplitter& splitter() const { return splitter_; }
  [[nodiscard]] const std::optional<tinydec::VideoFormat>& first_format() const { return first_format_; }

 private:
  bool scan_ahead();
  bool take_unit();
  bool close_what_ends_at(const NalUnit& unit);
  void take(const NalUnit& unit);
  void take_sequence(const NalUnit& unit, SyntaxObserver* tracer);
  void take_picture(const NalUnit& unit);
  void take_slice(const NalUnit& unit);
  void close_picture(std::uint64_t offset);
  void post_picture(bool output);
  void close_sequence(std::uint64_t offset);
  void check_format(const SequenceHeader& header, const NalUnit& unit) const;
  void check_area(Size size, const NalUnit& unit, const char* element) const;
  void parse_open_slices(SyntaxObserver* last_tracer);
  void report(const StreamError& error, std::int64_t picture);
  void post_error(const StreamError& error, std::int64_t picture);
  void post(Task task);
  [[nodiscard]] bool repeats_latest_header(const NalUnit& unit) const;
  [[nodiscard]] std::int64_t open_number() const { return open_ ? dpb_.number_of(open_->context.header.poc) : -1; }
  [[nodiscard]] SyntaxObserver* tracer() const { return observer_ ? &observer_->syntax : nullptr; }
  [[nodiscard]] bool decodes() const { return !observer_ || observer_->needs != Observer::Needs::Syntax; }
  bool identify(const UnitIdentity& identity) { return observer_ && observer_->identify(identity); }

  tinydec::Settings settings_;
  const Kernels& kernels_;
  Observer* observer_;
  NalUnitSplitter splitter_;
  std::deque<Task> tasks_;
  bool done_ = false;
  bool damaged_ = false;
  bool header_was_whole_ = false;  ///< Whether the current NAL unit's header was read without an error.
  bool joining_ = false;           ///< The sequence header came from a join unit, so decoding starts in mid-sequence.

  std::int64_t first_wanted_ = 0;
  std::optional<SeekScanner> scanner_;

  std::optional<tinydec::VideoFormat> first_format_;
  std::optional<SequenceHeader> sequence_;
  FilterMemory filter_memory_;
  std::shared_ptr<const PictureFilters> fixed_filters_;  ///< Cached for the current sequence header.
  DecodedPictureBuffer dpb_;
  PicturePool pool_;
  std::optional<CodedPicture> open_;  ///< The picture whose slices are coming in.
  std::size_t slices_parsed_ = 0;     ///< How many of its slices `parse_open_slices` has parsed.
  std::optional<PictureHash> hash_;
  int next_place_ = 0;  ///< Where the next slice should start, as `SlicePlace` counts.
  std::uint64_t slice_bytes_ = 0;
  Size latest_size_{kMaxPictureSide, kMaxCtuSize};
  int latest_poc_ = -1;
  std::vector<std::uint8_t> latest_header_;
};

}  // namespace tiny
