// The inverse transform on vectors; the twin of scalar_transform.cpp. In both products a vector runs along a row and
// is multiplied by a pair of numbers, so nothing is transposed, and the work grows with the coefficients' extent.
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/transform.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

/// For the first product. Rows 2i and 2i + 1 hold waves 2i and 2i + 1, interleaved: of every eight samples, the first
/// row has the first four and the second row the others.
constexpr Matrices kWavePairs([](TransformType basis, int log2, int index) {
  if (log2 == 2) return basis_sample(basis, log2, index / 8 * 2 + index % 2, index % 8 / 2);
  const int row = index >> log2;
  const int column = index % (1 << log2);
  return basis_sample(basis, log2, row / 2 * 2 + column % 2, column / 8 * 8 + row % 2 * 4 + column % 8 / 2);
});

/// For the second product. Row y holds sample y of the waves 0, 2, 1, 3, 4, 6, 5, 7, ...: even and odd pairs in turn.
constexpr Matrices kSamplePairs([](TransformType basis, int log2, int index) {
  const int column = index % (1 << log2);
  return basis_sample(basis, log2, column / 4 * 4 + column % 2 * 2 + column / 2 % 2, index >> log2);
});

constexpr int kFirstShift = 9;
template <typename Sample>
constexpr int kSecondShift = 22 - kDepth<Sample>;

/// Four rows of the first product, as pairs: [rows 0 and 2, or 1 and 3][first or last four of every eight columns].
template <class D>
using FourRows = Vec<D>[2][2];

template <int kSize, class D>
HWY_INLINE void transform_rows(D d, const std::int16_t* values, int width, const std::int16_t* waves, FourRows<D>& to) {
  Vec<AsInts<D>> sums[4][2];
  TINY_UNROLL
  for (auto& row : sums) row[0] = row[1] = Set(AsInts<D>(), 1 << (kFirstShift - 1));
  for (int u = 0; u < width; u += 2) {
    TINY_UNROLL
    for (int v = 0; v < 4; ++v) {
      const auto pair = repeat_word_pair(d, values + v * kSize + u);
      sums[v][0] += multiply_word_pairs(d, pair, Load(d, waves + u * kSize));
      sums[v][1] += multiply_word_pairs(d, pair, Load(d, waves + (u + 1) * kSize));
    }
  }
  TINY_UNROLL
  for (int i = 0; i < 4; ++i) {
    to[i / 2][i % 2] = interleave_to_words(d, hn::ShiftRight<kFirstShift>(sums[i / 2][i % 2]),
                                           hn::ShiftRight<kFirstShift>(sums[i / 2 + 2][i % 2]));
  }
}

/// What the even and the odd waves give to one row of the residual.
template <class D, typename Sample>
class RowSums {
 public:
  HWY_INLINE RowSums(const FourRows<D>* rows, int groups, const std::int16_t* samples) {
    even_[0] = even_[1] = Set(AsInts<D>(), 1 << (kSecondShift<Sample> - 1));
    odd_[0] = odd_[1] = Zero(AsInts<D>());
    for (int i = 0; i < groups; ++i) {
      TINY_UNROLL
      for (int half = 0; half < 2; ++half) {
        even_[half] += multiply_word_pairs(D(), rows[i][0][half], repeat_word_pair(D(), samples + 4 * i));
        odd_[half] += multiply_word_pairs(D(), rows[i][1][half], repeat_word_pair(D(), samples + 4 * i + 2));
      }
    }
  }
  HWY_INLINE Vec<D> residual() const { return scaled(even_[0] + odd_[0], even_[1] + odd_[1]); }
  /// For the row as far from the bottom as this is from the top, where the odd cosines have the opposite sign.
  HWY_INLINE Vec<D> mirrored() const { return scaled(even_[0] - odd_[0], even_[1] - odd_[1]); }

 private:
  using Sums = Vec<AsInts<D>>;
  static HWY_INLINE Vec<D> scaled(Sums first, Sums last) {
    return pack_to_words(D(), hn::ShiftRight<kSecondShift<Sample>>(first), hn::ShiftRight<kSecondShift<Sample>>(last));
  }
  Sums even_[2];
  Sums odd_[2];
};

template <class D, typename Sample>
HWY_INLINE void add_two_rows(D d, Vec<D> a, Vec<D> b, Sample* to_a, Sample* to_b) {
  store_samples(d, SaturatedAdd(a, load_samples(d, to_a)), SaturatedAdd(b, load_samples(d, to_b)), to_a, to_b);
}

