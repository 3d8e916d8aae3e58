#include "syntax/dpb_state.hpp"

namespace tiny {
namespace {

std::string picture_text(int poc) { return "the picture with display order " + std::to_string(poc); }

}  // namespace

std::string size_text(Size size) { return std::to_string(size.w) + "x" + std::to_string(size.h); }

std::optional<Violation> DpbState::check(const PictureHeader& picture) const {
  const int poc = picture.poc;
  if (picture.key != (next_shown_ == 0 && entries_.empty())) {
    return Violation{"key_picture_flag", picture.key ? "a key picture must come right after a sequence header"
                                                     : "the picture after a sequence header must be a key picture"};
  }
  if (is_repeat(poc)) return Violation{"display_order", picture_text(poc) + " has come already"};
  if (poc - next_shown_ > kMaxReferenceDistance) {
    return Violation{"display_order", picture_text(poc) + " is too far ahead of " + picture_text(next_shown_)};
  }
  if (is_full()) {
    const std::string cause = "more than " + std::to_string(kMaxDpbSize) + " pictures would be held, ";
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

std::optional<Violation> DpbState::check_reference(const PictureHeader& picture, ReferenceSyntax ref) const {
  const int poc = picture.poc - ref.delta;
  const Entry* entry = find(poc);
  if (entry == nullptr || !entry->is_reference) {
    return Violation{"ref_delta", "a reference is missing: " + picture_text(poc) + " is not held for reference"};
  }
  const Size window = picture.window().size();
  if (ref.scaled == (entry->window != window) && can_scale(entry->window, window)) return std::nullopt;
  const std::string sizes = "a reference of " + size_text(entry->window) + " for a picture of " + size_text(window);
  if (!can_scale(entry->window, window)) {
    return Violation{"ref_scaled_flag", sizes + " is out of range: it must be 1/8 to 2 times as large on each axis"};
  }
  return Violation{"ref_scaled_flag", sizes + (ref.scaled ? " is marked as scaled" : " is not marked as scaled")};
}

std::optional<Violation> DpbState::check_end() const {
  if (next_shown_ > 0 && first_waiting() == nullptr) return std::nullopt;
  return Violation{"display_order", picture_text(next_shown_) + " is missing"};
}

void DpbState::add(const PictureHeader& picture) {
  const int until = picture.poc + (picture.is_reference ? picture.keep_for : 0);
  add({picture.poc, until, picture.is_reference, picture.window().size()});
}

void DpbState::add(const Entry& picture) {
  entries_.insert(std::ranges::upper_bound(entries_, picture.poc, {}, &Entry::poc), picture);
  skip_to(next_shown_);
}

void DpbState::skip_to(int poc) {
  next_shown_ = poc;
  while (find(next_shown_) != nullptr) ++next_shown_;
  std::erase_if(entries_, [&](const Entry& entry) { return entry.until < next_shown_; });
}

const DpbState::Entry* DpbState::find(int poc) const {
  const auto found = std::ranges::find(entries_, poc, &Entry::poc);
  return found == entries_.end() ? nullptr : &*found;
}

const DpbState::Entry* DpbState::first_waiting() const {
  const auto found = std::ranges::lower_bound(entries_, next_shown_, {}, &Entry::poc);
  return found == entries_.end() ? nullptr : &*found;
}

}  // namespace tiny
