// The decoder as a whole. Start reading here.
//
//   bytes -> PictureAssembler -> PictureJob, row by row on the Scheduler's threads -> pictures in display order
//
// `tinydec::Decoder` is this class, less the records that the inspection tools ask for.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "libdec/stream/picture_assembler.hpp"
#include "libdec/stream/scheduler.hpp"

namespace tiny {

/// `requested`, or for 0 the number of cores.
int thread_count(int requested);

class StreamDecoder {
 public:
  /// `receive` calls `on_record` for each picture that it finishes, in decoding order. Without `conceal` that includes
  /// a last picture with damaged slice data, whose record holds the blocks before the fault.
  struct Inspection {
    std::function<void(std::shared_ptr<const PictureRecord>)> on_record;
    bool stages;  ///< Whether the records hold the stage frames.
  };

  explicit StreamDecoder(const tinydec::Settings& settings, Inspection inspection = {});

  // As in <tinydec/decoder.hpp>.
  void send(std::span<const std::uint8_t> bytes);
  void flush() { assembler_.end_input(); }
  std::optional<tinydec::Picture> receive();
  std::optional<tinydec::Error> take_error();
  [[nodiscard]] bool stopped() const { return failed_ && ready_.empty(); }

 private:
  struct InFlight {
    Duty duty;
    std::unique_ptr<PictureJob> job;
  };

  bool advance();
  void begin(Duty duty);
  void complete_oldest();
  void note(tinydec::Error error);
  void fail_for_memory();
  tinydec::Picture picture_from(const HeldPicture& held, const tinydec::VideoFormat& format);

  tinydec::Settings settings_;
  Inspection inspection_;
  Kernels kernels_;
  PictureAssembler assembler_;
  std::size_t most_in_flight_;
  std::deque<InFlight> in_flight_;
  std::vector<std::unique_ptr<PictureJob>> idle_jobs_;
  std::deque<tinydec::Picture> ready_;
  std::deque<tinydec::Error> errors_;
  std::int64_t next_number_ = 0;
  std::uint64_t bytes_sent_ = 0;
  bool failed_ = false;
  Scheduler scheduler_;  ///< Last, so that its threads end before the jobs do.
};

}  // namespace tiny
