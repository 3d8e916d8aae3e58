#include "apps/inspect/unit_tracer.hpp"

#include <cmath>

#include "syntax/unit_syntax.hpp"

namespace tiny {
namespace {

Ticks ticks(std::uint64_t bytes) { return static_cast<Ticks>(bytes) * kTicksPerByte; }

}  // namespace

void UnitTracer::begin(const NalUnit& unit) {
  unit_ = unit;
  held_back_.clear();
  leaves_due_ = 0;
  shown_ = in_slice_data_ = false;
}

void UnitTracer::keep_bytes() {
  kept_bytes_.assign(unit_.bytes().begin(), unit_.bytes().end());
  unit_.payload = std::span(kept_bytes_).subspan(unit_.payload_offset - unit_.offset, unit_.payload.size());
}

void UnitTracer::show(const UnitIdentity& identity) {
  const auto type = static_cast<NalUnitType>(unit_.type);
  const bool in_picture = type == NalUnitType::Picture || type == NalUnitType::Slice;
  sink_->begin_unit({unit_, unit_.bytes(), in_picture ? identity.picture : -1, identity.header, identity.sequence,
                     identity.filters, identity.slice});
  shown_ = true;
  position_ = ticks(unit_.offset);
  enter("unit", {});
  plain("sync_word", kSyncWord, position_ + kSyncWordBits * kTicksPerBit);
  const Words type_words = unit_word(unit_.type).empty() ? Words() : kUnitWords;
  emit({"unit_type", {0, kUnitTypes - 1}, type_words}, unit_.type, position_ + kUnitTypeBits * kTicksPerBit);
  plain("unit_length", std::ssize(unit_.payload), ticks(unit_.payload_offset));
  for (const HeldBack& held : held_back_) {
    for (int i = 0; i < held.leaves_before; ++i) leave();
    held.is_structure ? enter(held.element.name, {}) : emit(held.element, held.value, held.end);
  }
  while (open_.size() > 1) leave();
}

void UnitTracer::end(bool header_was_whole) {
  if (!shown_) return;
  const Ticks payload_end = ticks(unit_.end() - kUnitCrcBytes);
  const std::int64_t unread = (payload_end - position_) / kTicksPerByte;
  if (held_back_.empty()) {
    plain("unit_payload", unread, payload_end);
  } else if (header_was_whole && !in_slice_data_ && unit_.type == static_cast<int>(NalUnitType::Slice)) {
    plain("slice_data", unread, payload_end);
  }
  in_slice_data_ = false;
  if (position_ == payload_end && (header_was_whole || held_back_.empty()))
    plain("unit_crc", unit_.crc, ticks(unit_.end()));
  leave();
  sink_->end_unit();
}

void UnitTracer::enter(Name structure, Rect area) {
  if (!shown_) return held_back_.push_back({std::exchange(leaves_due_, 0), true, {structure, {}, {}}});
  open_.push_back({structure, area});
  if (recorder_ != nullptr && in_slice_data_) recorder_->parsed(open_.back());
  sink_->enter(open_.back());
}

void UnitTracer::leave() noexcept {
  if (!shown_) return void(++leaves_due_);
  open_.pop_back();
  sink_->leave();
}

void UnitTracer::element(const Element& element, std::int64_t value, std::uint64_t bit, std::uint32_t range,
                         std::span<const Bin> bins) {
  // Narrowing the arithmetic decoder's range to a share p uses up -log2(p) bits.
  const double fraction = -std::log2(static_cast<double>(range) / kFullRange);
  const Ticks end = static_cast<Ticks>(bit) * kTicksPerBit + static_cast<Ticks>(fraction * kTicksPerBit);
  if (!shown_) return held_back_.push_back({std::exchange(leaves_due_, 0), false, element, value, end});
  emit(element, value, end, depth_ == Depth::Bins ? bins : std::span<const Bin>());
}

void UnitTracer::begin_substream(std::uint64_t offset) {
  in_slice_data_ = true;
  state_ = -1;
  // The substream before this one had a fault, so the decoder never read its end.
  if (position_ < ticks(offset)) emit({"lost_data", {}, {}}, 0, ticks(offset));
}

void UnitTracer::end_substream(std::uint64_t offset) { emit({"slice_end", {}, {}}, 0, ticks(offset)); }

void UnitTracer::discard_ctu() {
  state_ = -1;
  if (recorder_ != nullptr) recorder_->discard_ctu();
}

void UnitTracer::emit(const Element& element, std::int64_t value, Ticks end, std::span<const Bin> bins) {
  const Ticks cost = end - position_;
  const Structure& within = open_.back();
  const std::size_t block = recorder_ != nullptr && within.area.w > 0 ? recorder_->charge(within.area, cost) : 0;
  sink_->element({element, value, position_, cost, in_slice_data_, within, bins, std::exchange(state_, -1), block});
  position_ = end;
}

}  // namespace tiny
