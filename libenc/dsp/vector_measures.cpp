// SAD, SSE, SATD and the forward transform in SIMD. Each gives the same result as its twin in scalar_measures.cpp.
#include "libdec/dsp/vector/targets.hpp"
#include "libenc/dsp/measures.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libenc/dsp/vector_measures.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

template <class D>
HWY_INLINE int total_of(D d, Vec<D> v) {
  return static_cast<int>(GetLane(SumOfLanes(d, v)));
}

template <class D, typename Sample>
HWY_INLINE Vec<D> difference(D d, const Sample* a, const Sample* b) {
  return load_samples(d, a) - load_samples(d, b);
}

/// Adds up `strip(d, x)` over a width, with the widest vectors that fit and then narrower ones.
template <int kLimit, int kLeast, class Strip>
HWY_INLINE auto over_strips(int width, Strip strip, int x = 0) {
  constexpr int kStep = kLanes<Words<kLimit>>;
  decltype(strip(Words<kStep>(), x)) sum = 0;
  for (; x + kStep <= width; x += kStep) sum += strip(Words<kStep>(), x);
  if constexpr (kStep > kLeast) {
    if (x < width) sum += over_strips<kStep / 2, kLeast>(width, strip, x);
  }
  return sum;
}

/// The SAD of the columns from x on, with the widest vectors that fit and then narrower ones.
template <int kLimit>
HWY_INLINE int sad_from(int x, View<const std::uint8_t> a, View<const std::uint8_t> b, Size size) {
  using D = hn::CappedTag<std::uint8_t, kLimit>;
  const D d;
  int total = 0;
  for (; x + kLanes<D> <= size.w; x += kLanes<D>) {
    const hn::Repartition<std::uint64_t, D> d64;
    auto sum = Zero(d64);
    for (int y = 0; y < size.h; y += 4) {
      TINY_UNROLL
      for (int i = y; i < y + 4; ++i) {
        const auto p = LoadU(d, &a(x, i));
        const auto q = LoadU(d, &b(x, i));
        sum += SumsOf8(SaturatedSub(p, q) | SaturatedSub(q, p));
      }
    }
    total += total_of(d64, sum);
  }
  if (x == size.w) return total;
  if constexpr (kLanes<D> != 8) {
    return total + sad_from<kLanes<D> / 2>(x, a, b, size);
  } else {
    auto sum = Zero(Words<4>());
    for (int y = 0; y < size.h; ++y) sum += Abs(difference(Words<4>(), &a(x, y), &b(x, y)));
    return total + total_of(AsInts<Words<4>>(), multiply_word_pairs(Words<4>(), sum, Set(Words<4>(), 1)));
  }
}

int sad(ConstPlaneView a, ConstPlaneView b, Size size) {
  if (a.wide == 0) {
    return size.w < 32 ? sad_from<16>(0, a.as<std::uint8_t>(), b.as<std::uint8_t>(), size)
                       : sad_from<32>(0, a.as<std::uint8_t>(), b.as<std::uint8_t>(), size);
  }
  const int total = over_strips<32, 4>(size.w, [&](auto d, int x) HWY_ATTR {
    auto sum = Zero(AsInts<decltype(d)>());
    for (int y = 0; y < size.h; ++y) {
      sum += multiply_word_pairs(d, Abs(difference(d, &a.as<std::uint16_t>()(x, y), &b.as<std::uint16_t>()(x, y))),
                                 Set(d, 1));
    }
    return total_of(AsInts<decltype(d)>(), sum);
  });
  return total >> 2;
}

template <typename Sample>
float sse(ConstPlaneView first, ConstPlaneView second, Size size) {
  const View<const Sample> a = first.as<Sample>();
  const View<const Sample> b = second.as<Sample>();
  const std::int64_t total = over_strips<32, 4>(size.w, [&](auto d, int x) HWY_ATTR {
    const AsInts<decltype(d)> d32;
    auto sum = Zero(d32);
    for (int y = 0; y < size.h; ++y) {
      const auto error = difference(d, &a(x, y), &b(x, y));
      sum += multiply_word_pairs(d, error, error);
    }
    return std::int64_t{static_cast<std::uint32_t>(total_of(d32, sum))};  // 10-bit video can fill all 32 bits.
  });
  return static_cast<float>(total) / (1 << 2 * (kDepth<Sample> - 8));
}

