#include "bitstream/unit.hpp"

#include <zlib.h>

#include <algorithm>
#include <string>

#include "bitstream/bits.hpp"
#include "bitstream/stream_error.hpp"

namespace tiny {
namespace {

constexpr int kMaxLengthBytes = 5;
constexpr int kMoreBytes = 0x80;
constexpr std::size_t kMostCandidates = 4096;

/// False sync words can overlap. Without a budget for checking CRCs, a crafted file would take quadratic time.
bool is_over_budget(std::uint64_t bytes_checked, std::uint64_t offset) {
  return bytes_checked > 16 * offset + (1 << 26);
}

std::uint32_t crc_of(std::span<const std::uint8_t> bytes) { return crc32_z(0, bytes.data(), bytes.size()); }

}  // namespace

void append_unit(std::vector<std::uint8_t>& stream, int type, std::span<const std::uint8_t> payload) {
  const std::size_t start = stream.size();
  BitWriter head;
  head.bits(kSyncWord, kSyncWordBits);
  head.bits(type, kUnitTypeBits);
  std::uint64_t length = payload.size();
  for (; length >= kMoreBytes; length /= kMoreBytes) head.bits(kMoreBytes + length % kMoreBytes, 8);
  head.bits(length, 8);
  stream.insert(stream.end(), head.bytes().begin(), head.bytes().end());
  stream.insert(stream.end(), payload.begin(), payload.end());
  const std::uint32_t crc = crc_of(std::span(stream).subspan(start));
  for (int shift = 24; shift >= 0; shift -= 8) stream.push_back(crc >> shift & 0xFF);
}

void NalUnitSplitter::append(std::span<const std::uint8_t> bytes) {
  buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(start_));
  buffer_offset_ += start_;
  start_ = 0;
  buffer_.insert(buffer_.end(), bytes.begin(), bytes.end());
}

std::optional<NalUnit> NalUnitSplitter::next(const UnitLimits& limits) {
  for (; start_ < buffer_.size(); ++start_) {
    const Attempt found = attempt(limits);
    if (found.fault == Fault::Incomplete && !ended_) break;
    if (found.fault == Fault::None) {
      searching_ = false;
      start_ += found.unit.end() - found.unit.offset;
      return found.unit;
    }
    if (!searching_) {
      searching_ = true;
      const std::size_t rest = buffer_.size() - start_;
      refused_ = found.fault == Fault::Crc          ? found.unit.bytes().size()
                 : found.fault == Fault::Incomplete ? rest
                                                    : std::min<std::size_t>(rest, kUnitLengthOffset + 1);
      report(found, limits);
    }
  }
  return std::nullopt;
}

bool NalUnitSplitter::stop_waiting(const UnitLimits& limits) {
  for (scanned_to_ = std::max(scanned_to_, offset() + 1); scanned_to_ < bytes_appended(); ++scanned_to_) {
    const auto [fault, unit, length] = framing_at(scanned_to_, limits);
    if (fault != Fault::None && fault != Fault::Incomplete) continue;
    if (unit.payload_offset == 0) break;  // Its length has not arrived yet.
    candidates_.emplace(unit.payload_offset + length + kUnitCrcBytes, unit.offset);
    if (candidates_.size() > kMostCandidates) candidates_.erase(std::prev(candidates_.end()));
  }
  while (!candidates_.empty() && candidates_.begin()->first <= bytes_appended()) {
    const auto [end, start] = candidates_.extract(candidates_.begin()).value();
    if (start <= offset() || is_over_budget(bytes_checked_ahead_, end)) continue;
    bytes_checked_ahead_ += end - start;
    if (const Attempt found = framing_at(start, limits); found.fault != Fault::None || !crc_matches(found.unit))
      continue;
    intact_ahead_ = start;
    return true;
  }
  return false;
}

NalUnitSplitter::Attempt NalUnitSplitter::framing_at(std::uint64_t at, const UnitLimits& limits) const {
  const auto bytes = std::span(buffer_).subspan(at - buffer_offset_);
  if (bytes.empty()) return {Fault::Incomplete};
  if (bytes[0] != kSyncWord >> (kSyncWordBits - 8)) return {Fault::SyncWord};
  BitReader head(bytes);
  NalUnit unit;
  unit.offset = at;
  if (head.bits(0, kSyncWordBits) != kSyncWord) return {head.overrun() ? Fault::Incomplete : Fault::SyncWord};
  unit.type = static_cast<int>(head.bits(0, kUnitTypeBits));

  // The length has seven bits in each byte, the lowest first. Only its shortest encoding is legal.
  std::uint64_t length = 0;
  for (int i = 0, byte = kMoreBytes; byte >= kMoreBytes; ++i) {
    byte = static_cast<int>(head.bits(0, 8));
    if (head.overrun()) return {Fault::Incomplete};
    if (i == kMaxLengthBytes || (i > 0 && byte == 0)) return {Fault::Length};
    length |= static_cast<std::uint64_t>(byte % kMoreBytes) << 7 * i;
  }
  if (length > limits[unit.type]) return {Fault::TooLong, unit, length};

  const std::size_t head_size = head.position() / 8;
  unit.payload_offset = unit.offset + head_size;
  if (bytes.size() < head_size + length + kUnitCrcBytes) return {Fault::Incomplete, unit, length};
  unit.payload = bytes.subspan(head_size, length);
  unit.crc = BitReader(bytes.subspan(head_size + length)).bits(0, 8 * kUnitCrcBytes);
  return {Fault::None, unit, length};
}

bool NalUnitSplitter::crc_matches(const NalUnit& unit) {
  return unit.crc == crc_of(unit.bytes().first(unit.bytes().size() - kUnitCrcBytes));
}

NalUnitSplitter::Attempt NalUnitSplitter::attempt(const UnitLimits& limits) {
  Attempt found = framing_at(offset(), limits);
  if (found.fault == Fault::Incomplete && intact_ahead_ > offset()) {
    found.fault = Fault::Overlap;
  } else if (searching_ && found.unit.payload_offset != 0 && is_over_budget(bytes_checked_in_vain_, offset())) {
    found.fault = Fault::Crc;
  } else if (found.fault == Fault::None && !is_intact(found.unit)) {
    bytes_checked_in_vain_ += found.length;
    found.fault = Fault::Crc;
  }
  return found;
}

void NalUnitSplitter::report(const Attempt& failed, const UnitLimits& limits) const {
  const std::string unit = "the unit that starts at byte " + std::to_string(offset());
  switch (failed.fault) {
    case Fault::SyncWord: throw StreamError("no unit starts here: the sync word is wrong", offset(), "sync_word");
    case Fault::Length: throw StreamError("malformed length in " + unit, offset() + kUnitLengthOffset, "unit_length");
    case Fault::TooLong:
      throw StreamError("a unit claims " + std::to_string(failed.length) + " bytes, where the limit is " +
                            std::to_string(limits[failed.unit.type]),
                        offset() + kUnitLengthOffset, "unit_length");
    case Fault::Crc: throw StreamError("a unit is damaged: its CRC does not match", offset(), "unit_crc");
    case Fault::Overlap:
      throw StreamError(
          "a unit is damaged: another starts within the " + std::to_string(failed.length) + " bytes that it claims",
          offset(), "unit_length");
    default:
      throw StreamError("the stream is cut short inside " + unit, bytes_appended(),
                        failed.unit.payload_offset == 0 ? "unit_length" : "unit_payload");
  }
}

}  // namespace tiny
