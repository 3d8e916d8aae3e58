#include "transport/demultiplexer.hpp"

#include "syntax/unit_syntax.hpp"

namespace tiny::ts {
namespace {

/// The search for a Tiny stream gives up after this many bytes, since a live input has no end.
constexpr std::uint64_t kLongestSearch = 64 << 20;
constexpr std::size_t kMostPacketsKept = 1 << 17;

struct PesStart {
  PesHeader header;
  Bytes payload;  ///< Empty if it is no PES packet after all.

  [[nodiscard]] std::optional<std::uint64_t> decoding_time() const {
    return header.has_pts ? std::optional((header.has_dts ? header.dts : header.pts).ticks()) : std::nullopt;
  }
};

/// Parses the start of a PES packet. Returns nothing if `bytes` ends inside the header.
std::optional<PesStart> pes_start_in(Bytes bytes) {
  FieldReader c(bytes);
  PesHeader header;
  pes_header(c, header);
  if (c.overrun()) return std::nullopt;
  return PesStart{header, header.prefix == 1 ? bytes.subspan(c.position()) : Bytes()};
}

std::uint64_t ticks_between(std::uint64_t earlier, std::uint64_t later) {
  return (later - earlier) % (std::uint64_t{1} << 33);
}

}  // namespace

std::vector<Field> Packet::fields() const {
  std::vector<Field> log;
  FieldReader c(bytes, &log, offset);
  PacketHeader header;
  packet_header(c, header);
  if (header.starts_unit && header.has_payload && holds_table) {
    std::size_t pointer = 0;
    c.field("pointer_field", 8, pointer, "bytes up to the start of the section");
    const std::size_t start = std::min(c.position() + pointer, kPacketSize);
    FieldReader rest(Bytes(bytes).subspan(start), &log, offset + start);
    Section table;
    section(rest, table);
  } else if (header.starts_unit && header.has_payload) {
    PesHeader pes;
    pes_header(c, pes);
  }
  std::erase_if(log, [&](const Field& f) { return f.bit_offset + f.bits > 8 * (offset + kPacketSize); });
  return log;
}

void Demultiplexer::add(Bytes packet, std::uint64_t offset) {
  if (!pid_ && missed_.empty() && offset > kLongestSearch) finish();
  FieldReader c(packet);
  PacketHeader header;
  packet_header(c, header);
  if (given_up_ || c.overrun() || header.damaged || header.scrambling != 0 || header.pid == kNullPid) return;
  const Bytes payload = header.has_payload ? packet.subspan(c.position()) : Bytes();
  if (header.pid != pid_ && tables_.are_on(header.pid)) {
    keep(packet, offset, true);
    return take_table(header, payload);
  }
  if (!pid_ && header.starts_unit && starts_stream(header, payload)) pid_ = header.pid;
  if (header.pid != pid_) return;
  keep(packet, offset, false);
  if (check_continuity(header, payload, offset)) take_payload(header, payload);
}

/// If the tables stop listing the stream, another file has been joined on, and the search begins again.
void Demultiplexer::take_table(const PacketHeader& header, Bytes payload) {
  const auto is_listed = [this] {
    const ElementaryStream* listed = pid_ ? tables_.stream_on(*pid_) : nullptr;
    return listed != nullptr && listed->type == kPrivateStreamType;
  };
  const bool was_listed = is_listed();
  tables_.add(header, payload);
  if (was_listed && !is_listed()) search_again();
  if (header.pid != 0) return;
  tables_restarted_ = tables_restarted_ || header.counter == 0;
  tables_jumped_ = tables_jumped_ || (header.counter == 0 && table_counter_ != 15);
  table_counter_ = header.counter;
}

void Demultiplexer::search_again() {
  pid_ = counter_ = std::nullopt;
  pes_start_.reset();
}

/// Whether a PES packet starts with an intact sequence header, or is announced as a start of a Tiny stream.
bool Demultiplexer::starts_stream(const PacketHeader& header, Bytes payload) {
  if (header.random_access && tables_.is_registered_as_tiny(header.pid)) return true;
  NalUnitSplitter splitter;
  splitter.append(pes_start_in(payload).value_or(PesStart()).payload);
  const auto [fault, unit, length] = splitter.framing_at(0, unit_limits({}));
  if (fault != NalUnitSplitter::Fault::None || !splitter.is_intact(unit)) return false;
  if (unit.type == static_cast<int>(NalUnitType::Sequence) || repeated_sequence_in(unit)) return true;
  if (!pid_) ++missed_[header.pid];
  return false;
}

/// Whether a packet starts the very next picture: the PES packet before it is complete, and its DTS is one step later.
bool Demultiplexer::follows_without_gap(Bytes payload) const {
  const auto time = pes_start_in(payload).value_or(PesStart{{.has_pts = false}, {}}).decoding_time();
  return pes_bytes_due_ == 0 && time && latest_time_ &&
         std::abs(static_cast<std::int64_t>(ticks_between(*latest_time_, *time) - time_step_)) <= 1;
}

/// Checks the continuity counter. Returns false for a packet with no new payload, such as a legal duplicate.
bool Demultiplexer::check_continuity(const PacketHeader& header, Bytes payload, std::uint64_t offset) {
  // At the start of a file or segment, ffmpeg marks no discontinuity, but restarts all continuity counters at 0.
  const bool restarts = std::exchange(tables_restarted_, false) && header.counter == 0 && header.starts_unit;
  const bool tables_jumped = std::exchange(tables_jumped_, false);
  const bool starts_file = restarts && (header.discontinuity || starts_stream(header, payload));
  const bool is_repeat = header.counter == counter_ && std::ranges::equal(payload, latest_payload_);
  if (header.has_payload && is_repeat && !starts_file) return false;

  // Another program's file can use our PID and our stream type, so only its payload gives it away.
  const std::optional<PesStart> pes = header.starts_unit ? pes_start_in(payload) : std::nullopt;
  if (pes && pes->payload.size() >= 2 && !starts_with_sync_word(pes->payload) &&
      !tables_.is_registered_as_tiny(header.pid) &&
      (restarts || header.discontinuity || header.counter != (counter_.value_or(0) + 1) % 16)) {
    search_again();
    return false;
  }
  const bool starts_segment = restarts && tables_jumped && pes_bytes_due_ <= 0;
  if (header.discontinuity || starts_file || starts_segment || (pes && follows_without_gap(payload))) counter_.reset();
  const int due = (counter_.value_or(0) + int{header.has_payload}) % 16;
  if (counter_ && header.counter != due) {
    fault("a transport packet is lost before byte " + std::to_string(offset) + " of the file: PID " +
              std::to_string(header.pid) + " counts " + std::to_string(header.counter) + " where " +
              std::to_string(due) + " is due",
          "continuity_counter");
    pes_start_.reset();
  }
  counter_ = header.counter;
  if (header.has_payload) latest_payload_.assign(payload.begin(), payload.end());
  return header.has_payload;
}

void Demultiplexer::take_payload(const PacketHeader& header, Bytes payload) {
  if (header.starts_unit) pes_start_.emplace();
  std::vector<std::uint8_t> whole;
  if (pes_start_) {
    pes_start_->insert(pes_start_->end(), payload.begin(), payload.end());
    if (!pes_start_in(*pes_start_)) return;
    whole = *std::exchange(pes_start_, std::nullopt);
    const PesStart pes = pes_start_in(whole).value_or(PesStart());
    payload = pes.payload;
    pes_bytes_due_ = static_cast<std::int64_t>(kPesLengthEnd + pes.header.length + payload.size()) - std::ssize(whole);
    if (const auto time = pes.decoding_time())
      time_step_ = ticks_between(std::exchange(latest_time_, time).value_or(*time), *time);
  }
  pes_bytes_due_ -= std::ssize(payload);
  stream.insert(stream.end(), payload.begin(), payload.end());
  stream_offset_ += payload.size();
}

void Demultiplexer::keep(Bytes packet, std::uint64_t offset, bool holds_table) {
  if (!packets) return;
  if (packets->size() == kMostPacketsKept) packets->pop_front();
  std::ranges::copy(packet, packets->emplace_back(Packet{{}, offset, stream_offset_, holds_table}).bytes.begin());
}

void Demultiplexer::fault(std::string message, std::string element) {
  faults.push_back({std::move(message), stream_offset_, -1, std::move(element)});
}

void Demultiplexer::finish() {
  if (stream_offset_ > 0 || std::exchange(given_up_, true)) return;
  if (missed_.empty()) return fault("a transport stream without Tiny video: it holds " + tables_.contents(), "");
  fault("the Tiny video on PID " + std::to_string(missed_.begin()->first) + " has no key picture to start from", "");
}

}  // namespace tiny::ts
