#include "bindings/gstreamer/access_units.hpp"

#include "transport/writer.hpp"

namespace tiny::gst {
namespace {

/// Rubbish without end must not fill the memory. This is beyond the longest picture at the decoder's default limit.
constexpr std::uint64_t kLongestAccessUnit = 1 << 29;

}  // namespace

std::optional<SequenceHeader> sequence_in(const NalUnit& unit) try {
  const bool is_sequence = unit.type == static_cast<int>(NalUnitType::Sequence);
  const std::optional<NalUnit> holder = is_sequence ? unit : repeated_sequence_in(unit);
  if (!holder) return std::nullopt;
  SequenceHeader header;
  read_header(*holder, [&](auto& c) { sequence_header(c, header); });
  return header;
} catch (const StreamError&) {
  return std::nullopt;
}

std::optional<AccessUnit> AccessUnitCutter::cut(std::span<const std::uint8_t> bytes, bool at_end) {
  // A live source marks each lost packet, which drains the parser as the end would. But its stream goes on.
  if (splitter_.ended() && returned_to_ == splitter_.bytes_appended()) {
    splitter_ = NalUnitSplitter();
    returned_to_ = open_start_ = 0;
  }
  const std::uint64_t known = splitter_.bytes_appended() - returned_to_;
  if (bytes.size() > known) splitter_.append(bytes.subspan(known));
  if (at_end) splitter_.end_input();
  while (ready_.empty()) {
    if (const auto unit = next_intact_unit()) {
      add(*unit);
      continue;
    }
    if (at_end || splitter_.offset() - open_start_ > kLongestAccessUnit) close_at(splitter_.offset());
    break;
  }
  if (ready_.empty() || ready_.front().size > bytes.size()) return std::nullopt;
  const AccessUnit whole = ready_.front();
  ready_.pop_front();
  returned_to_ += whole.size;
  return whole;
}

std::optional<NalUnit> AccessUnitCutter::next_intact_unit() {
  const UnitLimits limits = unit_limits({kMaxPictureSide, kMaxPictureSide});
  for (;;) {
    try {
      const std::optional<NalUnit> unit = splitter_.next(limits);
      if (unit || !live_ || !stop_waiting(splitter_, limits)) return unit;
    } catch (const StreamError&) {
      continue;
    }
  }
}

void AccessUnitCutter::add(const NalUnit& unit) try {
  if (const auto sequence = sequence_in(unit)) {
    const bool is_repeat = unit.type == kJoinUnitType;
    // A seek may land on a sequence header, so that starts an access unit even after rubbish.
    if (open_.poc || !is_repeat) close_at(unit.offset);
    if (std::exchange(has_sequence_, true) && is_repeat) return;
    open_.sequence = sequence;
    open_.joins_midway = is_repeat;
  } else if (const auto order = ts::display_order_in(unit)) {
    if (open_.poc) close_at(unit.offset);
    // The second picture tells already, by leaving a gap after the key picture.
    reorders_ = reorders_ || (*order > 0 && *order < latest_poc_) || (latest_poc_ == 0 && *order > 1);
    open_.poc = latest_poc_ = *order;
    latest_tag_ = *order % kPictureTags;
  } else if (unit.type == static_cast<int>(NalUnitType::Slice)) {
    const int tag = static_cast<int>(BitReader(unit.payload).bits(0, kPictureTagBits));
    open_.headless_pictures += std::exchange(latest_tag_, tag) != tag;
  }
} catch (const StreamError&) {
  return;  // A picture header that is not legal is as good as lost.
}

void AccessUnitCutter::close_at(std::uint64_t offset) {
  if (offset == open_start_) return;
  open_.size = offset - std::exchange(open_start_, offset);
  ready_.push_back(std::exchange(open_, {}));
}

}  // namespace tiny::gst
