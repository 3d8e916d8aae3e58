#include "libdec/picture/decoded_picture.hpp"

namespace tiny {

std::shared_ptr<DecodedPicture> PicturePool::take(const SequenceHeader& sequence, const PictureHeader& header,
                                                  bool conceals) {
  static constexpr std::size_t kMostSpares = 32;
  const Size size = header.size;
  std::unique_ptr<DecodedPicture> picture;
  {
    const std::scoped_lock lock(spares_->mutex);
    spares_->pictures.reserve(kMostSpares);  // So that giving one back cannot fail.
    std::erase_if(spares_->pictures, [&](const auto& spare) {
      return spare->frame.size() != size || spare->frame.format() != sequence.samples;
    });
    if (!spares_->pictures.empty()) {
      picture = std::move(spares_->pictures.back());
      spares_->pictures.pop_back();
    }
  }
  if (!picture) picture = std::make_unique<DecodedPicture>(size, sequence.samples);
  picture->window = header.window();
  picture->has_motion =
      (sequence.temporal_mv_enabled || conceals) && header.is_reference && header.type != PictureType::I;
  if (picture->has_motion)
    picture->motion.resize(static_cast<std::size_t>(picture->motion_stride()) * ceil_div(size.h, 8));
  picture->concealed = false;
  picture->motion_rows = picture->sample_rows = 0;
  const auto give_back = [spares = spares_](DecodedPicture* unused) {
    std::unique_ptr<DecodedPicture> owned(unused);
    const std::scoped_lock lock(spares->mutex);
    if (spares->pictures.size() < kMostSpares) spares->pictures.push_back(std::move(owned));
  };
  return {picture.release(), give_back};
}

}  // namespace tiny
