// The Wiener filter on vectors; the twin of the one in scalar_loop.cpp. At 8 bits, all but the products is
// done in bytes.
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

  HWY_INLINE explicit Wiener(const WienerFilter& filter) : limit_(Set(AsBytes<D>(), wiener_clip(filter, 8))) {
    int total = 0;
    for (const int coeff : filter.coeffs) total += coeff;
    // The sums may wrap on the way, but the true one fits 16 bits.
    without_bias_ = Set(D(), static_cast<std::int16_t>(-kBias * total));
    TINY_UNROLL
    for (int i = 0; i < kWienerTaps / 2; ++i) coeffs_[i] = repeat_byte_pair(D(), &filter.coeffs[2 * i]);
  }

  template <bool kTwoRows>
  HWY_INLINE Bytes apply(View<const std::uint8_t> at, std::ptrdiff_t second_row) const {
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
void filter_block(View<const std::uint8_t> from, const WienerFilter& filter, int height, View<std::uint8_t> to) {
  using D = Words<kWidth>;
  const Wiener<D> wiener(filter);
  if constexpr (kBytes<D> == 2 * kWidth) {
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

template <class D>
HWY_INLINE void filter_words(D d, View<const std::uint16_t> from, const WienerFilter& filter, Size size,
                             View<std::uint16_t> to) {
  const auto limit = Set(d, wiener_clip(filter, 10));
  Vec<D> coeffs[kWienerTaps / 2];
  for (int i = 0; i < kWienerTaps / 2; ++i)
    coeffs[i] = InterleaveLower(d, Set(d, filter.coeffs[2 * i]), Set(d, filter.coeffs[2 * i + 1]));
  for (int y = 0; y < size.h; ++y) {
    for (int x = 0; x < size.w; x += kLanes<D>) {
      const auto centre = load_samples(d, &from(x, y));
      const auto near = [&](int dx, int dy) HWY_ATTR {
        return Min(Max(load_samples(d, &from(x + dx, y + dy)), centre - limit), centre + limit);
      };
      const auto difference = [&](int tap) HWY_ATTR {
        const auto [dx, dy] = kWienerOffsets[tap];
        return near(dx, dy) + near(-dx, -dy) - (centre + centre);
      };
      auto lower = Set(AsInts<D>(), 1 << (kWienerBits - 1));
      auto upper = lower;
      TINY_UNROLL
      for (int pair = 0; pair < kWienerTaps / 2; ++pair) {
        const auto a = difference(2 * pair);
        const auto b = difference(2 * pair + 1);
        lower += multiply_word_pairs(d, InterleaveLower(d, a, b), coeffs[pair]);
        upper += multiply_word_pairs(d, InterleaveUpper(d, a, b), coeffs[pair]);
      }
      store_samples(d,
                    centre + pack_to_words(d, hn::ShiftRight<kWienerBits>(lower), hn::ShiftRight<kWienerBits>(upper)),
                    &to(x, y));
    }
  }
}

void wiener(ConstPlaneView from, const WienerFilter& filter, Size size, PlaneView to) {
  if (to.wide != 0) {
    return with_words_for(size.w, [&](auto d) HWY_ATTR {
      filter_words(d, from.as<std::uint16_t>(), filter, size, to.as<std::uint16_t>());
    });
  }
  static constexpr std::array kByWidth{filter_block<8>, filter_block<16>, filter_block<32>, filter_block<64>};
  kByWidth[floor_log2(size.w) - 3](from.as<std::uint8_t>(), filter, size.h, to.as<std::uint8_t>());
}

void fill(Kernels& kernels) { kernels.wiener = wiener; }

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_wiener(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