template <int kCount, class V>
HWY_INLINE void butterflies(V (&v)[kCount], int bit) {
  TINY_UNROLL
  for (int i = 0; i < kCount; ++i) {
    if ((i & bit) != 0) continue;
    const V less = v[i] - v[i + bit];
    v[i] += v[i + bit];
    v[i + bit] = less;
  }
}

/// Moves the top bit of each lane's place in its block into the vectors' index, where butterflies can reach it.
template <int kCount, class V>
HWY_INLINE void zip_pairs(V (&v)[kCount]) {
  TINY_UNROLL
  for (int i = 0; i < kCount; i += 2) {
    const V lower = zip_lower<std::uint16_t>(v[i], v[i + 1]);
    v[i + 1] = zip_upper<std::uint16_t>(v[i], v[i + 1]);
    v[i] = lower;
  }
}

/// Half the sum of magnitudes over a column of 8x8 blocks. The last butterfly is not needed, since
/// |a + b| + |a - b| = 2 * max(|a|, |b|).
template <class D, typename Sample>
HWY_INLINE int half_hadamard_8(D d, View<const Sample> a, View<const Sample> b, int height) {
  auto sum = Zero(AsInts<D>());
  for (int y = 0; y < height; y += 8) {
    Vec<D> v[8];
    TINY_UNROLL
    for (int i = 0; i < 8; ++i) v[i] = difference(d, a.row(y + i), b.row(y + i));
    butterflies(v, 4);
    butterflies(v, 2);
    butterflies(v, 1);
    zip_pairs(v);
    butterflies(v, 1);
    zip_pairs(v);
    butterflies(v, 1);
    zip_pairs(v);
    const auto larger = [&](int i) HWY_ATTR { return Max(Abs(v[i]), Abs(v[i + 1])); };
    if constexpr (kDepth<Sample> == 8) {
      sum += multiply_word_pairs(d, larger(0) + larger(2) + larger(4) + larger(6), Set(d, 1));
    } else {
      TINY_UNROLL
      for (int i = 0; i < 8; i += 2) sum += multiply_word_pairs(d, larger(i), Set(d, 1));
    }
  }
  return total_of(AsInts<D>(), sum);
}

template <typename Sample>
int half_hadamard_4(View<const Sample> a, View<const Sample> b) {
  const Words<8> d;
  const Words<4> row;
  const auto rows = [&](int y) HWY_ATTR {
    return Combine(d, difference(row, a.row(y + 1), b.row(y + 1)), difference(row, a.row(y), b.row(y)));
  };
  Vec<Words<8>> v[2] = {rows(0), rows(2)};
  TINY_UNROLL
  for (int i = 0; i < 3; ++i) {
    butterflies(v, 1);
    zip_pairs(v);
  }
  return total_of(AsInts<Words<8>>(), multiply_word_pairs(d, Max(Abs(v[0]), Abs(v[1])), Set(d, 1)));
}

template <typename Sample>
int satd(ConstPlaneView first, ConstPlaneView second, Size size) {
  const View<const Sample> a = first.as<Sample>();
  const View<const Sample> b = second.as<Sample>();
  if ((size.w | size.h) % 8 == 0) {
    const auto strip = [&](auto d, int x) HWY_ATTR { return half_hadamard_8(d, a.at(x, 0), b.at(x, 0), size.h); };
    return over_strips<32, 8>(size.w, strip) >> (kDepth<Sample> - 7);
  }
  int sum = 0;
  for (int y = 0; y < size.h; y += 4) {
    for (int x = 0; x < size.w; x += 4) sum += half_hadamard_4(a.at(x, y), b.at(x, y));
  }
  return sum >> (kDepth<Sample> - 8);
}

/// The transposed transform matrices. Rows 2i and 2i + 1 together hold samples 2i and 2i + 1 of each basis function.
constexpr Matrices kTransposed([](TransformType basis, int log2, int index) {
  return basis_sample(basis, log2, index % (2 << log2) / 2, index / (2 << log2) * 2 + index % 2);
});

/// Four rows of a matrix product. The right matrix has its rows interleaved in pairs.
template <int kSize, int kShift, class D>
HWY_INLINE void four_rows(D d, const std::int16_t* left, const std::int16_t* right, Vec<AsInts<D>> (&sums)[4]) {
  TINY_UNROLL
  for (auto& sum : sums) sum = Set(AsInts<D>(), 1 << (kShift - 1));
  TINY_UNROLL
  for (int k = 0; k < kSize; k += 2) {
    const auto pairs = Load(d, right + k * kSize);
    TINY_UNROLL
    for (int i = 0; i < 4; ++i) sums[i] += multiply_word_pairs(d, pairs, repeat_word_pair(d, left + i * kSize + k));
  }
  TINY_UNROLL
  for (auto& sum : sums) sum = hn::ShiftRight<kShift>(sum);
}

