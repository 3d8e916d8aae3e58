#include "transport/unwrapper.hpp"

#include "bitstream/unit.hpp"

namespace tiny::ts {
namespace {

constexpr std::array<std::size_t, 3> kSpacings{188, 192, 204};
/// So many packets in a row are no chance. In a shorter file all must fit, and be at least three.
constexpr std::size_t kEvidence = 5;
constexpr std::size_t kBytesToDecide = (kEvidence + 1) * kSpacings.back();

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
  decided_ = ended || is_bare || pending_.size() >= kBytesToDecide;
  for (const std::size_t spacing : kSpacings) {
    for (std::size_t at = 0; decided_ && at < spacing && spacing_ == 0; ++at) {
      if (packets_from(pending_, at, spacing) >= (is_bare ? kEvidence : 3)) spacing_ = spacing;
    }
  }
}

void Unwrapper::cut_packets(bool ended) {
  while (!stopped_ && next_ < pending_.size()) {
    const std::size_t left = pending_.size() - next_;
    in_step_ = in_step_ && pending_[next_] == kSyncByte;
    if (!ended && left < (in_step_ ? kPacketSize : kEvidence * spacing_)) break;
    // Once out of step, it looks for several packets in a row. The continuity counter tells if any of ours was lost.
    in_step_ = in_step_ || packets_from(pending_, next_, spacing_) > 0;
    if (!in_step_) {
      ++next_;
      continue;
    }
    const std::size_t before = demultiplexer.stream.size();
    demultiplexer.add(Bytes(pending_).subspan(next_, std::min(left, kPacketSize)), pending_offset_ + next_);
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
