// The shape of the stream: where key pictures go, the order of coding, and each picture's references.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/settings/presets.hpp"

namespace tiny {

/// The most pictures from one anchor to the next. A B picture halves the gap between two pictures already coded.
inline constexpr int kLongestGroup = 16;
inline constexpr int kLayers = 5;
/// In low delay, every this many pictures one is an anchor: it is coded better, and referred to for longer.
inline constexpr int kLowDelayRhythm = 4;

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
  /// Gives a picture its size, once it is known whether it is a key picture. It may be asked twice.
  using Framer = std::function<void(SourcePicture& picture, bool key)>;

  GopPlanner(const EncoderSettings& settings, const Effort& effort, const PictureWindow& window)
      : settings_(settings), effort_(effort), window_(window) {}

  /// The number of the first picture that has no place yet.
  [[nodiscard]] std::int64_t next() const { return next_; }
  /// Gives the next group their places, and returns them in coding order. It takes at most `kLongestGroup` pictures.
  std::vector<SourcePicture*> plan_group(const Framer& frame);

 private:
  /// A picture that later ones may refer to.
  struct Candidate {
    std::int64_t number;
    int layer;
  };

  [[nodiscard]] bool is_key(const SourcePicture& picture) const;
  [[nodiscard]] int list_length() const;
  void promise(SourcePicture& anchor);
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
