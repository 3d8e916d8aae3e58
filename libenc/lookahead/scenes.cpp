#include "libenc/lookahead/scenes.hpp"

#include "libenc/lookahead/motion_field.hpp"

namespace tiny {

void find_scene_change(const Toolbox& tools, const PictureWindow& window, SourcePicture& picture) {
  const SourcePicture* previous = window.find(picture.number - 1);
  if (previous == nullptr || previous->is_flash || picture.is_flash) return;
  // A flat flash is cheap to code as intra, so only the picture after it shows a large change.
  const SourcePicture* next = window.find(picture.number + 1);
  const auto is_abrupt = [&](const SourcePicture* p) {
    return p != nullptr && p->change > kGreatChange && p->change > previous->change + kSuddenChange;
  };
  if (!is_abrupt(&picture) && !is_abrupt(next)) return;
  for (int length = 1; length <= kLongestFlash && (is_abrupt(&picture) || length == 1); ++length) {
    const SourcePicture* after = window.find(picture.number + length);
    if (after == nullptr ||
        change_between(tools, *after, *previous) > std::min(kGreatChange, after->change - kSuddenChange / 2))
      continue;
    for (int i = 0; i < length; ++i) window.find(picture.number + i)->is_flash = true;
    return;
  }
  picture.starts_scene = picture.number > 1 && is_abrupt(&picture);
}

}  // namespace tiny
