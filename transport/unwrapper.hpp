// Takes a file in pieces and returns its Tiny stream. It detects MPEG-TS, and finds and regains packet synchronisation.
#pragma once

#include "transport/demultiplexer.hpp"

namespace tiny::ts {

class Unwrapper {
 public:
  /// Unless `goes_on` is set, the stream ends at the first fault.
  explicit Unwrapper(bool goes_on) : goes_on_(goes_on) {}

  /// An empty piece is the end of the file. The result may be empty, and is valid until the next call.
  Bytes unwrap(Bytes piece);

  [[nodiscard]] bool is_transport_stream() const { return spacing_ > 0; }
  /// Whether the stream has ended early, so that more pieces would change nothing.
  [[nodiscard]] bool stopped() const { return stopped_; }

  Demultiplexer demultiplexer;

 private:
  void decide(bool ended);
  std::optional<bool> starts_packet(bool ended);
  bool pass_extra_bytes(bool ended);
  void cut_packets(bool ended);

  bool goes_on_;
  bool decided_ = false;
  bool stopped_ = false;
  std::size_t spacing_ = 0;  ///< From one packet to the next: some recorders add a time or a checksum to each.
  bool in_sync_ = false;
  bool after_packet_ = false;  ///< `next_` is at the end of a packet, where the extra bytes of a wider spacing lie.
  std::vector<std::uint8_t> pending_;
  std::uint64_t pending_offset_ = 0;
  std::size_t next_ = 0;  ///< Where the next packet should start in `pending_`, or beyond it.
};

}  // namespace tiny::ts
