// A picture as later pictures and the output see it: samples, motion, and how much of each is ready.
#pragma once

#include <mutex>

#include "libdec/picture/frame.hpp"
#include "libdec/picture/motion.hpp"
#include "syntax/picture_header.hpp"

namespace tiny {

/// The motion that TMVP reads for an 8x8: one vector, and the POC distance to its reference (0 for intra).
struct alignas(8) StoredVector {
  MotionVector mv;
  std::int32_t distance = 0;
  bool operator==(const StoredVector&) const = default;
};

/// The stages of the pipeline before the final picture.
struct StageFrames {
  StageFrames(Size size, SampleFormat format)
      : prediction(size, format), residual(size, format), unfiltered(size, format) {}

  Frame prediction;
  Frame residual;  ///< Offset by mid-grey, and clipped.
  Frame unfiltered;
};

struct DecodedPicture {
  DecodedPicture(Size size, SampleFormat format) : frame(size, format) {}

  [[nodiscard]] int motion_stride() const { return ceil_div(frame.size().w, 8); }

  Frame frame;
  std::unique_ptr<StageFrames> stages;  ///< Null unless the caller has asked for an intermediate stage.
  Rect window;                          ///< The scaling window.
  bool has_motion = false;
  std::vector<StoredVector> motion;
  bool concealed = false;
  std::optional<std::array<std::uint8_t, 16>> md5;  ///< The picture hash that the stream carries, if any.

  // Progress in luma rows, guarded by the scheduler. Both reach at least the height when the picture is done.
  int motion_rows = 0;
  int sample_rows = 0;
};

/// Recycles pictures once their last owner releases them, since fresh memory costs a page fault for every page.
class PicturePool {
 public:
  std::shared_ptr<DecodedPicture> take(const SequenceHeader& sequence, const PictureHeader& header,
                                       bool conceals = false);

 private:
  struct Spares {
    std::mutex mutex;
    std::vector<std::unique_ptr<DecodedPicture>> pictures;
  };
  std::shared_ptr<Spares> spares_ = std::make_shared<Spares>();
};

}  // namespace tiny
