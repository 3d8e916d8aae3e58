#include "libdec/stream/picture_buffer.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace tiny {
namespace {

std::shared_ptr<const DecodedPicture> grey_picture(Size size, SampleFormat format) {
  const auto grey = std::make_shared<DecodedPicture>(size, format);
  grey->window = {0, 0, size.w, size.h};
  fill_with_grey(grey->frame, grey->window);
  grey->frame.extend_edges();
  grey->sample_rows = size.h;
  return grey;
}

}  // namespace

void PictureBuffer::start_period(Size sequence_size, SampleFormat format) {
  stand_in_until(std::max(expected_, order_.held().empty() ? 0 : order_.held().back().order));
  order_ = {};
  pictures_.clear();
  sequence_size_ = sequence_size;
  format_ = format;
  period_start_ = due_count_;
  handed_out_ = expected_ = 0;
}

void PictureBuffer::join_at(int order) {
  order_.skip_to(order);
  period_start_ -= order;
}

void PictureBuffer::make_room(int order) {
  if (order_.is_repeat(order)) {  // The start of a new period has been lost.
    expected_ = 0;
    start_period(sequence_size_, format_);
  }
  stand_in_until(order - kMaxReferenceDistance);
  while (order_.is_full()) {
    if (order_.first_waiting() != nullptr && order_.first_waiting()->order < order) {
      stand_in_until(order_.first_waiting()->order);
    } else {
      order_.drop_oldest();
    }
  }
}

void PictureBuffer::find_references(PictureContext& context) {
  const PictureHeader& header = context.header;
  // A lost slice is predicted from here. Without `conceal` that is never shown, but is done all the same.
  context.references[0][kConcealmentRefIdx] = nearest_picture(header.display_order);

  const Size window{header.window().w, header.window().h};
  for (int list = 0; list < header.list_count(); ++list) {
    for (int i = 0; i < header.lists[list].count; ++i) {
      Reference& ref = context.references[list][i];
      const int order = header.display_order - header.reference(list, i).delta;
      ref = {header.reference(list, i), nearest_picture(order).picture};
      expected_ = std::max(expected_, order + 1);
      // A missing reference would have come before this picture. Without reordering, so would all before it.
      const bool is_next = order == order_.next_shown() || (!reorders_ && order == header.display_order - 1);
      if (is_next && order < header.display_order && order_.find(order) == nullptr) stand_in_until(order + 1);
      // A stand-in can have any size.
      ref.scaled = ref.scaled && can_scale({ref.picture->window.w, ref.picture->window.h}, window);
    }
  }
}

void PictureBuffer::add(const PictureHeader& header, HeldPicture picture) {
  pictures_[header.display_order] = std::move(picture);
  reorders_ = reorders_ || (!order_.held().empty() && order_.held().back().order > header.display_order);
  order_.add(header);
  ++stand_ins_allowed_;
  settle();
}

void PictureBuffer::expect_tag(int tag) {
  const int next = order_.next_shown();
  const int order = next + (tag - next % kPictureTags + kPictureTags) % kPictureTags;
  expected_ = std::max(expected_, order + 1);
}

/// The held picture of this order, or else the closest thing to it.
Reference PictureBuffer::nearest_picture(int order) {
  const auto nearest =
      std::ranges::min_element(pictures_, {}, [&](const auto& held) { return std::abs(held.first - order); });
  if (nearest == pictures_.end()) return {{}, last_shown_or_grey({1, 1})};
  return {{.delta = std::clamp(order - nearest->first, -kMaxReferenceDistance, kMaxReferenceDistance)},
          nearest->second.picture};
}

std::shared_ptr<const DecodedPicture> PictureBuffer::last_shown_or_grey(Size size) const {
  return last_due_ && last_due_->frame.format() == format_ ? last_due_ : grey_picture(size, format_);
}

/// Gives up on the missing pictures before `order`. Each is shown as the picture before it, while that is allowed.
void PictureBuffer::stand_in_until(int order) {
  while (order_.next_shown() < order) {
    const int missing = order_.next_shown();
    if (stand_ins_allowed_ > 0) {
      --stand_ins_allowed_;
      pictures_[missing] = {last_shown_or_grey(sequence_size_), true};
      order_.skip_to(missing + 1);
    } else {
      const PictureOrder::Held* waiting = order_.first_waiting();
      order_.skip_to(waiting != nullptr ? std::min(waiting->order, order) : order);
    }
    settle();
  }
}

/// Hands out the pictures that the rules now count as shown, and lets go of those that they no longer hold.
void PictureBuffer::settle() {
  for (const auto& [order, held] : pictures_) {
    if (order < handed_out_ || order >= order_.next_shown()) continue;
    due_.push_back(held);
    last_due_ = held.picture;
    ++due_count_;
  }
  handed_out_ = order_.next_shown();
  std::erase_if(pictures_, [&](const auto& held) { return order_.find(held.first) == nullptr; });
}

}  // namespace tiny
