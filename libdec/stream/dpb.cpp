#include "libdec/stream/dpb.hpp"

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

void DecodedPictureBuffer::start_sequence(Size sequence_size, SampleFormat format) {
  sequence_size_ = sequence_size;
  format_ = format;
  sequence_start_ = due_count_;
}

void DecodedPictureBuffer::end_sequence() {
  stand_in_until(std::max(expected_, state_.entries().empty() ? 0 : state_.entries().back().poc));
  state_ = {};
  pictures_.clear();
  sequence_start_ = due_count_;
  handed_out_ = expected_ = 0;
}

void DecodedPictureBuffer::join_at(int poc) {
  state_.skip_to(poc);
  sequence_start_ -= poc;
}

void DecodedPictureBuffer::make_room(int poc) {
  if (state_.is_repeat(poc)) {  // The start of a new CVS has been lost.
    expected_ = 0;
    end_sequence();
  }
  stand_in_until(poc - kMaxReferenceDistance);
  while (state_.is_full()) {
    if (state_.first_waiting() != nullptr && state_.first_waiting()->poc < poc) {
      stand_in_until(state_.first_waiting()->poc);
    } else {
      state_.drop_oldest();
    }
  }
}

void DecodedPictureBuffer::find_references(PictureContext& context) {
  const PictureHeader& header = context.header;
  // Lost slices are concealed from this picture. Without `conceal` the result is never output, but is still computed.
  context.references[0][kConcealmentRefIdx] = nearest_picture(header.poc);

  const Size window = header.window().size();
  for (int list = 0; list < header.list_count(); ++list) {
    for (int i = 0; i < header.lists[list].count; ++i) {
      Reference& ref = context.references[list][i];
      const int poc = header.poc - header.reference(list, i).delta;
      ref = {header.reference(list, i), nearest_picture(poc).picture};
      expected_ = std::max(expected_, poc + 1);
      // Stop waiting for a missing past reference if it is next in output order, or directly precedes this picture in a
      // stream without reordering. It would have arrived by now, so its stand-in can be output at once.
      const bool is_next = poc == state_.next_shown() || (!reorders_ && poc == header.poc - 1);
      if (is_next && poc < header.poc && state_.find(poc) == nullptr) stand_in_until(poc + 1);
      // A picture that replaces a missing reference can have any size.
      ref.scaled = ref.scaled && can_scale(ref.picture->window.size(), window);
    }
  }
}

void DecodedPictureBuffer::add(const PictureHeader& header, DpbPicture picture) {
  pictures_[header.poc] = std::move(picture);
  reorders_ = reorders_ || (!state_.entries().empty() && state_.entries().back().poc > header.poc);
  state_.add(header);
  ++stand_ins_allowed_;
  settle();
}

void DecodedPictureBuffer::expect_tag(int tag) {
  const int next = state_.next_shown();
  const int poc = next + (tag - next % kPictureTags + kPictureTags) % kPictureTags;
  expected_ = std::max(expected_, poc + 1);
}

/// The DPB's picture with this POC, or else the nearest one. An empty DPB gives the last output, or a grey picture.
Reference DecodedPictureBuffer::nearest_picture(int poc) {
  const auto nearest =
      std::ranges::min_element(pictures_, {}, [&](const auto& entry) { return std::abs(entry.first - poc); });
  if (nearest == pictures_.end()) return {{}, last_shown_or_grey({1, 1})};
  return {{.delta = std::clamp(poc - nearest->first, -kMaxReferenceDistance, kMaxReferenceDistance)},
          nearest->second.picture};
}

std::shared_ptr<const DecodedPicture> DecodedPictureBuffer::last_shown_or_grey(Size size) const {
  return last_due_ && last_due_->frame.format() == format_ ? last_due_ : grey_picture(size, format_);
}

/// Stops waiting for the missing pictures before `poc`. Each repeats the last output, while `stand_ins_allowed_` lasts.
void DecodedPictureBuffer::stand_in_until(int poc) {
  while (state_.next_shown() < poc) {
    const int missing = state_.next_shown();
    if (stand_ins_allowed_ > 0) {
      --stand_ins_allowed_;
      pictures_[missing] = {last_shown_or_grey(sequence_size_), true};
      state_.skip_to(missing + 1);
    } else {
      const DpbState::Entry* waiting = state_.first_waiting();
      state_.skip_to(waiting != nullptr ? std::min(waiting->poc, poc) : poc);
    }
    settle();
  }
}

/// The bumping process: queues the pictures that are due for output, and releases those that have left the DPB.
void DecodedPictureBuffer::settle() {
  for (const auto& [poc, entry] : pictures_) {
    if (poc < handed_out_ || poc >= state_.next_shown()) continue;
    due_.push_back(entry);
    last_due_ = entry.picture;
    ++due_count_;
  }
  handed_out_ = state_.next_shown();
  std::erase_if(pictures_, [&](const auto& entry) { return state_.find(entry.first) == nullptr; });
}

}  // namespace tiny
