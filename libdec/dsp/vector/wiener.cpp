// The Wiener filter on vectors; the twin of the one in scalar_loop.cpp. All but the products is done in bytes.
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/wiener.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

/// Makes the sum of two clipped differences, which is within 62 of zero, an unsigned byte.
constexpr int kBias = 128;

/// If a vector is twice as wide as the block, it holds two rows, `second_row` bytes apart.
template <bool kTwoRows, class D8>
HWY_INLINE Vec<D8> load_rows(D8 d8, const std::uint8_t* at, std::ptrdiff_t second_row) {
  if constexpr (kTwoRows) return Combine(d8, LoadU(hn::Half<D8>(), at + second_row), LoadU(hn::Half<D8>(), at));
  return LoadU(d8, at);
}

template <class D>
class Wiener {
 public:
  using Bytes = Vec<AsBytes<D>>;

  HWY_INLINE explicit Wiener(const WienerFilter& filter) : limit_(Set(AsBytes<D>(), wiener_clip(filter))) {
    int total = 0;
    for (const int coeff : filter.coeffs) total += coeff;
    // The sums may wrap on the way, but the true one fits 16 bits.
    without_bias_ = Set(D(), static_cast<std::int16_t>(-kBias * total));
    TINY_UNROLL
    for (int i = 0; i < kWienerTaps / 2; ++i) coeffs_[i] = repeat_byte_pair(D(), &filter.coeffs[2 * i]);
  }

  template <bool kTwoRows>
  HWY_INLINE Bytes apply(ConstPlaneView at, std::ptrdiff_t second_row) const {
    const D d;
    const AsBytes<D> d8;
    const Bytes centre = load_rows<kTwoRows>(d8, at.data, second_row);
    const Bytes lowest = SaturatedSub(centre, limit_);
    const Bytes highest = SaturatedAdd(centre, limit_);
    const Bytes base = Set(d8, kBias) - centre - centre;
    auto lower = without_bias_;
    auto upper = without_bias_;
    TINY_UNROLL
    for (int pair = 0; pair < kWienerTaps / 2; ++pair) {
      Bytes differences[2];
      TINY_UNROLL
      for (int i = 0; i < 2; ++i) {
        const auto [dx, dy] = kWienerOffsets[2 * pair + i];
        differences[i] = base + Min(Max(load_rows<kTwoRows>(d8, &at(dx, dy), second_row), lowest), highest) +
                         Min(Max(load_rows<kTwoRows>(d8, &at(-dx, -dy), second_row), lowest), highest);
      }
      lower += multiply_byte_pairs(d, InterleaveLower(d8, differences[0], differences[1]), coeffs_[pair]);
      upper += multiply_byte_pairs(d, InterleaveUpper(d8, differences[0], differences[1]), coeffs_[pair]);
    }
    return pack_to_bytes(d, shift_rounding<kWienerBits>(lower) + BitCast(d, InterleaveLower(d8, centre, Zero(d8))),
                         shift_rounding<kWienerBits>(upper) + BitCast(d, InterleaveUpper(d8, centre, Zero(d8))));
  }

 private:
  Bytes limit_;
  Bytes coeffs_[kWienerTaps / 2];
  Vec<D> without_bias_;
};

template <int kWidth>
void filter_block(ConstPlaneView from, const WienerFilter& filter, int height, PlaneView to) {
  using D = Words<kWidth>;
  const Wiener<D> wiener(filter);
  if constexpr (kBytes < D >> kWidth) {
    const Samples<D> half;
    for (int y = 0; y < height; y += 2) {
      const int next = y + 1 < height ? 1 : 0;
      const auto rows = wiener.template apply<true>(from.at(0, y), next * from.stride);
      StoreU(LowerHalf(half, rows), half, to.row(y));
      StoreU(UpperHalf(half, rows), half, to.row(y + next));
    }
  } else {
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < kWidth; x += kBytes<D>) {
        StoreU(wiener.template apply<false>(from.at(x, y), 0), AsBytes<D>(), &to(x, y));
      }
    }
  }
}

void wiener(ConstPlaneView from, const WienerFilter& filter, Size size, PlaneView to) {
  static constexpr std::array kByWidth{filter_block<8>, filter_block<16>, filter_block<32>, filter_block<64>};
  kByWidth[floor_log2(size.w) - 3](from, filter, size.h, to);
}

void fill(Kernels& kernels) { kernels.wiener = wiener; }

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_wiener(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
