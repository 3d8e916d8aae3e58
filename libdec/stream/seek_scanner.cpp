#include "libdec/stream/seek_scanner.hpp"

#include "syntax/unit_syntax.hpp"

namespace tiny {

SeekScanner::Verdict SeekScanner::look(const NalUnitSplitter& splitter) {
  constexpr std::uint64_t kMostBytesBuffered = 64 << 20;  // A longer CVS is decoded, to bound the memory.
  UnitLimits limits = unit_limits({});
  limits[static_cast<int>(NalUnitType::Slice)] = kMostBytesBuffered;
  while (end_ - splitter.offset() < kMostBytesBuffered) {
    const auto [fault, unit, length] = splitter.framing_at(end_, limits);
    const Verdict at_end = pictures_ > 0 && pictures_ == highest_poc_ + 1 ? Verdict::PassOver : Verdict::Decode;
    if (fault == NalUnitSplitter::Fault::Incomplete && !splitter.ended()) return Verdict::NeedsBytes;
    if (end_ == splitter.bytes_appended()) return at_end;
    const auto type = static_cast<NalUnitType>(unit.type);
    if (fault != NalUnitSplitter::Fault::None || (type != NalUnitType::Slice && !splitter.is_intact(unit))) break;
    if (type == NalUnitType::Sequence) return at_end;
    if (!count(unit)) break;
    end_ = unit.end();
  }
  return Verdict::Decode;
}

/// Counts one NAL unit. Returns false if it is out of place, or if its picture is not before the wanted one.
bool SeekScanner::count(const NalUnit& unit) try {
  BasicCoder c{BitReader(unit.payload)};
  if (unit.type == static_cast<int>(NalUnitType::Slice)) {
    return static_cast<int>(c.engine.bits(0, kPictureTagBits)) == latest_poc_ % kPictureTags;
  }
  if (unit.type != static_cast<int>(NalUnitType::Picture)) return true;
  PictureHeader header;
  picture_place(c, header);
  latest_poc_ = header.poc;
  highest_poc_ = std::max(highest_poc_, latest_poc_);
  return header.key == (++pictures_ == 1) && highest_poc_ < wanted_;
} catch (const StreamError&) {
  return false;
}

}  // namespace tiny
