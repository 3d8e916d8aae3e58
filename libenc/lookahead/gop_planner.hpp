// The GOP structure: key (IDR) pictures, hierarchical B pictures or low delay, coding order and reference lists.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/settings/presets.hpp"

namespace tiny {

/// The longest mini-GOP: the distance between two anchors, which are the pictures of temporal layer 0.
inline constexpr int kLongestGroup = 16;
inline constexpr int kLayers = 5;
/// The distance between anchors in low delay. An anchor gets a lower QP, and stays in the DPB for longer.
inline constexpr int kLowDelayGop = 4;

/// Consecutive pictures in display order, which can be found by their numbers.
class PictureWindow : public std::deque<std::unique_ptr<SourcePicture>> {
 public:
  [[nodiscard]] SourcePicture* find(std::int64_t number) const {
    return empty() || number < front()->number || number > back()->number ? nullptr
                                                                          : (*this)[number - front()->number].get();
  }
  [[nodiscard]] SourcePicture* reference(const SourcePicture& picture, int list, int index) const {
    return index < std::ssize(picture.deltas[list]) ? find(picture.number - picture.deltas[list][index]) : nullptr;
  }
};

class GopPlanner {
 public:
  /// Sets a picture's coded size, once it is known whether it is a key picture. It may be called twice for a picture.
  using SizeSetter = std::function<void(SourcePicture& picture, bool key)>;

  GopPlanner(const EncoderSettings& settings, const Effort& effort, const PictureWindow& window)
      : settings_(settings), effort_(effort), window_(window) {}

  /// The number of the first picture that has no place yet.
  [[nodiscard]] std::int64_t next() const { return next_; }
  /// Plans the next mini-GOP, of at most `kLongestGroup` pictures, and returns its pictures in coding order.
  std::vector<SourcePicture*> plan_group(const SizeSetter& set_size);

 private:
  /// A picture that later ones may refer to.
  struct Candidate {
    std::int64_t number;
    int layer;
  };

  [[nodiscard]] bool is_key(const SourcePicture& picture) const;
  [[nodiscard]] int list_length() const;
  void reserve_in_dpb(SourcePicture& anchor);
  void place(SourcePicture& picture, int layer);
  void place_between(std::int64_t before, std::int64_t after, int layer);

  const EncoderSettings& settings_;
  const Effort& effort_;
  const PictureWindow& window_;
  std::int64_t next_ = 0;
  std::int64_t key_ = 0;
  int longest_group_ = kLongestGroup;
  std::vector<SourcePicture*> group_;
  std::vector<Candidate> candidates_;
};

}  // namespace tiny
