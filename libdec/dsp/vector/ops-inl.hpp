// The few operations that vector kernels need beyond Highway's. It is included once for each target.
//
// A tag `d` names a vector type; unless a comment says otherwise, one of 16-bit lanes. A "block" is 128 bits of a
// vector. Shuffles within blocks are cheap and those across blocks dear, so the kernels mostly keep to the former.
#if defined(TINY_VECTOR_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TINY_VECTOR_OPS_INL
#undef TINY_VECTOR_OPS_INL
#else
#define TINY_VECTOR_OPS_INL
#endif

#include <cstdint>
#include <cstring>

#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/vector/targets.hpp"
// Highway comes after the choice of its targets.
#include <hwy/highway.h>

#if HWY_IS_ASAN
// With a check at every access, unrolled and inlined kernels take minutes to compile.
#undef HWY_INLINE
#define HWY_INLINE inline
#define TINY_UNROLL
#else
/// Before a short loop over an array of vectors, which can then live in registers.
#define TINY_UNROLL _Pragma("GCC unroll 16")
#endif

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using hn::Vec;

/// At most `kLimit` lanes of 16 bits.
template <int kLimit>
using Words = hn::CappedTag<std::int16_t, kLimit>;
/// The same bits as bytes, or as lanes of 32 bits.
template <class D>
using AsBytes = hn::Repartition<std::uint8_t, D>;
template <class D>
using AsWords = hn::Repartition<std::int16_t, D>;
template <class D>
using AsInts = hn::Repartition<std::int32_t, D>;
/// As many bytes as `D` has lanes.
template <class D>
using Samples = hn::Rebind<std::uint8_t, D>;

template <class D>
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(D()));
template <class D>
inline constexpr int kBytes = kLanes<AsBytes<D>>;

inline constexpr int kMostWords = kLanes<Words<32>>;

/// Calls `run(d)` with the narrowest vector that covers a row, or else the widest.
template <class Run>
HWY_INLINE void with_words_for(int width, Run run) {
  if (kMostWords > 16 && width > 16) return run(Words<32>());
  if (kMostWords > 8 && width > 8) return run(Words<16>());
  run(Words<8>());
}

