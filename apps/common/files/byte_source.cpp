#include "apps/common/files/byte_source.hpp"

#include <algorithm>

namespace tiny {

bool ByteSource::refill() {
  constexpr std::size_t kPieceSize = std::size_t{64} << 10;
  if (next_ > 0) std::copy(buffer_.begin() + next_, buffer_.begin() + end_, buffer_.begin());
  end_ -= next_;
  next_ = 0;
  if (buffer_.size() == end_) buffer_.resize(end_ + kPieceSize);
  const std::size_t count = produce(std::span(buffer_).subspan(end_));
  end_ += count;
  produced_ += count;
  return count > 0;
}

std::span<const std::uint8_t> ByteSource::peek(std::size_t count) {
  while (end_ - next_ < count && refill()) continue;
  return std::span(buffer_).subspan(next_, std::min(count, end_ - next_));
}

std::span<const std::uint8_t> ByteSource::take_some(std::size_t most) {
  if (next_ == end_) refill();
  const auto piece = std::span(buffer_).subspan(next_, std::min(most, end_ - next_));
  next_ += piece.size();
  return piece;
}

std::size_t ByteSource::read(std::span<std::uint8_t> into) {
  std::size_t done = 0;
  while (done < into.size()) {
    const auto piece = take_some(into.size() - done);
    if (piece.empty()) break;
    std::ranges::copy(piece, into.begin() + done);
    done += piece.size();
  }
  return done;
}

std::uint64_t ByteSource::skip(std::uint64_t count) {
  std::uint64_t done = 0;
  while (done < count) {
    std::uint64_t step = next_ == end_ ? jump(count - done) : 0;
    produced_ += step;
    if (step == 0) step = take_some(count - done).size();
    if (step == 0) break;
    done += step;
  }
  return done;
}

std::size_t MemorySource::produce(std::span<std::uint8_t> into) {
  const std::size_t count = std::min(into.size(), rest_.size());
  std::copy_n(rest_.begin(), count, into.begin());
  rest_ = rest_.subspan(count);
  return count;
}

}  // namespace tiny