template <int kLog2, typename Sample>
void forward(View<const Sample> a, View<const Sample> b, TransformType basis, Matrix& to) {
  constexpr int kSize = 1 << kLog2;
  alignas(64) std::int16_t residual[kSize * kSize];
  alignas(64) std::int16_t rows[kSize * kSize];
  const Words<kSize> row;
  for (int y = 0; y < kSize; ++y) {
    for (int x = 0; x < kSize; x += kLanes<Words<kSize>>)
      Store(difference(row, &a(x, y), &b(x, y)), row, &residual[y * kSize + x]);
  }
  using D = Words<2 * kSize>;
  const D d;
  const hn::Half<D> half;
  Vec<AsInts<D>> sums[4];
  for (int u = 0; u < kSize; u += kLanes<D> / 2) {
    for (int y = 0; y < kSize; y += 4) {
      four_rows<kSize, kLog2 + kDepth<Sample> - 7>(d, &residual[y * kSize], &kTransposed(basis, kLog2)[2 * u], sums);
      Store(interleave_to_words(d, sums[0], sums[1]), d, &rows[y * kSize + 2 * u]);
      Store(interleave_to_words(d, sums[2], sums[3]), d, &rows[(y + 2) * kSize + 2 * u]);
    }
    for (int v = 0; v < kSize; v += 4) {
      four_rows<kSize, kLog2 + 8>(d, &kMatrices(basis, kLog2)[v * kSize], &rows[2 * u], sums);
      TINY_UNROLL
      for (int i = 0; i < 4; ++i) StoreU(DemoteTo(half, sums[i]), half, &to[(v + i) * kSize + u]);
    }
  }
}

template <typename Sample>
void forward_transform(ConstPlaneView a, ConstPlaneView b, int log2, TransformType basis, Matrix& to) {
  std::array{forward<2, Sample>, forward<3, Sample>, forward<4, Sample>, forward<5, Sample>}[log2 - 2](
      a.as<Sample>(), b.as<Sample>(), basis, to);
}

template <int kSize>
CoefficientSurvey survey_of(const Matrix& coefficients, int threshold) {
  using D = Words<kSize>;
  const D d;
  const hn::Repartition<std::uint64_t, D> d64;
  CoefficientSurvey found;
  auto sum = Zero(AsInts<D>());
  for (int y = 0; y < kSize; y += 4) {
    for (int x = 0; x < kSize; x += kLanes<D>) {
      auto largest = Zero(d);
      TINY_UNROLL
      for (int i = 0; i < 4; ++i) {
        const auto magnitudes = Abs(LoadU(d, &coefficients[(y + i) * kSize + x]));
        largest = Max(largest, magnitudes);
        sum += multiply_word_pairs(d, magnitudes, Set(d, 1));
      }
      const auto large = BitCast(d64, VecFromMask(d, Gt(largest, Set(d, clip16(threshold - 1)))));
      std::uint8_t bits[8] = {};
      StoreMaskBits(d64, Not(Eq(large, Zero(d64))), bits);
      found.groups |= std::uint64_t{bits[0]} << (2 * y + x / 4);
    }
  }
  found.magnitudes = total_of(AsInts<D>(), sum);
  return found;
}

CoefficientSurvey survey(const Matrix& coefficients, int log2, int threshold) {
  return std::array{survey_of<4>, survey_of<8>, survey_of<16>, survey_of<32>}[log2 - 2](coefficients, threshold);
}

int dot(const std::int16_t* a, const std::int16_t* b, int length) {
  const Words<32> d;
  auto sum = Zero(AsInts<Words<32>>());
  for (int i = 0; i < length; i += kLanes<Words<32>>) sum += multiply_word_pairs(d, LoadU(d, a + i), LoadU(d, b + i));
  return total_of(AsInts<Words<32>>(), sum);
}

void fill(Measures& measures) {
  measures = {
      sad, TINY_AT_EITHER_DEPTH(sse), TINY_AT_EITHER_DEPTH(satd), TINY_AT_EITHER_DEPTH(forward_transform), survey, dot};
}

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
tiny::Measures tiny::measures_for(std::string_view target) {
  Measures measures = scalar_measures();
  TINY_FILL_FOR_TARGET(target_named(target), fill, measures);
  return measures;
}
#endif