#if HWY_ARCH_X86
namespace native {
#define TINY_NATIVE(Raw, prefix)                                                       \
  HWY_INLINE Raw multiply_bytes(Raw a, Raw b) { return prefix##_maddubs_epi16(a, b); } \
  HWY_INLINE Raw multiply_words(Raw a, Raw b) { return prefix##_madd_epi16(a, b); }    \
  HWY_INLINE Raw pack_bytes(Raw a, Raw b) { return prefix##_packus_epi16(a, b); }      \
  HWY_INLINE Raw pack_words(Raw a, Raw b) { return prefix##_packs_epi32(a, b); }
TINY_NATIVE(__m128i, _mm)
#if HWY_TARGET <= HWY_AVX2
TINY_NATIVE(__m256i, _mm256)
#endif
#if HWY_TARGET <= HWY_AVX3
TINY_NATIVE(__m512i, _mm512)
#endif
#undef TINY_NATIVE
}  // namespace native
#endif

/// samples[2i] * taps[2i] + samples[2i + 1] * taps[2i + 1], with the taps taken as signed. It must fit 16 bits.
template <class D>
HWY_INLINE Vec<D> multiply_byte_pairs([[maybe_unused]] D d, Vec<AsBytes<D>> samples, Vec<AsBytes<D>> taps) {
#if HWY_ARCH_X86
  return Vec<D>{native::multiply_bytes(samples.raw, taps.raw)};
#else
  const auto pairs = BitCast(hn::RebindToUnsigned<D>(), samples);
  const auto even = BitCast(d, pairs) & Set(d, 0xFF);
  const auto odd = BitCast(d, hn::ShiftRight<8>(pairs));
  return even * hn::ShiftRight<8>(hn::ShiftLeft<8>(BitCast(d, taps))) + odd * hn::ShiftRight<8>(BitCast(d, taps));
#endif
}

/// a[2i] * b[2i] + a[2i + 1] * b[2i + 1], in 32 bits.
template <class D>
HWY_INLINE Vec<AsInts<D>> multiply_word_pairs(D /*d*/, Vec<D> a, Vec<D> b) {
#if HWY_ARCH_X86
  return Vec<AsInts<D>>{native::multiply_words(a.raw, b.raw)};
#else
  const AsInts<D> d32;
  auto rest = Zero(d32);
  const auto some = ReorderWidenMulAccumulate(d32, a, b, Zero(d32), rest);
  return RearrangeToOddPlusEven(some, rest);
#endif
}

/// Each block gets the eight lanes of `a`'s block and then those of `b`'s, clipped to 0..255.
template <class D>
HWY_INLINE Vec<AsBytes<D>> pack_to_bytes(D /*d*/, Vec<D> a, Vec<D> b) {
  static_assert(kBytes<D> >= 16);
#if HWY_ARCH_X86
  return Vec<AsBytes<D>>{native::pack_bytes(a.raw, b.raw)};
#else
  return Combine(AsBytes<D>(), DemoteTo(Samples<D>(), b), DemoteTo(Samples<D>(), a));
#endif
}

/// Each block gets the four lanes of `a`'s block and then those of `b`'s, clipped to 16 bits.
template <class D>
HWY_INLINE Vec<D> pack_to_words([[maybe_unused]] D d, Vec<AsInts<D>> a, Vec<AsInts<D>> b) {
  static_assert(kBytes<D> >= 16);
#if HWY_ARCH_X86
  return Vec<D>{native::pack_words(a.raw, b.raw)};
#else
  return Combine(d, DemoteTo(hn::Half<D>(), b), DemoteTo(hn::Half<D>(), a));
#endif
}

/// Byte i of each block becomes byte `order[i]` of that block.
template <class V>
HWY_INLINE V shuffle_bytes(V v, const std::uint8_t (&order)[16]) {
  const hn::DFromV<V> d;
  const AsBytes<decltype(d)> d8;
  return BitCast(d, TableLookupBytes(BitCast(d8, v), LoadDup128(d8, order)));
}

/// The bytes a[0], b[0], a[1], b[1], ..., clipped to 0..255.
template <class D>
HWY_INLINE Vec<AsBytes<D>> interleave_to_bytes(D d, Vec<D> a, Vec<D> b) {
  alignas(16) static constexpr std::uint8_t kOrder[16] = {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};
  return shuffle_bytes(pack_to_bytes(d, a, b), kOrder);
}

/// The words a[0], b[0], a[1], b[1], ..., clipped to 16 bits.
template <class D>
HWY_INLINE Vec<D> interleave_to_words(D d, Vec<AsInts<D>> a, Vec<AsInts<D>> b) {
  alignas(16) static constexpr std::uint8_t kOrder[16] = {0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15};
  return shuffle_bytes(pack_to_words(d, a, b), kOrder);
}

/// Interleaves the lower or upper halves of each block, in pieces as large as `Piece`.
template <typename Piece, class V>
HWY_INLINE V zip_lower(V a, V b) {
  const hn::Repartition<Piece, hn::DFromV<V>> pieces;
  return BitCast(hn::DFromV<V>(), InterleaveLower(pieces, BitCast(pieces, a), BitCast(pieces, b)));
}
template <typename Piece, class V>
HWY_INLINE V zip_upper(V a, V b) {
  const hn::Repartition<Piece, hn::DFromV<V>> pieces;
  return BitCast(hn::DFromV<V>(), InterleaveUpper(pieces, BitCast(pieces, a), BitCast(pieces, b)));
}

/// Transposes 8x8 bytes in each block. Before, v[i] has rows 2i and 2i + 1 interleaved. After, it has column 2i and
/// then column 2i + 1.
template <class V>
HWY_INLINE void transpose_bytes(V (&v)[4]) {
  const V top_left = zip_lower<std::uint16_t>(v[0], v[1]);
  const V top_right = zip_upper<std::uint16_t>(v[0], v[1]);
  const V bottom_left = zip_lower<std::uint16_t>(v[2], v[3]);
  const V bottom_right = zip_upper<std::uint16_t>(v[2], v[3]);
  v[0] = zip_lower<std::uint32_t>(top_left, bottom_left);
  v[1] = zip_upper<std::uint32_t>(top_left, bottom_left);
  v[2] = zip_lower<std::uint32_t>(top_right, bottom_right);
  v[3] = zip_upper<std::uint32_t>(top_right, bottom_right);
}

/// (v + half) >> kBits, without overflow.
template <int kBits, class V>
HWY_INLINE V shift_rounding(V v) {
  return MulFixedPoint15(v, Set(hn::DFromV<V>(), 1 << (15 - kBits)));
}

/// first, first + 1, ..., in lanes of any type. Highway 1.0's `Iota` does this a lane at a time.
template <class D>
HWY_INLINE Vec<D> count_from(D d, int first) {
  alignas(64) static constexpr hn::TFromD<D> kCounts[32] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                            11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                            22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
  static_assert(kLanes<D> <= 32);
  return Load(d, kCounts) + Set(d, first);
}

/// Two neighbouring bytes, over and over.
template <class D>
HWY_INLINE Vec<AsBytes<D>> repeat_byte_pair(D d, const std::int8_t* pair) {
  std::int16_t both = 0;
  std::memcpy(&both, pair, sizeof both);
  return BitCast(AsBytes<D>(), Set(d, both));
}

/// Two neighbouring words, over and over.
template <class D>
HWY_INLINE Vec<D> repeat_word_pair(D d, const std::int16_t* pair) {
  std::int32_t both = 0;
  std::memcpy(&both, pair, sizeof both);
  return BitCast(d, Set(AsInts<D>(), both));
}

template <class D>
HWY_INLINE Vec<D> load_samples(D d, const std::uint8_t* from) {
  return PromoteTo(d, LoadU(Samples<D>(), from));
}

template <class D>
HWY_INLINE Vec<D> load_samples(D d, const std::uint16_t* from) {
  return BitCast(d, LoadU(hn::RebindToUnsigned<D>(), from));
}

/// Block i gets the 16 bytes from `from + 8 * i` on: all that a filter needs for the block's eight results.
/// For two blocks, a second load is cheaper than a shuffle across them.
template <class D>
HWY_INLINE Vec<AsBytes<D>> load_windows(D /*d*/, const std::uint8_t* from) {
  const AsBytes<D> d8;
  if constexpr (kBytes<D> <= 16) {
    return LoadU(d8, from);
  } else if constexpr (kBytes<D> == 32) {
    const hn::Half<decltype(d8)> block;
    return Combine(d8, LoadU(block, from + 8), LoadU(block, from));
  } else {
    alignas(64) static constexpr std::int32_t kOrder[16] = {0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7, 8, 9};
    const AsInts<D> d32;
    return BitCast(d8, TableLookupLanes(BitCast(d32, LoadU(d8, from)), SetTableIndices(d32, kOrder)));
  }
}

/// Lane i of each block gets the bytes at i + offset and i + offset + 1 of its window.
template <class V>
HWY_INLINE V pairs_in_windows(V windows, int offset) {
  alignas(16) static constexpr std::uint8_t kPairs[32] = {0, 1, 1, 2,  2,  3,  3,  4,  4,  5,  5,  6,  6,  7,  7,  8,
                                                          8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15, 15, 0};
  return TableLookupBytes(windows, LoadDup128(hn::DFromV<V>(), kPairs + 2 * offset));
}

/// Asks the cache for what the blocks further right will need of a row, if they move like this one. Hardware does not
/// foresee accesses that go down the rows. Within a kernel's loop, the wait overlaps with its arithmetic.
HWY_INLINE void prefetch_ahead(const void* row) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may lie beyond the array, where no pointer may point.
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(row) + 96));
}

/// Stores a byte for each lane, clipped to 0..255.
template <class D>
HWY_INLINE void store_samples(D /*d*/, Vec<D> v, std::uint8_t* to) {
  StoreU(DemoteTo(Samples<D>(), v), Samples<D>(), to);
}

/// The same for two rows, at less cost.
template <class D>
HWY_INLINE void store_samples(D d, Vec<D> a, Vec<D> b, std::uint8_t* to_a, std::uint8_t* to_b) {
  prefetch_ahead(to_a);
  prefetch_ahead(to_b);
  auto both = pack_to_bytes(d, a, b);
  if constexpr (kBytes<D> != 16) {
    alignas(64) static constexpr std::int32_t kOrder32[8] = {0, 1, 4, 5, 2, 3, 6, 7};
    alignas(64) static constexpr std::int32_t kOrder64[16] = {0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15};
    const AsInts<D> d32;
    const auto order = SetTableIndices(d32, kBytes<D> == 32 ? kOrder32 : kOrder64);
    both = BitCast(AsBytes<D>(), TableLookupLanes(BitCast(d32, both), order));
  }
  const Samples<D> half;
  StoreU(LowerHalf(half, both), half, to_a);
  StoreU(UpperHalf(half, both), half, to_b);
}

template <typename Sample, class V>
HWY_INLINE V clip_samples(V v) {
  return Min(Max(v, Zero(hn::DFromV<V>())), Set(hn::DFromV<V>(), (1 << kDepth<Sample>)-1));
}

/// The same for 10 bits.
template <class D>
HWY_INLINE void store_samples(D /*d*/, Vec<D> v, std::uint16_t* to) {
  const hn::RebindToUnsigned<D> unsigned_words;
  prefetch_ahead(to);
  StoreU(BitCast(unsigned_words, clip_samples<std::uint16_t>(v)), unsigned_words, to);
}

template <class D>
HWY_INLINE void store_samples(D d, Vec<D> a, Vec<D> b, std::uint16_t* to_a, std::uint16_t* to_b) {
  store_samples(d, a, to_a);
  store_samples(d, b, to_b);
}

/// Calls `run(bytes)` with a constant: the least of 8, 16, 32, 64 and 128 that covers a row of so many bytes.
template <class Run>
HWY_INLINE void with_row_of(int bytes, Run run) {
  if (bytes > 64) return run(std::integral_constant<int, 128>());
  if (bytes > 32) return run(std::integral_constant<int, 64>());
  if (bytes > 16) return run(std::integral_constant<int, 32>());
  if (bytes > 8) return run(std::integral_constant<int, 16>());
  run(std::integral_constant<int, 8>());
}

/// Prediction at whole samples from one reference. It overshoots, as kernels.hpp allows.
HWY_INLINE void copy_samples(ConstPlaneView from, Size size, PlaneView to) {
  with_row_of(size.w << to.wide, [=](auto bytes) HWY_ATTR {
    const hn::CappedTag<std::uint8_t, decltype(bytes)::value> d;
    const std::uint8_t* source = from.data;
    std::uint8_t* row = to.data;
    for (int y = 0; y < size.h; ++y, source += from.stride, row += to.stride) {
      TINY_UNROLL
      for (int x = 0; x < bytes; x += kLanes<decltype(d)>) StoreU(LoadU(d, source + x), d, row + x);
      prefetch_ahead(source + bytes / 2);
      prefetch_ahead(row + bytes / 2);
    }
  });
}

/// The same from two references.
template <typename Sample>
HWY_INLINE void average_samples(ConstPlaneView a, ConstPlaneView b, Size size, PlaneView to) {
  with_row_of(size.w * sizeof(Sample), [=](auto bytes) HWY_ATTR {
    constexpr int kWidth = decltype(bytes)::value / sizeof(Sample);
    const hn::CappedTag<Sample, kWidth> d;
    for (int y = 0; y < size.h; ++y) {
      prefetch_ahead(a.as<Sample>().row(y) + kWidth / 2);
      prefetch_ahead(b.as<Sample>().row(y) + kWidth / 2);
      prefetch_ahead(to.as<Sample>().row(y) + kWidth / 2);
      TINY_UNROLL
      for (int x = 0; x < kWidth; x += kLanes<decltype(d)>) {
        StoreU(AverageRound(LoadU(d, &a.as<Sample>()(x, y)), LoadU(d, &b.as<Sample>()(x, y))), d,
               &to.as<Sample>()(x, y));
      }
    }
  });
}

/// Transposes 8x8 words in each block.
template <class V>
HWY_INLINE void transpose_words(V (&v)[8]) {
  TINY_UNROLL
  for (int round = 0; round < 3; ++round) {
    V zipped[8];
    TINY_UNROLL
    for (int i = 0; i < 4; ++i) {
      zipped[2 * i] = zip_lower<std::uint16_t>(v[i], v[i + 4]);
      zipped[2 * i + 1] = zip_upper<std::uint16_t>(v[i], v[i + 4]);
    }
    TINY_UNROLL
    for (int i = 0; i < 8; ++i) v[i] = zipped[i];
  }
}

/// A kernel that runs the first or the second of two, by the depth of the views among its arguments.
template <auto kFor8, auto kFor10>
struct EitherDepth;

template <typename Result, typename... Arguments, Result (*kFor8)(Arguments...), Result (*kFor10)(Arguments...)>
struct EitherDepth<kFor8, kFor10> {
  static int wide_in(const auto& argument) {
    if constexpr (requires { argument.wide; }) return argument.wide;
    return 0;
  }
  static Result run(Arguments... arguments) {
    return (wide_in(arguments) | ...) != 0 ? kFor10(arguments...) : kFor8(arguments...);
  }
};

#undef TINY_AT_EITHER_DEPTH
// NOLINTNEXTLINE(bugprone-macro-parentheses): the name of a template cannot stand in them.
#define TINY_AT_EITHER_DEPTH(kernel) EitherDepth<kernel<std::uint8_t>, kernel<std::uint16_t>>::run

/// Where an interpolation goes: to `fine` as it is, or else to `samples`, averaged with `other` if there is one.
struct Destination {
  FinePrediction* fine = nullptr;
  const FinePrediction* other = nullptr;
  PlaneView samples{};
};

/// The general kernels of word_interpolation.cpp, for all that byte arithmetic cannot do.
void interpolate_in_words(const Interpolation& from, Size size, const Destination& to);
void interpolate_scaled_in_words(const ScaledInterpolation& from, Size size, FinePrediction& to);

}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif  // TINY_VECTOR_PASS

#endif  // TINY_VECTOR_OPS_INL
