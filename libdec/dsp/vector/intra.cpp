// Planar, directional and chroma-from-luma prediction on vectors; the twin of scalar_intra.cpp.
#include "libdec/dsp/intra_geometry.hpp"
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/phase_tables.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/intra.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

/// `pdpc_weight` at each distance.
template <int kLog2>
constexpr auto kPdpcWeights = [] {
  std::array<std::int16_t, 1 << kLog2> weights{};
  for (int i = 0; i < 1 << kLog2; ++i) weights[i] = pdpc_weight(i, kLog2);
  return weights;
}();

/// Stores `row(y)` for each y below `height`.
template <class D, typename Sample, class Row>
HWY_INLINE void store_rows(D d, int height, View<Sample> to, Row row) {
  for (int y = 0; y < height; y += 2) {
    const auto upper = row(y);
    const auto lower = row(y + 1);
    if constexpr (kLanes<D> >= 8) {
      store_samples(d, upper, lower, to.row(y), to.row(y + 1));
    } else {
      store_samples(d, upper, to.row(y));
      store_samples(d, lower, to.row(y + 1));
    }
  }
}

template <int kLog2, typename Sample>
void planar(const Sample* corner, View<Sample> to) {
  constexpr int kSize = 1 << kLog2;
  const Words<kSize> d;
  for (int x = 0; x < kSize; x += kLanes<decltype(d)>) {
    const auto top = load_samples(d, corner + 1 + x);
    const auto right_share = count_from(d, x + 1);
    const auto left_share = Set(d, kSize) - right_share;
    const auto column_weight = LoadU(d, &kPdpcWeights<kLog2>[x]);
    const auto step_down = Set(d, corner[-1 - kSize]) - top;
    auto all_but_left = right_share * Set(d, corner[1 + kSize]) + hn::ShiftLeft<kLog2>(top) + Set(d, kSize);
    store_rows(d, kSize, to.at(x, 0), [&](int y) HWY_ATTR {
      all_but_left += step_down;
      const auto left = Set(d, corner[-1 - y]);
      // At 10 bits the sum needs all 16.
      const auto sum = BitCast(hn::RebindToUnsigned<decltype(d)>(), all_but_left + left_share * left);
      const auto plane = BitCast(d, hn::ShiftRight<kLog2 + 1>(sum));
      return plane + shift_rounding<6>(column_weight * (left - plane) + Set(d, kPdpcWeights<kLog2>[y]) * (top - plane));
    });
  }
}

/// Fills line[0] to line[2 * kSize + 1] from the top or the left edge.
template <int kSize>
HWY_INLINE void copy_edge(const std::uint8_t* corner, bool from_top, std::uint8_t* line) {
  alignas(16) static constexpr std::uint8_t kBackwards[16] = {15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0};
  const hn::CappedTag<std::uint8_t, std::min(2 * kSize, 16)> d8;
  constexpr int kStep = kLanes<decltype(d8)>;
  const auto backwards = LoadU(d8, kBackwards + 16 - kStep);
  line[0] = corner[0];
  for (int i = 0; i < 2 * kSize; i += kStep) {
    const auto samples = LoadU(d8, from_top ? corner + 1 + i : corner - i - kStep);
    StoreU(from_top ? samples : TableLookupBytes(samples, backwards), d8, line + 1 + i);
  }
  line[2 * kSize + 1] = corner[from_top ? 2 * kSize + 1 : -2 * kSize - 1];
}

template <int kSize>
HWY_INLINE void copy_edge(const std::uint16_t* corner, bool from_top, std::uint16_t* line) {
  const hn::Full128<std::uint16_t> d;
  line[0] = corner[0];
  for (int i = 0; i < 2 * kSize; i += 8)
    StoreU(from_top ? LoadU(d, corner + 1 + i) : Reverse(d, LoadU(d, corner - i - 8)), d, line + 1 + i);
  line[2 * kSize + 1] = corner[from_top ? 2 * kSize + 1 : -2 * kSize - 1];
}

/// The even columns take their pairs of samples from one start, and the odd ones from the next.
template <int kSize>
HWY_INLINE void predict_slanted(const std::uint16_t* line, int slope, View<std::uint16_t> to) {
  const Words<std::max(kSize, 8)> d;
  for (int x = 0; x < kSize; x += kLanes<decltype(d)>) {
    for (int y = 0; y < kSize; ++y) {
      const int shift = (y + 1) * slope;
      const std::int16_t* taps = &kCubicPhases[shift & 31].taps[kCentreTap - 1];
      const auto columns = [&](const std::uint16_t* from) HWY_ATTR {
        return hn::ShiftRight<4>(multiply_word_pairs(d, load_samples(d, from), repeat_word_pair(d, taps)) +
                                 multiply_word_pairs(d, load_samples(d, from + 2), repeat_word_pair(d, taps + 2)));
      };
      const std::uint16_t* from = line + x + (shift >> 5);
      const auto row = shift_rounding<4>(interleave_to_words(d, columns(from), columns(from + 1)));
      if constexpr (kSize == 4) {
        store_samples(Words<4>(), LowerHalf(Words<4>(), row), to.row(y));
      } else {
        store_samples(d, row, &to(x, y));
      }
    }
  }
}

