// The pictures that are held for reference or wait to be shown, and the stand-ins for lost ones (specification:
// Picture order and references). syntax/dpb_state.hpp has the rules; this adds the samples.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "libdec/picture/picture_context.hpp"
#include "syntax/dpb_state.hpp"
#include "syntax/slice_header.hpp"

namespace tiny {

struct DpbPicture {
  std::shared_ptr<const DecodedPicture> picture;
  bool stand_in = false;
};

class DecodedPictureBuffer {
 public:
  [[nodiscard]] const DpbState& state() const { return state_; }
  /// The number across the stream of this period's picture with a display order.
  [[nodiscard]] std::int64_t number_of(int poc) const { return sequence_start_ + poc; }

  void start_sequence(Size sequence_size, SampleFormat format);
  /// Empties the buffer at the end of a coded video sequence, and stands in for the pictures that never came.
  void end_sequence();
  /// Counts pictures that a seek has passed over, in place of the period that has just started.
  void pass_over(std::int64_t pictures) { due_count_ += pictures; }
  /// The period's pictures before this one are neither counted nor stood in for.
  void join_at(int poc);
  /// After damage: gives up on whatever keeps a picture of this order from coming next.
  void make_room(int poc);
  /// Finds the references of `context.header`, or stands in for those that are missing.
  void find_references(PictureContext& context);
  void add(const PictureHeader& header, DpbPicture picture);
  /// Notes that the period has a picture, known only by its slices' tag.
  void expect_tag(int tag);

  /// The pictures that have become due since the last call, in display order. They may not be decoded yet.
  std::vector<DpbPicture> take_due() { return std::exchange(due_, {}); }

 private:
  Reference nearest_picture(int poc);
  [[nodiscard]] std::shared_ptr<const DecodedPicture> last_shown_or_grey(Size size) const;
  void stand_in_until(int poc);
  void settle();

  DpbState state_;
  std::map<int, DpbPicture> pictures_;
  std::vector<DpbPicture> due_;
  std::shared_ptr<const DecodedPicture> last_due_;
  Size sequence_size_;
  SampleFormat format_;
  std::int64_t sequence_start_ = 0;
  std::int64_t due_count_ = 0;
  int handed_out_ = 0;
  bool reorders_ = false;  ///< Some picture of the stream has come after one that is shown later.
  int expected_ = 0;       ///< The period is known to have at least this many pictures.
  /// Each real picture earns one more stand-in, so a small file cannot ask for endless output.
  std::int64_t stand_ins_allowed_ = 64;
};

}  // namespace tiny
