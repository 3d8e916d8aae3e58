// The shape of the stream: where key pictures go, the order of coding, and each picture's references.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/presets.hpp"

namespace tiny {

/// The most pictures from one anchor to the next. A B picture halves the gap between two pictures already coded.
inline constexpr int kLongestGroup = 16;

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

/// Whether a picture has little in common with the one before it, and that is news.
bool is_scene_cut(const PictureWindow& window, std::int64_t number);

class StructurePlanner {
 public:
  StructurePlanner(const EncoderSettings& settings, const Effort& effort) : settings_(settings), effort_(effort) {}

  /// The number of the first picture that has no place yet.
  [[nodiscard]] std::int64_t next() const { return next_; }
  /// Gives the next group their places, and returns them in coding order. It takes at most `kLongestGroup` pictures.
  std::vector<SourcePicture*> plan_group(const PictureWindow& window);

 private:
  [[nodiscard]] bool is_key(const PictureWindow& window, std::int64_t number) const;
  void place(SourcePicture& picture, int layer);
  void place_between(const PictureWindow& window, std::int64_t before, std::int64_t after, int layer);

  const EncoderSettings& settings_;
  const Effort& effort_;
  std::int64_t next_ = 0;
  std::int64_t key_ = 0;
  std::vector<SourcePicture*> group_;
  std::vector<SourcePicture*> candidates_;  ///< The pictures that later ones may refer to.
};

}  // namespace tiny