template <int kSize>
HWY_INLINE void predict_slanted(const std::uint8_t* line, int slope, View<std::uint8_t> to) {
  const Words<kSize> d;
  for (int x = 0; x < kSize; x += kLanes<decltype(d)>) {
    store_rows(d, kSize, to.at(x, 0), [&](int y) HWY_ATTR {
      const int shift = (y + 1) * slope;
      const auto windows = load_windows(d, line + x + (shift >> 5));
      const std::int8_t* taps = &kCubicPhases[shift & 31].bytes[2];
      return shift_rounding<6>(multiply_byte_pairs(d, pairs_in_windows(windows, 0), repeat_byte_pair(d, taps)) +
                               multiply_byte_pairs(d, pairs_in_windows(windows, 2), repeat_byte_pair(d, taps + 2)));
    });
  }
}

template <int kLog2, typename Sample>
HWY_INLINE void predict_straight(const Sample* corner, bool from_top, View<Sample> to) {
  constexpr int kSize = 1 << kLog2;
  const Words<kSize> d;
  const auto origin = Set(d, corner[0]);
  for (int x = 0; x < kSize; x += kLanes<decltype(d)>) {
    const auto top = load_samples(d, corner + 1 + x);
    const auto column_weight = LoadU(d, &kPdpcWeights<kLog2>[x]);
    store_rows(d, kSize, to.at(x, 0), [&](int y) HWY_ATTR {
      const auto left = Set(d, corner[-1 - y]);
      return from_top ? top + shift_rounding<6>(column_weight * (left - origin))
                      : left + shift_rounding<6>(Set(d, kPdpcWeights<kLog2>[y]) * (top - origin));
    });
  }
}

/// `from` has rows of `kSize` without gaps.
template <int kSize, typename Sample>
HWY_INLINE void transpose(const Sample* from, View<Sample> to) {
  if constexpr (kSize == 4) {
    for (int y = 0; y < 4; ++y) {
      for (int x = 0; x < 4; ++x) to(x, y) = from[4 * x + y];
    }
  } else if constexpr (kDepth<Sample> == 10) {
    const hn::Full128<std::uint16_t> d;
    for (int y = 0; y < kSize; y += 8) {
      for (int x = 0; x < kSize; x += 8) {
        Vec<decltype(d)> v[8];
        TINY_UNROLL
        for (int i = 0; i < 8; ++i) v[i] = LoadU(d, from + (x + i) * kSize + y);
        transpose_words(v);
        TINY_UNROLL
        for (int i = 0; i < 8; ++i) StoreU(v[i], d, &to(x, y + i));
      }
    }
  } else {
    const hn::Full128<std::uint8_t> d8;
    const hn::Full64<std::uint8_t> half;
    for (int y = 0; y < kSize; y += 8) {
      for (int x = 0; x < kSize; x += 8) {
        Vec<decltype(d8)> v[4];
        TINY_UNROLL
        for (int i = 0; i < 4; ++i) {
          const std::uint8_t* rows = from + (x + 2 * i) * kSize + y;
          v[i] = InterleaveLower(d8, ZeroExtendVector(d8, LoadU(half, rows)),
                                 ZeroExtendVector(d8, LoadU(half, rows + kSize)));
        }
        transpose_bytes(v);
        TINY_UNROLL
        for (int i = 0; i < 4; ++i) {
          StoreU(LowerHalf(half, v[i]), half, &to(x, y + 2 * i));
          StoreU(UpperHalf(half, v[i]), half, &to(x, y + 2 * i + 1));
        }
      }
    }
  }
}

template <int kLog2, typename Sample>
void directional(const Sample* corner, int mode, View<Sample> to) {
  constexpr int kSize = 1 << kLog2;
  const bool from_top = mode >= kDiagonal;
  const int slope = slope_of(mode);
  if (slope == 0) return predict_straight<kLog2>(corner, from_top, to);

  // What lies beyond the samples that are filled in is loaded, but meets only taps of zero.
  Sample storage[3 * kSize + 64];
  Sample* line = storage + kSize;
  copy_edge<kSize>(corner, from_top, line);
  if (slope < 0) project_other_edge(corner, kSize, mode, line);
  alignas(64) Sample transposed[kSize * kSize];
  predict_slanted<kSize>(line, slope, from_top ? to : View<Sample>{transposed, kSize});
  if (!from_top) transpose<kSize>(transposed, to);
}

