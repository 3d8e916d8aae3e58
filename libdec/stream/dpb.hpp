// The decoded picture buffer (DPB): the pictures that are kept for reference or wait for output (specification: Picture
// order and references). syntax/dpb_state.hpp has the rules; this adds the samples, and stand-ins for lost pictures.
#pragma once

#include <map>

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
  /// Turns a POC of the current coded video sequence (CVS) into a picture number, which counts across the whole stream.
  [[nodiscard]] std::int64_t number_of(int poc) const { return sequence_start_ + poc; }

  void start_sequence(Size sequence_size, SampleFormat format);
  /// Empties the DPB at the end of a CVS, and outputs stand-ins for the pictures that never came.
  void end_sequence();
  /// Counts the pictures of the CVS that has just started, when a seek skips all of it.
  void pass_over(std::int64_t pictures) { due_count_ += pictures; }
  /// Joins a CVS midway: the pictures before this POC are not counted, and get no stand-ins.
  void join_at(int poc);
  /// After damage: drops pictures, or stops waiting for them, until a picture with this POC may come next.
  void make_room(int poc);
  /// Builds the reference picture lists of `context`. The nearest picture replaces a reference that is missing.
  void find_references(PictureContext& context);
  void add(const PictureHeader& header, DpbPicture picture);
  /// Notes that the CVS has a picture whose header is lost, and which is known only by the `picture_tag` of a slice.
  void expect_tag(int tag);

  /// The pictures that have become due for output since the last call, in POC order. They may not be decoded yet.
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
  bool reorders_ = false;  ///< Whether decoding order has ever differed from output order.
  int expected_ = 0;       ///< The CVS is known to have at least this many pictures.
  /// Each real picture earns one more stand-in, so a small file cannot ask for endless output.
  std::int64_t stand_ins_allowed_ = 64;
};

}  // namespace tiny
