#include "libenc/lookahead/structure.hpp"

#include <algorithm>
#include <bit>

#include "syntax/picture_order.hpp"

namespace tiny {
namespace {

/// In low delay, every this many pictures one is an anchor: it is coded better, and referred to for longer.
constexpr int kLowDelayRhythm = 4;

}  // namespace

bool is_scene_cut(const PictureWindow& window, std::int64_t number) {
  const SourcePicture* picture = window.find(number);
  const SourcePicture* previous = window.find(number - 1);
  return picture != nullptr && previous != nullptr && number > 1 && picture->change > kGreatChange &&
         picture->change > previous->change + 0.25F;
}

bool StructurePlanner::is_key(const PictureWindow& window, std::int64_t number) const {
  if (number == 0 || settings_.gop == GopKind::Intra || number - key_ >= kMaxDisplayOrder) return true;
  return settings_.keyint > 0 && (number - key_ >= settings_.keyint || is_scene_cut(window, number));
}

std::vector<SourcePicture*> StructurePlanner::plan_group(const PictureWindow& window) {
  group_.clear();
  std::int64_t last = next_;
  if (is_key(window, next_)) {
    key_ = next_;
    candidates_.clear();
    place(*window.find(next_), 0);
  } else if (settings_.gop == GopKind::LowDelay) {
    std::erase_if(candidates_, [&](const SourcePicture* old) {
      return next_ - old->number > (old->layer == 0 ? 3 * kLowDelayRhythm : 1);
    });
    const bool anchor = (next_ - key_) % kLowDelayRhythm == 0 || settings_.intra_refresh > 0;
    place(*window.find(next_), anchor ? 0 : 1 + static_cast<int>((next_ - key_) % 2));
  } else {
    // A group has one size, so each picture has a nearest reference that can be scaled to it.
    const auto joins = [&](const SourcePicture* p) {
      return p != nullptr && !is_key(window, p->number) && p->coded_size == window.find(next_)->coded_size;
    };
    while (last - next_ + 1 < kLongestGroup && joins(window.find(last + 1))) ++last;
    std::erase_if(candidates_,
                  [&](const SourcePicture* old) { return old->layer > 1 || next_ - old->number > kLongestGroup; });
    place(*window.find(last), 0);
    place_between(window, next_ - 1, last, 1);
  }
  next_ = last + 1;
  return group_;
}

void StructurePlanner::place_between(const PictureWindow& window, std::int64_t before, std::int64_t after, int layer) {
  if (after - before < 2) return;
  // Cutting at a power of two keeps most pictures equally far from both references, as optical flow needs.
  const auto gap = static_cast<unsigned>(after - before);
  const std::int64_t middle = before + (gap % 2 == 0 ? gap / 2 : std::bit_floor(gap * 2 / 3));
  place(*window.find(middle), layer);
  if (gap == 2) candidates_.pop_back();
  place_between(window, before, middle, layer + 1);
  place_between(window, middle, after, layer + 1);
}

void StructurePlanner::place(SourcePicture& picture, int layer) {
  picture.order = static_cast<int>(picture.number - key_);
  picture.layer = layer;
  picture.type = picture.order == 0                   ? PictureType::I
                 : settings_.gop == GopKind::LowDelay ? PictureType::P
                                                      : PictureType::B;
  const auto delta_to = [&](const SourcePicture* ref) { return static_cast<int>(picture.number - ref->number); };
  const int wanted =
      settings_.intra_refresh > 0 ? 1 : std::min(effort_.references + (picture.type == PictureType::P), kMaxListLength);

  std::vector<SourcePicture*> nearest = candidates_;
  std::erase_if(nearest, [&](const SourcePicture* ref) { return !can_scale(ref->coded_size, picture.coded_size); });
  for (int list = 0; list < static_cast<int>(picture.type); ++list) {
    // List 0 prefers the past and list 1 the future; then the nearer the better.
    const auto rank = [&](const SourcePicture* ref) {
      return std::pair((delta_to(ref) < 0) == (list == 0), std::abs(delta_to(ref)));
    };
    std::ranges::sort(nearest, {}, rank);
    for (SourcePicture* ref : std::span(nearest).first(std::min<std::size_t>(wanted, nearest.size()))) {
      if (!picture.deltas[list].empty() && rank(ref).first) break;
      picture.deltas[list].push_back(delta_to(ref));
      ref->is_reference = true;
      ref->keep_for = std::max(ref->keep_for, delta_to(ref));
    }
  }
  group_.push_back(&picture);
  candidates_.push_back(&picture);
}

}  // namespace tiny
