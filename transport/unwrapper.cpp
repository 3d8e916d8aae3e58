#include "transport/unwrapper.hpp"

#include "bitstream/unit.hpp"

namespace tiny::ts {
namespace {

constexpr std::array<std::size_t, 3> kSpacings{188, 192, 204};
/// So many packets in a row are no chance. In a shorter file all must fit, and be at least three.
constexpr std::size_t kEvidence = 5;
constexpr std::size_t kBytesToDecide = (kEvidence + 1) * kSpacings.back();
/// If the start is damaged, packets in a row are looked for within so many bytes.
constexpr std::size_t kMostBytesToDecide = 4096;

/// Of up to `kEvidence` places that are `spacing` apart, how many there are if a packet starts at each; otherwise 0.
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
  // A live Tiny stream must not wait for more than its first unit.
  const bool is_bare = pending_.size() >= 2 && (pending_[0] << 8 | pending_[1]) >> kUnitTypeBits == kSyncWord;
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

/// Whether a packet starts at `next_`, if that can be told yet. Any byte may look like a sync byte. So a PID that is
/// not known needs another packet after it, and once out of step, several.
std::optional<bool> Unwrapper::starts_packet(bool ended) const {
  const Bytes rest = Bytes(pending_).subspan(next_);
  if (!ended && rest.size() < kPacketSize) return std::nullopt;
  if (packets_from(rest, 0, rest.size()) == 0) return false;
  if (demultiplexer.knows((rest[1] & 31) << 8 | rest[2])) return true;
  const std::size_t needed = (in_step_ ? 1 : kEvidence - 1) * spacing_ + 4;
  if (!ended && rest.size() < needed) return std::nullopt;
  return packets_from(rest.first(std::min(needed, rest.size())), 0, spacing_) > 0;
}

void Unwrapper::cut_packets(bool ended) {
  while (!stopped_ && next_ < pending_.size()) {
    const std::optional<bool> starts = starts_packet(ended);
    if (!starts) break;
    in_step_ = *starts;  // The continuity counter will tell if any packet of ours was among what is passed over.
    if (!in_step_) {
      ++next_;
      continue;
    }
    const std::size_t before = demultiplexer.stream.size();
    demultiplexer.add(Bytes(pending_).subspan(next_, std::min(pending_.size() - next_, kPacketSize)),
                      pending_offset_ + next_);
    next_ += spacing_;
    stopped_ = demultiplexer.has_given_up() || (!goes_on_ && !demultiplexer.faults.empty());
    if (stopped_) demultiplexer.stream.resize(before);
  }
  const std::size_t used = std::min(next_, pending_.size());
  pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(used));
  pending_offset_ += used;
  next_ -= used;
}

}  // namespace tiny::ts
