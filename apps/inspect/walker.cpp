#include "apps/inspect/walker.hpp"

#include <exception>

#include "apps/common/command_line/progress.hpp"
#include "apps/common/failure.hpp"
#include "apps/common/log.hpp"
#include "libdec/stream/stream_decoder.hpp"

namespace tiny {
namespace {

bool has_type(const TakenUnit& taken, UnitType type) { return taken.unit.type == static_cast<int>(type); }

class Walker {
 public:
  Walker(const WalkSettings& settings, Sink& sink)
      : settings_(settings),
        sink_(sink),
        kernels_(kernels_for(settings.decoder.cpu)),
        assembler_(settings.decoder, kernels_,
                   {.stages = settings.stages, .records = settings.records, .units = &units_}),
        scheduler_(settings.records ? thread_count(settings.decoder.threads) : 1) {}

  /// An empty piece is the end of the stream. Returns whether more is wanted.
  bool take(std::span<const std::uint8_t> piece) {
    if (piece.empty()) assembler_.end_input();
    assembler_.append(piece);
    bytes_read_ += piece.size();
    while (!done_) {
      std::optional<Duty> duty = assembler_.next();
      if (!duty) break;
      follow(*duty);
    }
    if (!done_) trace_units_before(UINT64_MAX);
    result_.bytes_left = bytes_read_ - bytes_walked_;
    return !done_ && !piece.empty();
  }

  [[nodiscard]] const WalkResult& result() const { return result_; }

 private:
  void follow(Duty& duty) {
    if (duty.error) {
      trace_units_before(duty.error->offset);
      note(*duty.error);
    }
    if (duty.task) {
      // A picture that lacks slices is closed by the next header, which must wait.
      const bool closed_by_header = !units_.empty() && !has_type(units_.back(), UnitType::Slice);
      trace_units_before(closed_by_header ? units_.back().unit.offset : UINT64_MAX);
      if (settings_.records) decode(std::move(*duty.task), duty.number);
    }
    result_.pictures += std::ssize(duty.due);
    // After a fault in slice data the walk goes on, unheard, for the record of that picture.
    done_ = (failed_ && (duty.task || duty.error)) || result_.pictures >= settings_.range.end();
  }

  void decode(PictureTask task, std::int64_t number) {
    const bool wanted = settings_.range.contains(number);
    job_.start(std::move(task));
    scheduler_.add(job_);
    scheduler_.finish_oldest();
    if (wanted) sink_.picture(job_.task.record);
    if (!wanted || settings_.depth == Depth::Headers) {
      for (const StreamError& error : job_.errors) note({error.what(), error.offset, number, error.element});
    }
    job_.finish();
  }

  void trace_units_before(std::uint64_t offset) {
    for (; !units_.empty() && units_.front().unit.offset < offset; units_.pop_front()) {
      bytes_walked_ = units_.front().unit.end();
      if (!failed_) consider(units_.front());
    }
  }

  void consider(const TakenUnit& taken) {
    const bool wanted = settings_.range.contains(std::max(taken.picture, result_.pictures));
    if (has_type(taken, UnitType::Sequence)) {
      announce_first(taken.unit);
      // It is shown later if one of its pictures turns out to be wanted.
      waiting_payload_.assign(taken.unit.payload.begin(), taken.unit.payload.end());
      waiting_sequence_ = taken;
      waiting_sequence_->unit.payload = waiting_payload_;
    }
    if (!wanted || (waiting_sequence_ && unit_word(taken.unit.type).empty())) return;
    if (waiting_sequence_) trace_unit(*waiting_sequence_, settings_.depth, sink_);
    waiting_sequence_.reset();
    if (has_type(taken, UnitType::Sequence)) return;
    if (const auto fault = trace_unit(taken, settings_.depth, sink_)) {
      note({fault->what(), fault->offset, taken.picture, fault->element});
    }
  }

  void announce_first(const Unit& unit) try {
    if (announced_) return;
    SequenceHeader header;
    read_header(unit, [&](auto& c) { sequence_header(c, header); });
    announced_ = true;
    sink_.first_sequence(header);
  } catch (const StreamError&) {
    // The assembler reports it.
  }

  void note(const tinydec::Error& error) {
    if (failed_) return;
    failed_ = !settings_.decoder.conceal;
    ++result_.fault_count;
    if (result_.faults.size() < WalkResult::kFaultsKept) result_.faults.push_back(error);
    sink_.fault(error);
  }

  const WalkSettings& settings_;
  Sink& sink_;
  Kernels kernels_;
  std::deque<TakenUnit> units_;  ///< Taken by the assembler, and not yet traced.
  PictureAssembler assembler_;
  std::optional<TakenUnit> waiting_sequence_;
  std::vector<std::uint8_t> waiting_payload_;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t bytes_walked_ = 0;
  bool announced_ = false;
  bool failed_ = false;
  bool done_ = false;
  WalkResult result_;
  PictureJob job_;
  Scheduler scheduler_;  ///< Last, so that its threads end before the job does.
};

}  // namespace

WalkResult walk(StreamInput& input, const WalkSettings& settings, Sink& sink) {
  Walker walker(settings, sink);
  Progress progress;
  std::exception_ptr read_failure;
  for (bool more = true; more;) {
    std::span<const std::uint8_t> piece;
    try {
      piece = input.next_piece();
    } catch (const Failure&) {
      read_failure = std::current_exception();
    }
    more = walker.take(piece);
    if (settings.progress) progress.update(walker.result().pictures, input.file().fraction_read());
  }
  sink.finish();
  if (read_failure) std::rethrow_exception(read_failure);
  return walker.result();
}

WalkResult walk(std::span<const std::uint8_t> stream, const WalkSettings& settings, Sink& sink) {
  Walker walker(settings, sink);
  if (walker.take(stream)) walker.take({});
  sink.finish();
  return walker.result();
}

void log_outcome(const WalkResult& result, StreamInput& input, PictureRange range) {
  for (const tinydec::Error& fault : result.faults) log::write(log::Level::Error, input.describe(fault));
  if (const auto more = result.fault_count - std::ssize(result.faults); more > 0) log::error("{} more errors", more);
  if (result.fault_count == 0 && range.first > 0 && result.pictures <= range.first) {
    log::notice("--skip {} leaves nothing of the stream's {} pictures", range.first, result.pictures);
  }
}

}  // namespace tiny
