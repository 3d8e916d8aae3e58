// Turns the decoder's syntax callbacks for one NAL unit into the calls of a `Sink`. It adds the framing fields, and
// gives each element its bit position and its cost. It parses nothing itself.
#pragma once

#include <vector>

#include "apps/inspect/recorder.hpp"
#include "apps/inspect/sink.hpp"

namespace tiny {

class UnitTracer : public SyntaxObserver {
 public:
  UnitTracer(Depth depth, Sink& sink) : depth_(depth), sink_(&sink) {}
  void record_to(Recorder& recorder) { recorder_ = &recorder; }

  /// A header's elements are held back, since only the whole header tells whether the unit is wanted. `show` passes
  /// them on, and after that each element goes straight to the sink.
  void begin(const NalUnit& unit);
  void show(const UnitIdentity& identity);
  void end(bool header_was_whole);

  [[nodiscard]] const NalUnit& unit() const { return unit_; }
  /// Lets a unit that has not been shown yet outlive the decoder's buffer.
  void keep_bytes();

  void enter(Name structure, Rect area) override;
  void leave() noexcept override;
  void element(const Element& element, std::int64_t value, std::uint64_t bit, std::uint32_t range,
               std::span<const Bin> bins) override;
  void quantiser_state(int state) override { state_ = state; }
  void begin_substream(std::uint64_t offset) override;
  void end_substream(std::uint64_t offset) override;
  void discard_ctu() override;

 private:
  struct HeldBack {
    int leaves_before;  ///< How many structures end before it.
    bool is_structure;
    Element element;
    std::int64_t value = 0;
    Ticks end = 0;
  };

  void plain(Name name, std::int64_t value, Ticks end) { emit({name, {value, value}, {}}, value, end); }
  void emit(const Element& element, std::int64_t value, Ticks end, std::span<const Bin> bins = {});

  Depth depth_;
  Sink* sink_;
  Recorder* recorder_ = nullptr;
  NalUnit unit_;
  std::vector<std::uint8_t> kept_bytes_;
  std::vector<HeldBack> held_back_;
  int leaves_due_ = 0;
  bool shown_ = false;
  bool in_slice_data_ = false;
  Ticks position_ = 0;
  int state_ = -1;
  std::vector<Structure> open_;
};

}  // namespace tiny
