// NAL unit framing: sync word, type, length, payload and CRC-32 (specification: Units).
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <vector>

namespace tiny {

inline constexpr std::uint32_t kSyncWord = 0xD4B;
inline constexpr int kSyncWordBits = 12;
inline constexpr int kUnitTypeBits = 4;
inline constexpr int kUnitTypes = 1 << kUnitTypeBits;
inline constexpr int kUnitLengthOffset = 2;  ///< The length follows the sync word and the type.
inline constexpr int kUnitCrcBytes = 4;

struct NalUnit {
  int type = 0;
  std::uint64_t offset = 0;          ///< Where the sync word is, in bytes from the start of the stream.
  std::uint64_t payload_offset = 0;  ///< Where the payload is.
  std::span<const std::uint8_t> payload;
  std::uint32_t crc = 0;

  [[nodiscard]] std::uint64_t end() const { return payload_offset + payload.size() + kUnitCrcBytes; }
  /// The whole NAL unit, from the sync word to the end of the CRC, in the splitter's buffer.
  [[nodiscard]] std::span<const std::uint8_t> bytes() const {
    return {payload.data() - (payload_offset - offset), static_cast<std::size_t>(end() - offset)};
  }
};

inline bool starts_with_sync_word(std::span<const std::uint8_t> bytes) {
  return bytes.size() >= 2 && (bytes[0] << 8 | bytes[1]) >> kUnitTypeBits == kSyncWord;
}

void append_unit(std::vector<std::uint8_t>& stream, int type, std::span<const std::uint8_t> payload);

/// The longest payload allowed, by unit type.
using UnitLimits = std::array<std::uint64_t, kUnitTypes>;

/// Splits a stream that arrives in pieces into NAL units. It buffers one NAL unit and one piece at most.
class NalUnitSplitter {
 public:
  explicit NalUnitSplitter(bool check_crc = true) : check_crc_(check_crc) {}

  /// Adds the next piece of the stream. This invalidates the payloads of all NAL units returned so far.
  void append(std::span<const std::uint8_t> bytes);
  void end_input() { ended_ = true; }

  /// The next NAL unit, or nothing if more bytes are needed or the stream has ended. Throws StreamError once at damaged
  /// data; later calls search for the next intact NAL unit.
  std::optional<NalUnit> next(const UnitLimits& limits);

  /// For a live stream, after `next` has returned nothing. A damaged length can claim many seconds of data. Returns
  /// true if an intact NAL unit has arrived inside the claimed bytes; `next` then reports the length as damage.
  bool stop_waiting(const UnitLimits& limits);

  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] bool searching() const { return searching_; }
  /// Where the next NAL unit should start.
  [[nodiscard]] std::uint64_t offset() const { return buffer_offset_ + start_; }
  [[nodiscard]] std::uint64_t bytes_appended() const { return buffer_offset_ + buffer_.size(); }

  enum class Fault { None, Incomplete, SyncWord, Length, TooLong, Crc, Overlap };
  struct Attempt {
    Fault fault = Fault::None;
    NalUnit unit{};
    std::uint64_t length = 0;
  };

  /// For looking ahead: reads the framing at byte `at`, which must not lie before `offset()`. The CRC is not checked.
  [[nodiscard]] Attempt framing_at(std::uint64_t at, const UnitLimits& limits) const;
  [[nodiscard]] bool is_intact(const NalUnit& unit) const { return !check_crc_ || crc_matches(unit); }
  /// After `next` has thrown: the bytes at `offset()` that it rejected.
  [[nodiscard]] std::span<const std::uint8_t> refused() const { return std::span(buffer_).subspan(start_, refused_); }
  void pass_to(std::uint64_t at) { start_ = at - buffer_offset_; }

 private:
  [[nodiscard]] static bool crc_matches(const NalUnit& unit);
  Attempt attempt(const UnitLimits& limits);
  [[noreturn]] void report(const Attempt& failed, const UnitLimits& limits) const;

  bool check_crc_;
  bool ended_ = false;
  bool searching_ = false;
  std::vector<std::uint8_t> buffer_;
  std::uint64_t buffer_offset_ = 0;
  std::size_t start_ = 0;
  std::size_t refused_ = 0;
  std::uint64_t bytes_checked_in_vain_ = 0;

  // The state of `stop_waiting`, which looks at each byte once.
  std::uint64_t scanned_to_ = 0;
  std::set<std::pair<std::uint64_t, std::uint64_t>> candidates_;  ///< The end and start of each possible NAL unit.
  std::uint64_t bytes_checked_ahead_ = 0;
  std::uint64_t intact_ahead_ = 0;  ///< The start of the latest intact NAL unit that it has found.
};

}  // namespace tiny
