#include "transport/unwrapper.hpp"

#include "bitstream/unit.hpp"

namespace tiny::ts {
namespace {

constexpr std::array<std::size_t, 3> kSpacings{188, 192, 204};
/// This many sync bytes in a row are no coincidence. In a shorter file, all packets must match, and at least three.
constexpr std::size_t kEvidence = 5;
constexpr std::size_t kBytesToDecide = (kEvidence + 1) * kSpacings.back();
/// If the start is damaged, packets in a row are looked for within so many bytes.
constexpr std::size_t kMostBytesToDecide = 4096;

/// Checks up to `kEvidence` places, `spacing` apart. Returns their number if a packet starts at each, or else 0.
std::size_t packets_from(Bytes bytes, std::size_t at, std::size_t spacing) {
  std::size_t count = 0;
  for (; count < kEvidence && at + 3 < bytes.size(); ++count, at += spacing) {
    if (bytes[at] != kSyncByte || (bytes[at + 3] & 0x30) == 0) return 0;
  }
  return count;
}

}  // namespace

Bytes Unwrapper::unwrap(Bytes piece) {
  if (decided_ && !is_transport_stream()) return piece;
  if (stopped_) return {};
  pending_.insert(pending_.end(), piece.begin(), piece.end());
  if (!decided_) decide(piece.empty());
  if (!is_transport_stream()) return decided_ ? Bytes(pending_) : Bytes();
  demultiplexer.stream.clear();
  cut_packets(piece.empty());
  if (piece.empty()) demultiplexer.finish();
  return demultiplexer.stream;
}

void Unwrapper::decide(bool ended) {
  // A live bare stream is recognised by its sync word, without waiting for more data.
  const bool is_bare = starts_with_sync_word(pending_);
  // So is a live transport stream, by three packets at its very start: the PAT, the PMT and one picture.
  for (const std::size_t spacing : kSpacings) {
    const std::size_t first = spacing == 192 ? 4 : 0;  // M2TS puts a time stamp before each packet.
    if (is_bare || packets_from(pending_, first, spacing) < 3) continue;
    spacing_ = spacing;
    next_ = first;
    decided_ = in_sync_ = true;
    return;
  }
  if (!ended && !is_bare && pending_.size() < kBytesToDecide) return;
  const Bytes start = Bytes(pending_).first(std::min(pending_.size(), kMostBytesToDecide));
  const auto look = [&](bool anywhere, std::size_t evidence) {
    for (const std::size_t spacing : kSpacings) {
      for (std::size_t at = 0; at < (anywhere ? start.size() : spacing) && spacing_ == 0; ++at) {
        if (packets_from(start, at, spacing) >= evidence) spacing_ = spacing;
      }
    }
  };
  look(false, is_bare ? kEvidence : 3);
  decided_ = is_transport_stream() || ended || is_bare || start.size() == kMostBytesToDecide;
  if (decided_ && !is_bare) look(true, kEvidence);
}

/// Whether a packet starts at `next_`, if that can be told yet. Any byte may look like a sync byte, so an unknown PID
/// needs another packet after it, or several once synchronisation is lost. A joined file may change their spacing.
std::optional<bool> Unwrapper::starts_packet(bool ended) {
  const Bytes rest = Bytes(pending_).subspan(next_);
  if (!ended && rest.size() < kPacketSize) return std::nullopt;
  if (packets_from(rest, 0, rest.size()) == 0) return false;
  if (demultiplexer.knows((rest[1] & 31) << 8 | rest[2])) return true;
  for (const std::size_t spacing : {spacing_, kSpacings[0], kSpacings[1], kSpacings[2]}) {
    const std::size_t needed = (in_sync_ && spacing == spacing_ ? 1 : kEvidence - 1) * spacing + 4;
    if (!ended && rest.size() < needed) return std::nullopt;
    const std::size_t found = packets_from(rest.first(std::min(needed, rest.size())), 0, spacing);
    if (found < (spacing == spacing_ ? 1 : kEvidence)) continue;
    spacing_ = spacing;
    return true;
  }
  return false;
}

/// Moves past the time or checksum between two packets, unless a joined file has none. False if more must come first.
bool Unwrapper::pass_extra_bytes(bool ended) {
  const Bytes rest = Bytes(pending_).subspan(next_);
  if (!ended && rest.size() < kPacketSize) return false;
  const auto has_packet_at = [&](std::size_t at) { return packets_from(rest, at, rest.size()) > 0; };
  if (has_packet_at(0) && !has_packet_at(spacing_ - kPacketSize)) spacing_ = kPacketSize;
  next_ = std::min(next_ + spacing_ - kPacketSize, pending_.size());
  after_packet_ = false;
  return true;
}

void Unwrapper::cut_packets(bool ended) {
  while (!stopped_ && next_ < pending_.size()) {
    if (after_packet_ && !pass_extra_bytes(ended)) break;
    const std::optional<bool> starts = starts_packet(ended);
    if (!starts) break;
    in_sync_ = *starts;  // The continuity counter will tell if any packet of ours was among what is passed over.
    if (!in_sync_) {
      ++next_;
      continue;
    }
    const std::size_t before = demultiplexer.stream.size();
    demultiplexer.add(Bytes(pending_).subspan(next_, std::min(pending_.size() - next_, kPacketSize)),
                      pending_offset_ + next_);
    next_ += kPacketSize;
    after_packet_ = spacing_ > kPacketSize;
    stopped_ = demultiplexer.has_given_up() || (!goes_on_ && !demultiplexer.faults.empty());
    if (stopped_) demultiplexer.stream.resize(before);
  }
  const std::size_t used = std::min(next_, pending_.size());
  pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(used));
  pending_offset_ += used;
  next_ -= used;
}

}  // namespace tiny::ts
