#include "apps/inspect/walker.hpp"

#include <deque>

#include "apps/common/command_line/progress.hpp"
#include "apps/common/failure.hpp"
#include "apps/inspect/recorder.hpp"
#include "libdec/stream/stream_decoder.hpp"

namespace tiny {
namespace {

bool has_type(const TakenUnit& taken, UnitType type) { return taken.unit.type == static_cast<int>(type); }

Observer::Needs needs_of(const WalkSettings& settings) {
  if (settings.stages) return Observer::Needs::Stages;
  return settings.records ? Observer::Needs::Pictures : Observer::Needs::Headers;
}

/// The decoder takes a unit before it knows what that unit ends or breaks. So units wait here for their turn.
class Walker : public Recorder {
 public:
  Walker(const WalkSettings& settings, Sink& sink, StreamInput* input = nullptr)
      : Recorder(needs_of(settings)),
        settings_(settings),
        sink_(sink),
        input_(input),
        decoder_(settings.decoder, this) {
    decoder_.skip_to(settings.range.first);
    if (input != nullptr && sink.wants_packets()) packets_ = &input->unwrapper().demultiplexer.packets.emplace();
  }

  /// An empty piece is the end of the stream. Returns whether more is wanted.
  bool take(std::span<const std::uint8_t> piece, bool more_at_hand = true) {
    piece.empty() ? decoder_.flush() : decoder_.send(piece);
    bytes_read_ += piece.size();
    using enum StreamDecoder::Starved;
    while (!done() && decoder_.receive(more_at_hand ? AskForMore : FinishWhatHasCome)) continue;
    if (!done()) trace_units_before(UINT64_MAX);
    result_.pictures = decoder_.pictures_due();
    result_.bytes_left = bytes_read_ - bytes_walked_;
    return !done() && !piece.empty();
  }

  /// A failed read is the cause of the faults that follow it.
  void keep_quiet() { input_ = nullptr; }
  [[nodiscard]] const WalkResult& result() const { return result_; }

 private:
  /// After a fault in slice data the walk goes on, unheard, for the record of that picture.
  [[nodiscard]] bool done() const {
    if (settings_.output != nullptr && settings_.output->abandoned()) return true;
    return decoder_.stopped() || (failed_ && !settings_.records) || decoder_.pictures_due() >= settings_.range.end();
  }

  void unit(const TakenUnit& taken) override { units_.push_back(taken); }

  void fault(const tinydec::Error& error, bool in_slice_data) override {
    if (!in_slice_data) trace_units_before(error.offset);
    const bool traced = in_slice_data && settings_.range.contains(error.picture) && settings_.depth != Depth::Headers;
    if (!traced) note(error);
  }

  void begin_picture(std::int64_t number, const PictureContext& context) override {
    // A picture that lacks slices is closed by the next header, which must wait.
    const bool closed_by_header = !units_.empty() && !has_type(units_.back(), UnitType::Slice);
    trace_units_before(closed_by_header ? units_.back().unit.offset : UINT64_MAX);
    if (settings_.records && settings_.range.contains(number)) {
      record = std::make_shared<PictureRecord>(PictureRecord{number, context});
    }
  }

  void end_picture(std::shared_ptr<const DecodedPicture> picture) override {
    if (!record) return;
    record->picture = std::move(picture);
    sink_.picture(std::exchange(record, nullptr));
  }

  void trace_units_before(std::uint64_t offset) {
    for (; !units_.empty() && units_.front().unit.offset < offset; units_.pop_front()) {
      bytes_walked_ = units_.front().unit.end();
      if (!failed_) consider(units_.front());
    }
  }

  void consider(const TakenUnit& taken) {
    const bool starts_period = has_type(taken, UnitType::Sequence) && taken.picture >= 0;
    const bool wanted = settings_.range.contains(std::max(taken.picture, starts_period ? 0 : decoder_.pictures_due()));
    if (has_type(taken, UnitType::Sequence)) {
      announce_first(taken.unit);
      // It is shown later if one of its pictures turns out to be wanted.
      waiting_payload_.assign(taken.unit.payload.begin(), taken.unit.payload.end());
      waiting_sequence_ = taken;
      waiting_sequence_->unit.payload = waiting_payload_;
    }
    if (!wanted || (waiting_sequence_ && unit_word(taken.unit.type).empty())) return;
    if (waiting_sequence_) trace(*waiting_sequence_);
    waiting_sequence_.reset();
    if (has_type(taken, UnitType::Sequence)) return;
    if (const auto fault = trace(taken)) {
      note({fault->what(), fault->offset, taken.picture, fault->element});
    }
  }

  std::optional<StreamError> trace(const TakenUnit& taken) {
    for (; packets_ != nullptr && !packets_->empty() && packets_->front().stream_offset < taken.unit.end();
         packets_->pop_front()) {
      if (packets_->front().stream_offset >= taken.unit.offset) sink_.packet(packets_->front());
    }
    return trace_unit(taken, settings_.depth, sink_);
  }

  void announce_first(const Unit& unit) {
    const auto header = announced_ ? std::nullopt : sequence_header_in(unit);
    if (!header) return;
    announced_ = true;
    sink_.first_sequence(*header);
  }

  void note(const tinydec::Error& error) {
    if (failed_) return;
    failed_ = !settings_.decoder.conceal;
    ++result_.faults;
    sink_.fault(error);
    if (input_ != nullptr) input_->report(error);
  }

  const WalkSettings& settings_;
  Sink& sink_;
  StreamInput* input_;
  std::deque<ts::Packet>* packets_ = nullptr;
  std::deque<TakenUnit> units_;  ///< Taken by the decoder, and not yet traced.
  std::optional<TakenUnit> waiting_sequence_;
  std::vector<std::uint8_t> waiting_payload_;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t bytes_walked_ = 0;
  bool announced_ = false;
  bool failed_ = false;
  WalkResult result_;
  StreamDecoder decoder_;
};

}  // namespace

WalkResult walk(StreamInput& input, const WalkSettings& settings, Sink& sink) {
  Walker walker(settings, sink, &input);
  Progress progress;
  for (bool more = true; more;) {
    const std::span<const std::uint8_t> piece = input.next_piece_or_end();
    if (input.read_failure()) walker.keep_quiet();
    more = walker.take(piece, input.has_more_at_hand());
    if (settings.output == nullptr) continue;
    if (!input.has_more_at_hand()) settings.output->flush();
    if (!settings.output->is_terminal()) progress.update(walker.result().pictures, input.file().fraction_read());
  }
  sink.finish();
  if (input.read_failure()) throw Failure(*input.read_failure());
  if (settings.output == nullptr || !settings.output->abandoned())
    input.sum_up(walker.result().pictures, settings.range.first);
  WalkResult result = walker.result();
  result.faults = input.faults();  // Lost transport packets count too.
  return result;
}

WalkResult walk(std::span<const std::uint8_t> stream, const WalkSettings& settings, Sink& sink) {
  Walker walker(settings, sink);
  if (walker.take(stream)) walker.take({});
  sink.finish();
  return walker.result();
}

}  // namespace tiny
