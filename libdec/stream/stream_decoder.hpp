// The decoder as a whole. Start reading here.
//
//   bytes -> PictureAssembler -> PictureJob, row by row on the Scheduler's threads -> pictures in display order
//
// The public `tinydec::Decoder` wraps this class, without an observer.
#pragma once

#include <deque>

#include "libdec/stream/picture_assembler.hpp"
#include "libdec/stream/scheduler.hpp"

namespace tiny {

class StreamDecoder {
 public:
  /// What `receive` does when the bytes run out while threads have room for more pictures.
  enum class Starved { FinishWhatHasCome, AskForMore };

  explicit StreamDecoder(const tinydec::Settings& settings, Observer* observer = nullptr);

  // As in <tinydec/decoder.hpp>.
  void send(std::span<const std::uint8_t> bytes);
  void flush() { assembler_.end_input(); }
  std::optional<tinydec::Picture> receive(Starved starved = Starved::FinishWhatHasCome);
  void skip_to(std::int64_t picture);
  [[nodiscard]] std::int64_t position() const { return pictures_due_ - std::ssize(ready_); }
  [[nodiscard]] std::optional<tinydec::VideoFormat> first_format() const { return assembler_.first_format(); }
  std::optional<tinydec::Error> take_error() { return take_front(errors_); }
  [[nodiscard]] bool stopped() const { return failed_ && ready_.empty(); }

  /// `position()`, plus the pictures that are ready but have not been received yet.
  [[nodiscard]] std::int64_t pictures_due() const { return pictures_due_; }

 private:
  struct InFlight {
    Task task;
    std::unique_ptr<PictureJob> job;
  };

  bool advance(Starved starved);
  void begin(Task task);
  void complete_oldest();
  void note(tinydec::Error error);
  void fail_for_memory();
  tinydec::Picture picture_from(const DpbPicture& entry, const tinydec::VideoFormat& format) const;

  tinydec::Settings settings_;
  Observer* observer_;
  int threads_;
  Kernels kernels_;
  PictureAssembler assembler_;
  Size latest_size_{1, 1};
  std::deque<InFlight> in_flight_;
  std::vector<std::unique_ptr<PictureJob>> idle_jobs_;
  std::deque<tinydec::Picture> ready_;
  std::deque<tinydec::Error> errors_;
  std::int64_t pictures_due_ = 0;
  std::int64_t first_wanted_ = 0;
  bool failed_ = false;
  Scheduler scheduler_;  ///< Last, so that its threads end before the jobs do.
};

}  // namespace tiny