/// For 8-bit 4:2:0.
template <int kLog2>
void add_cfl_of_size(View<const std::uint8_t> luma, int alpha, View<std::uint8_t> chroma) {
  constexpr int kSize = 1 << kLog2;
  using D = Words<kSize>;
  const D d;
  const AsBytes<D> d8;
  alignas(64) std::int16_t fours[kSize][kSize];
  auto sums = Zero(d);  // At most 32 times 1020 in a lane.
  for (int y = 0; y < kSize; ++y) {
    for (int x = 0; x < kSize; x += kLanes<D>) {
      const auto four = multiply_byte_pairs(d, LoadU(d8, &luma(2 * x, 2 * y)), Set(d8, 1)) +
                        multiply_byte_pairs(d, LoadU(d8, &luma(2 * x, 2 * y + 1)), Set(d8, 1));
      Store(four, d, &fours[y][x]);
      sums += four;
    }
  }
  const int sum = GetLane(SumOfLanes(AsInts<D>(), multiply_word_pairs(d, sums, Set(d, 1))));
  const auto mean = Set(d, (sum + kSize * kSize / 2) >> 2 * kLog2);
  for (int x = 0; x < kSize; x += kLanes<D>) {
    store_rows(d, kSize, chroma.at(x, 0), [&](int y) HWY_ATTR {
      // 16 * detail times 32 * alpha, in 15 fraction bits, is (alpha * detail + 32) >> 6.
      const auto detail = hn::ShiftLeft<4>(Load(d, &fours[y][x]) - mean);
      return load_samples(d, &chroma(x, y)) + MulFixedPoint15(detail, Set(d, 32 * alpha));
    });
  }
}

/// For any format, in lanes of 32 bits.
template <int kLog2, typename Sample>
void add_any_cfl(View<const Sample> luma, int shift, int alpha, View<Sample> chroma) {
  constexpr int kSize = 1 << kLog2;
  const hn::CappedTag<std::int32_t, kSize> d32;
  const AsWords<decltype(d32)> pairs;
  const hn::Half<decltype(pairs)> d;
  const auto four = [&](int x, int y) HWY_ATTR {
    if (shift == 0) return hn::ShiftLeft<2>(PromoteTo(d32, load_samples(d, &luma(x, y))));
    return multiply_word_pairs(
        pairs, load_samples(pairs, &luma(2 * x, 2 * y)) + load_samples(pairs, &luma(2 * x, 2 * y + 1)), Set(pairs, 1));
  };
  auto sums = Zero(d32);
  for (int y = 0; y < kSize; ++y) {
    for (int x = 0; x < kSize; x += kLanes<decltype(d)>) sums += four(x, y);
  }
  const auto mean = Set(d32, (GetLane(SumOfLanes(d32, sums)) + kSize * kSize / 2) >> 2 * kLog2);
  for (int y = 0; y < kSize; ++y) {
    for (int x = 0; x < kSize; x += kLanes<decltype(d)>) {
      const auto detail = hn::ShiftRight<6>((four(x, y) - mean) * Set(d32, alpha) + Set(d32, 32));
      store_samples(d, load_samples(d, &chroma(x, y)) + DemoteTo(d, detail), &chroma(x, y));
    }
  }
}

template <typename Sample>
void intra_planar(IntraEdge corner, int log2, PlaneView to) {
  static constexpr std::array kBySize{planar<2, Sample>, planar<3, Sample>, planar<4, Sample>, planar<5, Sample>};
  kBySize[log2 - 2](corner.as<Sample>().data, to.as<Sample>());
}

template <typename Sample>
void intra_directional(IntraEdge corner, int log2, int mode, PlaneView to) {
  static constexpr std::array kBySize{directional<2, Sample>, directional<3, Sample>, directional<4, Sample>,
                                      directional<5, Sample>};
  kBySize[log2 - 2](corner.as<Sample>().data, mode, to.as<Sample>());
}

template <typename Sample>
void add_cfl(ConstPlaneView luma, int shift, int log2, int alpha, PlaneView chroma) {
  if constexpr (kDepth<Sample> == 8) {
    static constexpr std::array kBySize{add_cfl_of_size<2>, add_cfl_of_size<3>, add_cfl_of_size<4>};
    if (shift == 1) return kBySize[log2 - 2](luma.as<Sample>(), alpha, chroma.as<Sample>());
  }
  static constexpr std::array kAny{add_any_cfl<2, Sample>, add_any_cfl<3, Sample>, add_any_cfl<4, Sample>,
                                   add_any_cfl<5, Sample>};
  kAny[log2 - 2](luma.as<Sample>(), shift, alpha, chroma.as<Sample>());
}

void fill(Kernels& kernels) {
  kernels.intra_planar = TINY_AT_EITHER_DEPTH(intra_planar);
  kernels.intra_directional = TINY_AT_EITHER_DEPTH(intra_directional);
  kernels.add_cfl = TINY_AT_EITHER_DEPTH(add_cfl);
}

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_intra(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
