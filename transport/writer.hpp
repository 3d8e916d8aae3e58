// The MPEG-TS multiplexer: puts a Tiny stream into a transport stream, one picture to a PES packet (docs/transport.md).
#pragma once

#include <deque>
#include <functional>
#include <map>

#include "bitstream/unit.hpp"
#include "syntax/dpb_state.hpp"
#include "transport/packet_syntax.hpp"
#include "transport/table_syntax.hpp"

namespace tiny::ts {

/// The largest reordering delay, in pictures, that a legal stream can have.
inline constexpr int kDeepestReordering = kMaxDpbSize - 1;

inline constexpr const char* kChangedRate =
    "the time stamps are for another frame rate: they hold from 0.1 to 90000 pictures a second";

/// The POC of a picture header, or nothing for any other NAL unit. Throws StreamError at a bad header.
std::optional<int> display_order_in(const NalUnit& unit);

class Writer {
 public:
  /// The DTS runs `reordering` pictures ahead of the PTS. The clock (PCR) starts at `start`.
  Writer(std::function<void(Bytes)> output, int reordering, std::uint64_t start = 0);

  /// Throws StreamError at a header that does not give the picture's time.
  void add(const NalUnit& unit);
  /// Writes the current picture at once, for a caller that knows that it is complete. Otherwise the next one ends it.
  void end_picture();
  void finish();

  /// Whether a frame rate was beyond what the time stamps can express, so that the nearest one was used.
  [[nodiscard]] bool changed_rate() const { return changed_rate_; }

 private:
  [[nodiscard]] std::uint64_t time_of(std::int64_t order) const;
  void start_sequence(const NalUnit& unit);
  void start_picture(int order);
  void write_tables();
  void write_section(int pid, Section table);
  /// Writes one packet with as much of `payload` as fits, and returns the rest.
  Bytes write_packet(PacketHeader header, Bytes payload);
  PacketHeader header_with_clock(std::uint64_t clock);

  std::function<void(Bytes)> output_;
  int reordering_;
  std::vector<std::uint8_t> units_;
  bool has_picture_ = false;
  bool is_key_ = false;
  std::uint64_t rate_start_;  ///< When the frame rate last changed. The next two count pictures from there.
  std::int64_t pictures_ = 0;
  std::int64_t key_ = 0;
  double duration_ = 0;  ///< Of a picture, in ticks; 0 before the first sequence header.
  std::deque<std::uint64_t> decoding_times_;
  std::uint64_t pts_ = 0;
  std::uint64_t dts_ = 0;
  std::optional<std::uint64_t> clock_;
  std::uint64_t tables_at_ = 0;
  std::map<int, int> counters_;
  std::int64_t packets_ = 0;
  bool changed_rate_ = false;
};

}  // namespace tiny::ts
