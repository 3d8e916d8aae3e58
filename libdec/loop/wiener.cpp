#include "libdec/loop/wiener.hpp"

#include "libdec/loop/deblocking.hpp"

namespace tiny {

void WienerStage::start(const PictureContext& picture) {
  picture_ = &picture;
  for (auto& copy : copies_)
    copy.resize(std::size_t{kBandHeight + 2 * kWienerReach} * band_stride(picture.header.size.w));
}

void WienerStage::filter_band(Frame& frame, int top, std::span<const WienerChoice> choices) {
  for (int plane = 0; plane < kPlanes; ++plane) {
    const WienerFilters& filters = picture_->header.wiener[plane];
    if (filters.count == 0) continue;
    const Size size = frame.size(plane);
    const int shift = frame.format().shift(plane);
    const int y = top >> shift;
    const int rows = kBandHeight >> shift;
    const int wide = frame.plane(plane).wide;
    const PlaneView storage{reinterpret_cast<std::uint8_t*>(copies_[plane].data()), band_stride(size.w) << wide, wide};
    const PlaneView copy = storage.at(kLeftRoom, kWienerReach);

    const auto save = [&](int left, int right, int first, int end) {
      const Rect area{left - kWienerReach, y + first, right - left + 2 * kWienerReach, end - first};
      copy_clamped(frame.plane(plane), size, area, copy.at(area.x, first));
    };
    // The rows above have been filtered by now, so each band saves its last rows for the next, across its whole width.
    const Size above{size.w + 2 * kWienerReach, kWienerReach};
    if (y > 0) copy_block(copy.at(-kWienerReach, rows - kWienerReach), copy.at(-kWienerReach, -kWienerReach), above);
    if (y == 0) save(0, size.w, -kWienerReach, 0);
    save(0, size.w, rows - kWienerReach, rows);

    const int log2_ctu = picture_->sequence.log2_ctu_size - shift;
    const int width = std::min(1 << log2_ctu, kMaxAreaSize);
    for (int x = 0, saved_until = 0; x < size.w; x += width) {
      const int choice = choices[x >> log2_ctu][plane];
      if (choice == 0) continue;
      if (x >= saved_until) {  // The other rows are saved for each run of filtered CTUs.
        for (saved_until = x; saved_until < size.w && choices[saved_until >> log2_ctu][plane] != 0;)
          saved_until += width;
        save(x, saved_until, 0, rows - kWienerReach);
        save(x, saved_until, rows, rows + kWienerReach);
      }
      picture_->kernels->wiener(copy.at(x, 0), filters.filters[choice - 1], {width, std::min(rows, size.h - y)},
                                frame.plane(plane).at(x, y));
    }
  }
}

}  // namespace tiny
