#include "syntax/picture_order.hpp"

#include <algorithm>

namespace tiny {
namespace {

std::string picture_text(int order) { return "the picture with display order " + std::to_string(order); }

}  // namespace

std::string size_text(Size size) { return std::to_string(size.w) + "x" + std::to_string(size.h); }

std::optional<Violation> PictureOrder::check(const PictureHeader& picture) const {
  const int order = picture.display_order;
  if (picture.key != (next_shown_ == 0 && held_.empty())) {
    return Violation{"key_picture_flag", picture.key ? "a key picture must come right after a sequence header"
                                                     : "the picture after a sequence header must be a key picture"};
  }
  if (is_repeat(order)) return Violation{"display_order", picture_text(order) + " has come already"};
  if (order - next_shown_ > kMaxReferenceDistance) {
    return Violation{"display_order", picture_text(order) + " is too far ahead of " + picture_text(next_shown_)};
  }
  if (is_full()) {
    const std::string cause = "more than " + std::to_string(kMaxHeldPictures) + " pictures would be held, ";
    return Violation{"display_order", first_waiting() == nullptr ? cause + "since each is still kept for reference"
                                                                 : cause + "waiting for " + picture_text(next_shown_)};
  }
  for (const ReferenceList& list : picture.lists) {
    for (int i = 0; i < list.count; ++i) {
      if (auto violation = check_reference(picture, list.entries[i])) return violation;
    }
  }
  return std::nullopt;
}

std::optional<Violation> PictureOrder::check_reference(const PictureHeader& picture, ReferenceSyntax ref) const {
  const int order = picture.display_order - ref.delta;
  const Held* held = find(order);
  if (held == nullptr || !held->is_reference) {
    return Violation{"ref_delta", "a reference is missing: " + picture_text(order) + " is not held for reference"};
  }
  const Size window{picture.window().w, picture.window().h};
  if (ref.scaled == (held->window != window) && can_scale(held->window, window)) return std::nullopt;
  const std::string sizes = "a reference of " + size_text(held->window) + " for a picture of " + size_text(window);
  if (!can_scale(held->window, window)) {
    return Violation{"ref_scaled_flag", sizes + " is out of range: it must be 1/8 to 2 times as large on each axis"};
  }
  return Violation{"ref_scaled_flag", sizes + (ref.scaled ? " is marked as scaled" : " is not marked as scaled")};
}

std::optional<Violation> PictureOrder::check_end() const {
  if (next_shown_ > 0 && first_waiting() == nullptr) return std::nullopt;
  return Violation{"display_order", picture_text(next_shown_) + " is missing"};
}

void PictureOrder::add(const PictureHeader& picture) {
  const int order = picture.display_order;
  add({order,
       order + (picture.is_reference ? picture.keep_for : 0),
       picture.is_reference,
       {picture.window().w, picture.window().h}});
}

void PictureOrder::add(const Held& picture) {
  held_.insert(std::ranges::upper_bound(held_, picture.order, {}, &Held::order), picture);
  skip_to(next_shown_);
}

void PictureOrder::skip_to(int order) {
  next_shown_ = order;
  while (find(next_shown_) != nullptr) ++next_shown_;
  std::erase_if(held_, [&](const Held& held) { return held.until < next_shown_; });
}

const PictureOrder::Held* PictureOrder::find(int order) const {
  const auto found = std::ranges::find(held_, order, &Held::order);
  return found == held_.end() ? nullptr : &*found;
}

const PictureOrder::Held* PictureOrder::first_waiting() const {
  return held_.empty() || held_.back().order < next_shown_
             ? nullptr
             : &*std::ranges::lower_bound(held_, next_shown_, {}, &Held::order);
}

}  // namespace tiny
