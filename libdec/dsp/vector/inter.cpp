// Averaging, weighting and scaled interpolation on vectors; the twins of those in scalar_inter.cpp.
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/inter.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

constexpr int kStride = FinePrediction::kStride;

/// Stores `mix(d, a, b)` for each vector of two fine predictions.
template <typename Sample, class Mix>
HWY_INLINE void combine(const std::int16_t* i0, const std::int16_t* i1, Size size, View<Sample> to, Mix mix) {
  with_words_for(size.w, [=]<class D>(D d) HWY_ATTR {
    for (int x = 0; x < size.w; x += kLanes<D>) {
      for (int y = 0, i = x; y < size.h; y += 2, i += 2 * kStride) {
        const auto upper = mix(d, LoadU(d, i0 + i), LoadU(d, i1 + i));
        const auto lower = mix(d, LoadU(d, i0 + i + kStride), LoadU(d, i1 + i + kStride));
        store_samples(d, upper, lower, &to(x, y), &to(x, y + 1));
      }
    }
  });
}

template <typename Sample>
void average(const std::int16_t* i0, const std::int16_t* i1, Size size, PlaneView to) {
  combine(i0, i1, size, to.as<Sample>(),
          [](auto /*d*/, auto a, auto b) HWY_ATTR { return shift_rounding<15 - kDepth<Sample>>(SaturatedAdd(a, b)); });
}

template <typename Sample>
void weigh(const FinePrediction& i0, const FinePrediction& i1, const Weights& weights, Size size, PlaneView to) {
  combine(i0.row(0), i1.row(0), size, to.as<Sample>(), [weights]<class D>(D d, auto a, auto b) HWY_ATTR {
    const auto factors = InterleaveLower(d, Set(d, weights.w0), Set(d, weights.w1));
    const auto offset = Set(AsInts<D>(), weights.offset);
    const auto lower = multiply_word_pairs(d, InterleaveLower(d, a, b), factors) + offset;
    const auto upper = multiply_word_pairs(d, InterleaveUpper(d, a, b), factors) + offset;
    return pack_to_words(d, hn::ShiftRight<Weights::kBits - kDepth<Sample>>(lower),
                         hn::ShiftRight<Weights::kBits - kDepth<Sample>>(upper));
  });
}

/// Block i gets the 16 bytes from `row + starts[i]` on.
template <class D8>
HWY_INLINE Vec<D8> gather_blocks(D8 d8, const std::uint8_t* row, const int* starts) {
  if constexpr (kLanes<D8> == 16) {
    return LoadU(d8, row + starts[0]);
  } else {
    const hn::Half<D8> half;
    return Combine(d8, gather_blocks(half, row, starts + kLanes<D8> / 32), gather_blocks(half, row, starts));
  }
}

/// The horizontal pass for one strip of a scaled block, in which each column has its own position and filter.
template <class D>
class ScaledColumns {
 public:
  HWY_INLINE ScaledColumns(const ScaledInterpolation& from, int first, int width) {
    alignas(64) std::uint8_t order[kBytes<D>];
    alignas(64) std::uint8_t taps[4][kBytes<D>];
    for (int i = 0; i < kLanes<D>; ++i) {
      // Lanes beyond the block repeat its last column, so that they read nothing further away.
      const int position = from.start_x + std::min(first + i, width - 1) * from.step_x;
      if (i % 8 == 0) starts_[i / 8] = position >> 10;
      order[2 * i] = (position >> 10) - starts_[i / 8];
      order[2 * i + 1] = order[2 * i] + 1;
      const Filter& filter = from.filter_at(position);
      TINY_UNROLL
      for (int pair = 0; pair < 4; ++pair) std::memcpy(&taps[pair][2 * i], &filter.bytes[2 * pair], 2);
    }
    order_ = Load(AsBytes<D>(), order);
    for (int pair = 0; pair < 4; ++pair) taps_[pair] = Load(AsBytes<D>(), taps[pair]);
  }

  /// At a step of 2 at most, what eight columns need for one pair of taps lies within 16 bytes.
  HWY_INLINE Vec<D> rounded_row(const std::uint8_t* row) const {
    auto sum = Zero(D());
    TINY_UNROLL
    for (int pair = 0; pair < 4; ++pair) {
      const auto windows = gather_blocks(AsBytes<D>(), row + 2 * pair - 3, starts_);
      sum += multiply_byte_pairs(D(), TableLookupBytes(windows, order_), taps_[pair]);
    }
    return shift_rounding<6>(sum);
  }

 private:
  Vec<AsBytes<D>> order_;
  Vec<AsBytes<D>> taps_[4];
  int starts_[kLanes<D> / 8];
};

template <class D>
HWY_INLINE void scale_strip(D d, const ScaledInterpolation& from, int x, Size size, FinePrediction& to) {
  const ScaledColumns<D> columns(from, x, size.w);
  const int last_row = (from.start_y + (size.h - 1) * from.step_y) >> 10;
  Vec<AsBytes<D>> pairs[2 * kMaxAreaSize + 8];  // Entry i has rows i - 3 and i - 2 of the first pass.
  auto above = columns.rounded_row(from.source.as<std::uint8_t>().row(-3));
  for (int i = 0; i <= last_row + 6; ++i) {
    const auto below = columns.rounded_row(from.source.as<std::uint8_t>().row(i - 2));
    pairs[i] = interleave_to_bytes(d, above, below);
    above = below;
  }
  for (int y = 0, position = from.start_y; y < size.h; ++y, position += from.step_y) {
    const Filter& filter = from.filter_at(position);
    auto sum = Zero(d);
    TINY_UNROLL
    for (int tap = 0; tap < 8; tap += 2) {
      sum += multiply_byte_pairs(d, pairs[(position >> 10) + tap], repeat_byte_pair(d, &filter.bytes[tap]));
    }
    Store(sum, d, to.row(y) + x);
  }
}

void interpolate_scaled(const ScaledInterpolation& from, Size size, FinePrediction& to) {
  if (from.source.wide != 0) return interpolate_scaled_in_words(from, size, to);
  with_words_for(size.w, [&]<class D>(D d) HWY_ATTR {
    for (int x = 0; x < size.w; x += kLanes<D>) scale_strip(d, from, x, size, to);
  });
}

void fill(Kernels& kernels) {
  kernels.average = TINY_AT_EITHER_DEPTH(average);
  kernels.average_samples = TINY_AT_EITHER_DEPTH(average_samples);
  kernels.weigh = TINY_AT_EITHER_DEPTH(weigh);
  kernels.interpolate_scaled = interpolate_scaled;
}

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_inter(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
