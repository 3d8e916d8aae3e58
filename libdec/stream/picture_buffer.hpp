// The pictures that are held for reference or wait to be shown, and the stand-ins for lost ones (specification:
// Picture order and references). syntax/picture_order.hpp has the rules; this adds the samples.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "libdec/picture/picture_context.hpp"
#include "syntax/picture_order.hpp"
#include "syntax/slice_header.hpp"

namespace tiny {

struct HeldPicture {
  std::shared_ptr<const DecodedPicture> picture;
  bool stand_in = false;
};

class PictureBuffer {
 public:
  [[nodiscard]] const PictureOrder& order() const { return order_; }
  /// The number across the stream of this period's picture with a display order.
  [[nodiscard]] std::int64_t number_of(int order) const { return period_start_ + order; }

  /// Ends the period, standing in for the pictures that never came, and starts the next.
  void start_period(Size sequence_size, SampleFormat format);
  /// Counts pictures that a seek has passed over, in place of the period that has just started.
  void pass_over(std::int64_t pictures) { due_count_ += pictures; }
  /// The period's pictures before this one are neither counted nor stood in for.
  void join_at(int order);
  /// After damage: gives up on whatever keeps a picture of this order from coming next.
  void make_room(int order);
  /// Finds the references of `context.header`, or stands in for those that are missing.
  void find_references(PictureContext& context);
  void add(const PictureHeader& header, HeldPicture picture);
  /// Notes that the period has a picture, known only by its slices' tag.
  void expect_tag(int tag);

  /// The pictures that have become due since the last call, in display order. They may not be decoded yet.
  std::vector<HeldPicture> take_due() { return std::exchange(due_, {}); }

 private:
  Reference nearest_picture(int order);
  [[nodiscard]] std::shared_ptr<const DecodedPicture> last_shown_or_grey(Size size) const;
  void stand_in_until(int order);
  void settle();

  PictureOrder order_;
  std::map<int, HeldPicture> pictures_;
  std::vector<HeldPicture> due_;
  std::shared_ptr<const DecodedPicture> last_due_;
  Size sequence_size_;
  SampleFormat format_;
  std::int64_t period_start_ = 0;
  std::int64_t due_count_ = 0;
  int handed_out_ = 0;
  bool reorders_ = false;  ///< Some picture of the stream has come after one that is shown later.
  int expected_ = 0;       ///< The period is known to have at least this many pictures.
  /// Each real picture earns one more stand-in, so a small file cannot ask for endless output.
  std::int64_t stand_ins_allowed_ = 64;
};

}  // namespace tiny
