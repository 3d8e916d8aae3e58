// Picks a Tiny stream out of transport packets. It is known by its payload, since a remultiplexer drops its descriptor.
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

  /// Those of its headers, and of a table that starts in it.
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
  /// PES packets of the stream that came before a place at which decoding can start.
  [[nodiscard]] std::int64_t pictures_missed() const { return pid_ && missed_.contains(*pid_) ? missed_.at(*pid_) : 0; }

  // The results, for the caller to take. The offset of a fault is in the Tiny stream, like a decoder's.
  std::vector<std::uint8_t> stream;
  std::deque<tinydec::Error> faults;
  std::optional<std::deque<Packet>> packets;  ///< If set, the latest are kept.

 private:
  void take_table(const PacketHeader& header, Bytes payload);
  void search_again();
  [[nodiscard]] bool follows_without_gap(Bytes payload) const;
  bool starts_stream(const PacketHeader& header, Bytes payload);
  bool is_in_turn(const PacketHeader& header, Bytes payload, std::uint64_t offset);
  void take_payload(const PacketHeader& header, Bytes payload);
  void keep(Bytes packet, std::uint64_t offset, bool holds_table);
  void fault(std::string message, std::string element);

  Tables tables_;
  std::optional<int> pid_;
  std::map<int, std::int64_t> missed_;  ///< By PID.
  std::optional<int> counter_;
  std::vector<std::uint8_t> latest_payload_;
  int table_counter_ = 0;  ///< That of the latest association table.
  /// Since the stream's latest packet, an association table has counted 0; and it has done so out of turn.
  bool tables_restarted_ = false;
  bool tables_jumped_ = false;
  std::int64_t pes_bytes_due_ = 0;  ///< What the latest PES packet still lacks. Negative if it gives no length.
  std::optional<std::uint64_t> latest_time_;  ///< Its decoding time, and how much later that is than the one before.
  std::uint64_t time_step_ = 0;
  std::optional<std::vector<std::uint8_t>> pes_start_;  ///< While a PES header is not whole.
  std::uint64_t stream_offset_ = 0;
  bool given_up_ = false;
};

}  // namespace tiny::ts
