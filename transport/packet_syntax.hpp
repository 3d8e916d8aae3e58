// The headers of transport packets and PES packets (ITU-T H.222.0, 2.4.3).
#pragma once

#include <array>

#include "transport/fields.hpp"

namespace tiny::ts {

inline constexpr std::size_t kPacketSize = 188;
inline constexpr std::uint8_t kSyncByte = 0x47;
inline constexpr int kPids = 1 << 13;
inline constexpr int kNullPid = kPids - 1;
inline constexpr int kTicksPerSecond = 90000;

/// A PTS, DTS or PCR base. It has 33 bits, so it wraps after 26.5 hours, and it is sent in three parts.
struct Time {
  Time() = default;
  explicit Time(std::uint64_t ticks) : high(ticks >> 30 & 7), middle(ticks >> 15 & 0x7FFF), low(ticks & 0x7FFF) {}
  [[nodiscard]] std::uint64_t ticks() const { return std::uint64_t{high} << 30 | middle << 15 | low; }
  std::uint32_t high = 0;
  std::uint32_t middle = 0;
  std::uint32_t low = 0;
};

struct PacketHeader {
  bool damaged = false;
  bool starts_unit = false;
  int pid = kNullPid;
  int scrambling = 0;
  bool has_adaptation = false;
  bool has_payload = true;
  int counter = 0;
  std::size_t adaptation_length = 0;
  bool discontinuity = false;
  bool random_access = false;
  bool has_clock = false;
  Time clock{};
};

void adaptation_field(auto& c, PacketHeader& s) {
  c.field("adaptation_field_length", 8, s.adaptation_length, "bytes of flags and stuffing; a short payload needs them");
  const std::size_t end = c.position() + s.adaptation_length;
  if (s.adaptation_length == 0) return;
  c.field("discontinuity_indicator", 1, s.discontinuity, "1: the counter and the clock may jump here");
  c.field("random_access_indicator", 1, s.random_access, "1: decoding can start here");
  c.usual("elementary_stream_priority_indicator", 1, 0, "1: more important than other payloads of this PID");
  c.field("PCR_flag", 1, s.has_clock, "1: the sender's clock follows");
  c.usual("other_adaptation_flags", 4, 0, "for an original clock, splicing, private data and an extension");
  if (s.has_clock) {
    c.field("PCR_base[32..30]", 3, s.clock.high, "the sender's clock, in 1/90000 s");
    c.field("PCR_base[29..15]", 15, s.clock.middle, "its middle bits");
    c.field("PCR_base[14..0]", 15, s.clock.low, "its low bits");
    reserved(c, 6);
    c.usual("PCR_extension", 9, 0, "300ths of that tick");
  }
  c.pass_to(end);
}

void packet_header(auto& c, PacketHeader& s) {
  c.usual("sync_byte", 8, kSyncByte, "71, every 188 bytes");
  c.field("transport_error_indicator", 1, s.damaged, "1: a receiver could not repair this packet");
  c.field("payload_unit_start_indicator", 1, s.starts_unit, "1: a PES packet or a table starts here");
  c.usual("transport_priority", 1, 0, "1: more important than other packets of this PID");
  c.field("PID", 13, s.pid, "which of the interleaved streams this packet belongs to");
  c.field("transport_scrambling_control", 2, s.scrambling, "0: not encrypted");
  c.field("adaptation_field_control[1]", 1, s.has_adaptation, "1: an adaptation field follows");
  c.field("adaptation_field_control[0]", 1, s.has_payload, "1: a payload follows");
  c.field("continuity_counter", 4, s.counter, "counts this PID's payloads, so that a loss shows");
  if (s.has_adaptation) adaptation_field(c, s);
}

inline constexpr std::size_t kPesLengthEnd = 6;  ///< `PES_packet_length` counts the bytes after these.

struct PesHeader {
  std::uint32_t prefix = 1;
  std::size_t length = 0;
  bool has_pts = true;
  bool has_dts = false;
  std::size_t optional_length = 0;
  Time pts{};
  Time dts{};
};

void time_stamp(auto& c, int prefix, const std::array<std::string_view, 3>& names, Time& s, std::string_view meaning) {
  const auto marker = [&] { c.usual("marker_bit", 1, 1, "1, so that no run of zeros looks like a start code"); };
  c.usual("time_stamp_prefix", 4, prefix, "2: a PTS alone; 3: a PTS before a DTS; 1: a DTS");
  c.field(names[0], 3, s.high, meaning);
  marker();
  c.field(names[1], 15, s.middle, "its middle bits");
  marker();
  c.field(names[2], 15, s.low, "its low bits");
  marker();
}

void pes_header(auto& c, PesHeader& s) {
  c.field("packet_start_code_prefix", 24, s.prefix, "1: a PES packet starts, which holds one picture");
  c.usual("stream_id", 8, 0xE0, "224: the first video stream");
  c.field("PES_packet_length", 16, s.length, "the bytes that follow; 0: up to the next PES packet");
  c.usual("PES_marker", 2, 2, "always 2");
  c.usual("PES_scrambling_control", 2, 0, "0: not encrypted");
  c.usual("PES_priority", 1, 0, "1: more important than other PES packets");
  c.usual("data_alignment_indicator", 1, 1, "1: the payload starts with a unit");
  c.usual("copyright", 1, 0, "1: the material is protected");
  c.usual("original_or_copy", 1, 0, "1: an original");
  c.field("PTS_flag", 1, s.has_pts, "1: the time to show the picture follows");
  c.field("DTS_flag", 1, s.has_dts, "1: the time to decode it is earlier, and follows too");
  c.usual("other_PES_flags", 6, 0, "for rates, trick modes, a CRC and an extension");
  c.field("PES_header_data_length", 8, s.optional_length, "bytes from here to the payload");
  const std::size_t end = c.position() + s.optional_length;
  if (s.has_pts)
    time_stamp(c, s.has_dts ? 3 : 2, {"PTS[32..30]", "PTS[29..15]", "PTS[14..0]"}, s.pts,
               "when to show the picture, in 1/90000 s");
  if (s.has_dts) time_stamp(c, 1, {"DTS[32..30]", "DTS[29..15]", "DTS[14..0]"}, s.dts, "when to decode it");
  c.pass_to(end);
}

}  // namespace tiny::ts
