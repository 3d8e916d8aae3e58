// A candidate list that keeps the few cheapest entries, cheapest first. SATD fills it, and RDO then tries its entries.
#pragma once

#include <algorithm>
#include <array>

namespace tiny {

template <typename T>
class Shortlist {
 public:
  struct Entry {
    T value{};
    float cost = 0;
  };

  explicit Shortlist(int room) : room_(std::clamp(room, 1, kMost)) {}

  void offer(const T& value, float cost) {
    if (size_ == room_ && size_ > 0 && cost >= entries_[size_ - 1].cost) return;
    size_ = std::min(size_ + 1, room_);
    int i = size_ - 1;
    for (; i > 0 && cost < entries_[i - 1].cost; --i) entries_[i] = entries_[i - 1];
    entries_[i] = {value, cost};
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const Entry& best() const { return entries_[0]; }
  [[nodiscard]] const Entry* begin() const { return entries_.data(); }
  [[nodiscard]] const Entry* end() const { return entries_.data() + size_; }

 private:
  static constexpr int kMost = 8;
  std::array<Entry, kMost> entries_{};
  int room_;
  int size_ = 0;
};

}  // namespace tiny
