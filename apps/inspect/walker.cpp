#include "apps/inspect/walker.hpp"

#include <deque>

#include "apps/common/command_line/progress.hpp"
#include "apps/common/failure.hpp"
#include "apps/inspect/unit_tracer.hpp"
#include "libdec/stream/stream_decoder.hpp"

namespace tiny {
namespace {

Observer::Needs needs_of(const WalkSettings& settings) {
  if (settings.stages) return Observer::Needs::Stages;
  return settings.records ? Observer::Needs::Pictures : Observer::Needs::Syntax;
}

/// Observes a decoder, and passes on to a sink what lies within the range of pictures.
class Walker : public Recorder {
 public:
  Walker(const WalkSettings& settings, Sink& sink, UnitTracer& tracer, StreamInput* input = nullptr)
      : Recorder(needs_of(settings), tracer),
        settings_(settings),
        sink_(sink),
        tracer_(tracer),
        input_(input),
        decoder_(settings.decoder, this) {
    if (settings.records) tracer.record_to(*this);
    decoder_.skip_to(settings.range.first);
    if (input != nullptr && sink.wants_packets()) packets_ = &input->unwrapper().demultiplexer.packets.emplace();
  }

  /// An empty piece is the end of the stream. Returns whether more is wanted.
  bool take(std::span<const std::uint8_t> piece, bool more_at_hand = true) {
    piece.empty() ? decoder_.flush() : decoder_.send(piece);
    bytes_read_ += piece.size();
    using enum StreamDecoder::Starved;
    while (!done() && decoder_.receive(more_at_hand ? AskForMore : FinishWhatHasCome)) continue;
    result_.pictures = decoder_.pictures_due();
    result_.bytes_left = bytes_read_ - bytes_walked_;
    return !done() && !piece.empty();
  }

  /// Stops the logging of faults, for after a failed read, which is the real cause of any that follow.
  void keep_quiet() { input_ = nullptr; }
  [[nodiscard]] const WalkResult& result() const { return result_; }

 private:
  /// A sequence header that is shown only if one of its pictures turns out to be wanted.
  struct WaitingSequence {
    UnitTracer tracer;
    std::optional<SequenceHeader> header;
  };

  [[nodiscard]] bool done() const {
    if (settings_.output != nullptr && settings_.output->abandoned()) return true;
    return decoder_.stopped() || decoder_.pictures_due() >= settings_.range.end();
  }

  /// Data that belongs to no picture (-1) is wanted if the next picture is.
  [[nodiscard]] bool wants(std::int64_t picture) const {
    return settings_.range.contains(picture >= 0 ? picture : decoder_.pictures_due());
  }

  void begin_unit(const NalUnit& unit) override {
    tracer_.begin(unit);
    identified_ = false;
    bytes_walked_ = unit.end();
  }

  bool identify(const UnitIdentity& identity) override {
    identified_ = true;
    if (identity.sequence != nullptr && !std::exchange(announced_, true)) sink_.first_sequence(*identity.sequence);
    const NalUnit& unit = tracer_.unit();
    if (unit.type == static_cast<int>(NalUnitType::Sequence)) {
      waiting_.reset();
      if (!wants(identity.picture)) {
        waiting_.emplace(
            WaitingSequence{tracer_, identity.sequence ? std::optional(*identity.sequence) : std::nullopt});
        waiting_->tracer.keep_bytes();
      }
    }
    if (!wants(identity.picture) || (waiting_ && unit_word(unit.type).empty())) return false;
    if (waiting_) {
      show(waiting_->tracer, {.sequence = waiting_->header ? &*waiting_->header : nullptr});
      waiting_->tracer.end(waiting_->header.has_value());
      waiting_.reset();
    }
    show(tracer_, identity);
    if (identity.slice != nullptr) begin_slice(identity.slice->index);
    return settings_.depth != Depth::Headers;
  }

  void end_unit(bool header_was_whole) override {
    if (!identified_) identify({});
    tracer_.end(header_was_whole);
  }

  void show(UnitTracer& tracer, const UnitIdentity& identity) {
    for (; packets_ != nullptr && !packets_->empty() && packets_->front().stream_offset < tracer.unit().end();
         packets_->pop_front()) {
      if (packets_->front().stream_offset >= tracer.unit().offset) sink_.packet(packets_->front());
    }
    tracer.show(identity);
  }

  void damage(std::uint64_t offset, std::span<const std::uint8_t> bytes) override {
    bytes_walked_ = offset + bytes.size();
    if (wants(-1)) sink_.damage(offset, bytes);
  }

  void fault(const tinydec::Error& error) override {
    ++result_.faults;
    sink_.fault(error);
    if (input_ != nullptr) input_->report(error);
  }

  void begin_picture(std::int64_t number, const PictureContext& context) override {
    if (settings_.records && wants(number)) start_record(number, context);
  }

  void end_picture(std::shared_ptr<const DecodedPicture> picture) override {
    const std::shared_ptr<PictureRecord> record = finish_record();
    if (!record) return;
    record->picture = std::move(picture);
    sink_.picture(record);
  }

  const WalkSettings& settings_;
  Sink& sink_;
  UnitTracer& tracer_;
  StreamInput* input_;
  std::deque<ts::Packet>* packets_ = nullptr;
  std::optional<WaitingSequence> waiting_;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t bytes_walked_ = 0;
  bool announced_ = false;
  bool identified_ = false;
  WalkResult result_;
  StreamDecoder decoder_;
};

}  // namespace

WalkResult walk(StreamInput& input, const WalkSettings& settings, Sink& sink) {
  UnitTracer tracer(settings.depth, sink);
  Walker walker(settings, sink, tracer, &input);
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
  UnitTracer tracer(settings.depth, sink);
  Walker walker(settings, sink, tracer);
  if (walker.take(stream)) walker.take({});
  sink.finish();
  return walker.result();
}

}  // namespace tiny
