#include "libenc/lookahead/gop_planner.hpp"

#include <algorithm>
#include <bit>

#include "syntax/dpb_state.hpp"

namespace tiny {

bool GopPlanner::is_key(const SourcePicture& picture) const {
  const std::int64_t since = picture.number - key_;
  if (picture.number == 0 || settings_.gop == GopKind::Intra || since >= kMaxPoc) return true;
  if (std::ranges::binary_search(settings_.keys, settings_.first_picture + picture.number)) return true;
  // Without a lookahead, a scene cut cannot be told from a flash, so it gets no key picture.
  return settings_.keyint > 0 && (since >= settings_.keyint || (picture.starts_scene && !settings_.is_live()));
}

std::vector<SourcePicture*> GopPlanner::plan_group(const SizeSetter& set_size) {
  group_.clear();
  SourcePicture& first = *window_.find(next_);
  const bool key = is_key(first);
  set_size(first, key);
  std::int64_t last = next_;
  if (key) {
    key_ = next_;
    candidates_.clear();
    place(first, 0);
  } else if (settings_.is_low_delay()) {
    const bool anchor = (next_ - key_) % kLowDelayGop == 0 || settings_.heals();
    place(first, anchor ? 0 : 1 + static_cast<int>((next_ - key_) % 2));
  } else {
    // All pictures of a mini-GOP have one size, so that each has a near reference that can be scaled to it.
    const auto joins = [&](SourcePicture* p) {
      if (p == nullptr || is_key(*p)) return false;
      set_size(*p, false);
      return p->coded_size == first.coded_size;
    };
    while (last - next_ + 1 < longest_group_ && joins(window_.find(last + 1))) ++last;
    while (last > next_ && window_.find(last)->is_flash) --last;
    std::erase_if(candidates_, [&](const auto& old) { return old.layer > 1 || next_ - old.number > kLongestGroup; });
    place(*window_.find(last), 0);
    place_between(next_ - 1, last, 1);
  }
  reserve_in_dpb(*window_.find(last));
  next_ = last + 1;
  return group_;
}

/// A header says how long its picture stays in the DPB (`keep_for`). If the anchor may be coded before the pictures
/// that refer to it are planned, it has to reserve the longest time that they could need.
void GopPlanner::reserve_in_dpb(SourcePicture& anchor) {
  if (settings_.gop == GopKind::Intra || (!settings_.is_low_delay() && settings_.pictures_ahead() >= 2 * kLongestGroup))
    return;
  anchor.is_reference = true;
  if (settings_.is_low_delay()) {
    anchor.keep_for = anchor.layer == 0 ? std::min(1 + kLowDelayGop * (list_length() - 1), 3 * kLowDelayGop) : 1;
    return;
  }
  // A short mini-GOP limits the length of the next one, so that the DPB holds few pictures at once.
  longest_group_ = anchor.poc == 0 ? kLongestGroup : std::min(4 * static_cast<int>(group_.size()), kLongestGroup);
  anchor.keep_for = longest_group_;
}

void GopPlanner::place_between(std::int64_t before, std::int64_t after, int layer) {
  if (after - before < 2) return;
  // Cutting an odd gap at a power of two keeps most pictures midway between their references, as BDOF needs.
  const auto gap = static_cast<unsigned>(after - before);
  std::int64_t middle = before + (gap % 2 == 0 ? gap / 2 : std::bit_floor(gap * 2 / 3));
  // A flash is a useless reference, so a picture near it takes its place in the hierarchy.
  for (const std::int64_t other : {middle - 1, middle + 1, middle - 2, middle + 2}) {
    if (window_.find(middle)->is_flash && other > before && other < after && !window_.find(other)->is_flash)
      middle = other;
  }
  place(*window_.find(middle), std::min(layer, kLayers - 1));
  if (gap == 2) candidates_.pop_back();
  place_between(before, middle, layer + 1);
  place_between(middle, after, layer + 1);
}

int GopPlanner::list_length() const {
  if (settings_.heals() && settings_.is_low_delay()) return 1;
  return std::min(effort_.references + (settings_.is_low_delay() ? 1 : 0), kMaxListLength);
}

void GopPlanner::place(SourcePicture& picture, int layer) {
  picture.poc = static_cast<int>(picture.number - key_);
  picture.layer = layer;
  const PictureType inter_type = settings_.gop == GopKind::LowDelay ? PictureType::P : PictureType::B;
  picture.type = picture.poc == 0 ? PictureType::I : inter_type;
  const auto delta_to = [&](const SourcePicture* ref) { return static_cast<int>(picture.number - ref->number); };

  std::vector<SourcePicture*> nearest;
  for (const Candidate& candidate : candidates_) {
    SourcePicture* ref = window_.find(candidate.number);
    if (ref == nullptr || !can_scale(ref->window_size(), picture.window_size())) continue;
    const bool header_is_final = ref->is_coded || settings_.is_low_delay();
    if (!header_is_final || (ref->is_reference && delta_to(ref) <= ref->keep_for)) nearest.push_back(ref);
  }
  for (int list = 0; list < static_cast<int>(picture.type); ++list) {
    // List 0 prefers past pictures and list 1 future ones, except in low delay. Nearer pictures come first.
    const auto rank = [&](const SourcePicture* ref) {
      return std::pair((delta_to(ref) < 0) == (list == 0 || settings_.is_low_delay()), std::abs(delta_to(ref)));
    };
    std::ranges::sort(nearest, {}, rank);
    for (SourcePicture* ref : std::span(nearest).first(std::min<std::size_t>(list_length(), nearest.size()))) {
      if (!picture.deltas[list].empty() && rank(ref).first) break;
      picture.deltas[list].push_back(delta_to(ref));
      ref->is_reference = true;
      ref->keep_for = std::max(ref->keep_for, delta_to(ref));
    }
  }
  group_.push_back(&picture);
  std::erase_if(candidates_, [&](const Candidate& old) { return window_.find(old.number) == nullptr; });
  candidates_.push_back({picture.number, layer});
}

}  // namespace tiny
