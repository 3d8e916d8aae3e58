#include "libdec/stream/period_scout.hpp"

#include <algorithm>

#include "syntax/unit_syntax.hpp"

namespace tiny {
namespace {

/// A period waits in memory until the verdict. A longer one is decoded.
constexpr std::uint64_t kMostBytesHeld = 64 << 20;

}  // namespace

PeriodScout::Verdict PeriodScout::look(const UnitSplitter& splitter) {
  UnitLimits limits = unit_limits({});
  limits[static_cast<int>(UnitType::Slice)] = kMostBytesHeld;
  while (end_ - splitter.offset() < kMostBytesHeld) {
    const auto [fault, unit, length] = splitter.framing_at(end_, limits);
    const Verdict at_end = pictures_ > 0 && pictures_ == highest_order_ + 1 ? Verdict::PassOver : Verdict::Decode;
    if (fault == UnitSplitter::Fault::Incomplete && !splitter.ended()) return Verdict::NeedsBytes;
    if (end_ == splitter.bytes_appended()) return at_end;
    const auto type = static_cast<UnitType>(unit.type);
    if (fault != UnitSplitter::Fault::None || (type != UnitType::Slice && !splitter.is_intact(unit))) break;
    if (type == UnitType::Sequence) return at_end;
    if (!count(unit)) break;
    end_ = unit.end();
  }
  return Verdict::Decode;
}

/// False if the unit is out of place, or its picture is not before the wanted one.
bool PeriodScout::count(const Unit& unit) try {
  BasicCoder c{BitReader(unit.payload)};
  if (unit.type == static_cast<int>(UnitType::Slice)) {
    return static_cast<int>(c.engine.bits(0, kPictureTagBits)) == latest_order_ % kPictureTags;
  }
  if (unit.type != static_cast<int>(UnitType::Picture)) return true;
  PictureHeader header;
  picture_place(c, header);
  latest_order_ = header.display_order;
  highest_order_ = std::max(highest_order_, latest_order_);
  return header.key == (++pictures_ == 1) && highest_order_ < wanted_;
} catch (const StreamError&) {
  return false;
}

}  // namespace tiny
