#include "transport/writer.hpp"

#include <cmath>

#include "syntax/unit_syntax.hpp"

namespace tiny::ts {
namespace {

constexpr int kMapPid = 0x1000;
constexpr int kVideoPid = 0x100;
/// The standard requires a PCR every 100 ms. The tables are then repeated at least every 500 ms.
constexpr std::uint64_t kClockInterval = kTicksPerSecond / 10;
constexpr std::uint64_t kTableInterval = 4 * kClockInterval;
constexpr std::uint64_t kLead = 2 * kClockInterval;  ///< A picture is sent this long before it is decoded.
constexpr double kLongestPicture = 10.0 * kTicksPerSecond;
constexpr std::size_t kMostBytesHeld = 64 << 20;  ///< A longer picture continues in a PES packet without a PTS.
constexpr int kLeastPackets = 12;                 ///< ffprobe takes a shorter file for a program stream.

}  // namespace

std::optional<int> display_order_in(const NalUnit& unit) {
  if (unit.type != static_cast<int>(NalUnitType::Picture)) return std::nullopt;
  BasicCoder c{BitReader(unit.payload)};
  c.hooks.origin = unit.payload_offset;
  PictureHeader header;
  picture_place(c, header);
  return header.poc;
}

Writer::Writer(std::function<void(Bytes)> output, int reordering, std::uint64_t start)
    : output_(std::move(output)), reordering_(reordering), rate_start_(start + kLead) {}

std::uint64_t Writer::time_of(std::int64_t order) const {
  return rate_start_ + std::llround(static_cast<double>(order) * duration_);
}

void Writer::add(const NalUnit& unit) {
  const std::optional<int> order = display_order_in(unit);
  const bool is_sequence = unit.type == static_cast<int>(NalUnitType::Sequence);
  const std::optional<NalUnit> repeated = repeated_sequence_in(unit);
  if (has_picture_ && (order || is_sequence || repeated)) end_picture();
  if (units_.size() > kMostBytesHeld) end_picture();
  if (is_sequence || (repeated && duration_ == 0)) start_sequence(repeated.value_or(unit));
  if (order && duration_ == 0)
    throw StreamError("a picture before any sequence header has no time", unit.offset, "unit_type");
  if (order) start_picture(*order);
  // A unit's length has only one encoding, so this reproduces the unit's own bytes.
  append_unit(units_, unit.type, unit.payload);
}

void Writer::start_sequence(const NalUnit& unit) {
  SequenceHeader sequence;
  read_header(unit, [&](auto& c) { sequence_header(c, sequence); });
  const double exact = 1.0 * kTicksPerSecond * sequence.fps_denominator / sequence.fps_numerator;
  const double duration = std::clamp(exact, 1.0, kLongestPicture);
  changed_rate_ = changed_rate_ || duration != exact;
  const bool is_first = duration_ == 0;
  // If the rate is unchanged, the picture count continues, so that rounding errors do not accumulate.
  if (duration != duration_) rate_start_ = time_of(std::exchange(pictures_, 0));
  duration_ = duration;
  key_ = pictures_;
  if (!is_first) return;
  for (int i = 0; i < reordering_; ++i) decoding_times_.push_back(time_of(i));
  rate_start_ = time_of(reordering_);
  dts_ = pts_ = rate_start_;
}

void Writer::start_picture(int order) {
  has_picture_ = true;
  is_key_ = order == 0;
  decoding_times_.push_back(time_of(pictures_++));
  dts_ = decoding_times_.front();
  decoding_times_.pop_front();
  pts_ = std::max(time_of(key_ + order), dts_);
}

void Writer::end_picture() {
  if (units_.empty()) return;
  const std::uint64_t due = std::max({dts_, kLead, clock_.value_or(0) + kLead}) - kLead;
  while (clock_ && due > *clock_ + kClockInterval) {
    PacketHeader header = header_with_clock(*clock_ + kClockInterval);
    header.has_payload = false;
    write_packet(header, {});
  }
  PacketHeader header = header_with_clock(due);
  header.starts_unit = true;
  header.random_access = header.random_access || is_key_;
  if (is_key_ && tables_at_ != due) write_tables();

  PesHeader pes{.has_pts = has_picture_, .has_dts = has_picture_ && dts_ != pts_, .pts = Time(pts_), .dts = Time(dts_)};
  pes.optional_length = 5 * (int{pes.has_pts} + int{pes.has_dts});
  const std::size_t length = 3 + pes.optional_length + units_.size();
  pes.length = length <= UINT16_MAX ? length : 0;
  FieldWriter c;
  pes_header(c, pes);
  units_.insert(units_.begin(), c.bytes().begin(), c.bytes().end());
  for (Bytes rest = write_packet(header, units_); !rest.empty();) rest = write_packet({.pid = kVideoPid}, rest);
  units_.clear();
  has_picture_ = is_key_ = false;
}

/// A header with a PCR, after the tables if they are due. The first marks a discontinuity, so cat can join files.
PacketHeader Writer::header_with_clock(std::uint64_t clock) {
  const bool is_first = !std::exchange(clock_, clock);
  if (is_first || clock >= tables_at_ + kTableInterval) write_tables();
  return {
      .pid = kVideoPid, .discontinuity = is_first, .random_access = is_first, .has_clock = true, .clock = Time(clock)};
}

void Writer::write_tables() {
  tables_at_ = clock_.value_or(0);
  write_section(0, {.table = kAssociationTable, .programs = {{1, kMapPid}}});
  const ElementaryStream video{kPrivateStreamType, kVideoPid, 6, {{kRegistrationTag, 4, kTinyIdentifier}}};
  write_section(kMapPid, {.table = kMapTable, .clock_pid = kVideoPid, .streams = {video}});
}

void Writer::write_section(int pid, Section table) {
  const auto written = [&] {
    FieldWriter c;
    section(c, table);
    return std::vector(c.bytes().begin(), c.bytes().end());
  };
  table.length = written().size() - kSectionLengthEnd;
  table.crc = section_crc(Bytes(written()).first(kSectionLengthEnd + table.length - 4));
  std::vector payload = written();
  payload.insert(payload.begin(), 0);  // The pointer to the section's start.
  payload.resize(kPacketSize - 4, 0xFF);
  write_packet({.starts_unit = true, .pid = pid}, payload);
}

Bytes Writer::write_packet(PacketHeader header, Bytes payload) {
  constexpr std::size_t kRoom = kPacketSize - 4;
  const std::size_t count = std::min(payload.size(), header.has_clock ? kRoom - 8 : kRoom);
  header.has_adaptation = count < kRoom;
  header.adaptation_length = header.has_adaptation ? kRoom - 1 - count : 0;
  int& next = counters_[header.pid];
  header.counter = header.has_payload ? std::exchange(next, (next + 1) % 16) : (next + 15) % 16;
  FieldWriter c;
  packet_header(c, header);
  output_(c.bytes());
  output_(payload.first(count));
  ++packets_;
  return payload.subspan(count);
}

void Writer::finish() {
  end_picture();
  while (packets_ < kLeastPackets) write_packet({}, std::vector<std::uint8_t>(kPacketSize, 0xFF));
}

}  // namespace tiny::ts
