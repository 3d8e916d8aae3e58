// The MPEG-TS demultiplexer. It finds the Tiny stream by its payload, because remultiplexers drop its descriptor.
#pragma once

#include <array>
#include <deque>
#include <optional>

#include "tinydec/decoder.hpp"
#include "transport/tables.hpp"

namespace tiny::ts {

/// A packet of the Tiny stream or of a table, kept for the trace.
struct Packet {
  std::array<std::uint8_t, kPacketSize> bytes{};
  std::uint64_t offset = 0;         ///< In the file.
  std::uint64_t stream_offset = 0;  ///< How much of the Tiny stream came before it.
  bool holds_table = false;

  /// The fields of its headers, and of a table that starts in it.
  [[nodiscard]] std::vector<Field> fields() const;
};

class Demultiplexer {
 public:
  /// Takes the packet that starts at byte `offset` of the file. The last one may be cut short.
  void add(Bytes packet, std::uint64_t offset);
  /// Adds a fault if no stream has been found.
  void finish();

  /// Whether packets of this PID are to be expected.
  [[nodiscard]] bool knows(int pid) const {
    return pid == pid_ || tables_.are_on(pid) || tables_.stream_on(pid) != nullptr;
  }
  [[nodiscard]] bool has_given_up() const { return given_up_; }
  /// How many of the stream's PES packets came before the first random access point.
  [[nodiscard]] std::int64_t pictures_missed() const { return pid_ && missed_.contains(*pid_) ? missed_.at(*pid_) : 0; }

  // The results, for the caller to take. The offset of a fault is in the Tiny stream, like a decoder's.
  std::vector<std::uint8_t> stream;
  std::deque<tinydec::Error> faults;
  std::optional<std::deque<Packet>> packets;  ///< If the caller sets this, the latest packets are kept here.

 private:
  void take_table(const PacketHeader& header, Bytes payload);
  void search_again();
  [[nodiscard]] bool follows_without_gap(Bytes payload) const;
  bool starts_stream(const PacketHeader& header, Bytes payload);
  bool check_continuity(const PacketHeader& header, Bytes payload, std::uint64_t offset);
  void take_payload(const PacketHeader& header, Bytes payload);
  void keep(Bytes packet, std::uint64_t offset, bool holds_table);
  void fault(std::string message, std::string element);

  Tables tables_;
  std::optional<int> pid_;
  std::map<int, std::int64_t> missed_;  ///< By PID.
  std::optional<int> counter_;
  std::vector<std::uint8_t> latest_payload_;
  int table_counter_ = 0;  ///< The continuity counter of the latest program association table (PAT).
  /// Whether a PAT has had the counter 0 since the stream's latest packet, and whether that broke the PAT's sequence.
  bool tables_restarted_ = false;
  bool tables_jumped_ = false;
  std::int64_t pes_bytes_due_ = 0;  ///< What the latest PES packet still lacks. Negative if its length is unbounded.
  std::optional<std::uint64_t> latest_time_;  ///< The latest DTS. `time_step_` is its distance from the one before.
  std::uint64_t time_step_ = 0;
  std::optional<std::vector<std::uint8_t>> pes_start_;  ///< Collects a PES header that spans packets.
  std::uint64_t stream_offset_ = 0;
  bool given_up_ = false;
};

}  // namespace tiny::ts