template <int kLog2, typename Sample>
void add_product(const CoefficientBlock& block, View<Sample> to) {
  constexpr int kSize = 1 << kLog2;
  using D = Words<kSize>;
  const D d;
  const std::int16_t* waves = kWavePairs(block.basis, kLog2).data();
  const std::int16_t* samples = kSamplePairs(block.basis, kLog2).data();
  const int groups = (block.extent.h + 3) >> 2;
  const bool symmetric = kLog2 > kMaxDstLog2 || block.basis == TransformType::Dct;
  for (int x = 0; x < kSize; x += kLanes<D>) {
    FourRows<D> rows[kSize / 4];
    for (int i = 0; i < groups; ++i) {
      transform_rows<kSize>(d, block.values + 4 * i * kSize, block.extent.w, waves + x, rows[i]);
    }
    for (int y = 0; y < kSize / 2; ++y) {
      const int opposite = kSize - 1 - y;
      const RowSums<D, Sample> sums(rows, groups, samples + y * kSize);
      const auto other =
          symmetric ? sums.mirrored() : RowSums<D, Sample>(rows, groups, samples + opposite * kSize).residual();
      add_two_rows(d, sums.residual(), other, &to(x, y), &to(x, opposite));
    }
  }
}

/// A row of four sums fills a vector, so it has no halves.
template <typename Sample>
void add_product_4x4(const CoefficientBlock& block, View<Sample> to) {
  const Words<8> d;
  const Words<4> row;
  const AsInts<decltype(d)> d32;
  const auto product = [&](auto first, auto second, const std::int16_t* factors, int shift) HWY_ATTR {
    const auto sum = multiply_word_pairs(d, first, repeat_word_pair(d, factors)) +
                     multiply_word_pairs(d, second, repeat_word_pair(d, factors + 2));
    return ShiftRightSame(sum + Set(d32, 1 << (shift - 1)), shift);
  };
  const std::int16_t* waves = kWavePairs(block.basis, 2).data();
  const std::int16_t* samples = kSamplePairs(block.basis, 2).data();
  const auto first = [&](int v) HWY_ATTR {
    return product(Load(d, waves), Load(d, waves + 8), block.values + 4 * v, kFirstShift);
  };
  const auto even = interleave_to_words(d, first(0), first(2));
  const auto odd = interleave_to_words(d, first(1), first(3));
  TINY_UNROLL
  for (int y = 0; y < 4; ++y) {
    const auto residual = DemoteTo(row, product(even, odd, samples + 4 * y, kSecondShift<Sample>));
    store_samples(row, SaturatedAdd(residual, load_samples(row, to.row(y))), to.row(y));
  }
}

/// The first cosine is flat, so its coefficient alone moves all samples alike.
template <int kLog2>
HWY_INLINE void add_flat(int coefficient, View<std::uint8_t> to) {
  const int residual = (((coefficient + 1) >> 1) + 32) >> 6;
  const hn::CappedTag<std::uint8_t, 1 << kLog2> d8;
  const auto up = Set(d8, clip_to_depth(residual, 8));
  const auto down = Set(d8, clip_to_depth(-residual, 8));
  for (int y = 0; y < 1 << kLog2; ++y) {
    for (int x = 0; x < 1 << kLog2; x += kLanes<decltype(d8)>) {
      StoreU(SaturatedSub(SaturatedAdd(LoadU(d8, &to(x, y)), up), down), d8, &to(x, y));
    }
  }
}

template <int kLog2>
HWY_INLINE void add_flat(int coefficient, View<std::uint16_t> to) {
  const Words<1 << kLog2> d;
  const auto residual = Set(d, (((coefficient + 1) >> 1) + 8) >> 4);
  for (int y = 0; y < 1 << kLog2; ++y) {
    for (int x = 0; x < 1 << kLog2; x += kLanes<decltype(d)>)
      store_samples(d, load_samples(d, &to(x, y)) + residual, &to(x, y));
  }
}

template <typename Sample>
void add_inverse_transform(const CoefficientBlock& block, PlaneView samples) {
  const View<Sample> to = samples.as<Sample>();
  const bool flat = block.basis == TransformType::Dct && block.extent == Size{1, 1};
  switch (block.log2) {
    case 2: return add_product_4x4(block, to);
    case 3: return flat ? add_flat<3>(block.values[0], to) : add_product<3>(block, to);
    case 4: return flat ? add_flat<4>(block.values[0], to) : add_product<4>(block, to);
    default: return flat ? add_flat<5>(block.values[0], to) : add_product<5>(block, to);
  }
}

void fill(Kernels& kernels) { kernels.add_inverse_transform = TINY_AT_EITHER_DEPTH(add_inverse_transform); }

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_transform(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
