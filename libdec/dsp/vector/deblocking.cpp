// Deblocking on vectors; the twin of that in scalar_loop.cpp. Each lane takes one line across the edge, and masks
// stand for the decisions. The lines of a vertical edge are transposed on the way in and out.
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/deblocking.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

using Lines = Words<16>;
using V = Vec<Lines>;
using Bytes = Vec<AsBytes<Lines>>;
using Mask = hn::Mask<Lines>;
constexpr int kLines = kLanes<Lines>;

/// The samples on one side of the edge, from the edge outwards.
struct Side {
  V s0, s1, s2, s3;
};

/// Each segment's limit, for each of its `kLength` lines, starting at line `first`.
template <int kLength, typename Sample, class D>
HWY_INLINE Vec<D> limit_by_line(D d, const std::array<std::uint8_t, 4>& limits, int first) {
  std::int32_t all = 0;
  std::memcpy(&all, limits.data(), sizeof all);
  const auto segment = hn::ShiftRight<floor_log2(kLength)>(count_from(d, first));
  return hn::ShiftLeft<kDepth<Sample> - 8>(TableLookupBytes(BitCast(d, Set(AsInts<D>(), all)), segment) & Set(d, 0xFF));
}

template <class AnyV>
HWY_INLINE AnyV limited(AnyV v, AnyV limit) {
  return Min(Max(v, Neg(limit)), limit);
}

HWY_INLINE V roughness_of(const Side& p) { return hn::ShiftLeft<1>(Abs(p.s2 - p.s1 - p.s1 + p.s0)); }

HWY_INLINE void smooth_strongly(const Side& p, const Side& q, V tc, Mask where, Side& to) {
  const V reach = tc + tc;
  const V inner = p.s1 + p.s0 + q.s0;
  const V four = inner + p.s2;
  const V s0 = shift_rounding<3>(four + inner + q.s1);
  const V s1 = shift_rounding<2>(four);
  const V s2 = shift_rounding<3>(four + hn::ShiftLeft<1>(p.s3 + p.s2));
  to.s0 = IfThenElse(where, p.s0 + limited(s0 - p.s0, reach), to.s0);
  to.s1 = IfThenElse(where, p.s1 + limited(s1 - p.s1, reach), to.s1);
  to.s2 = IfThenElse(where, p.s2 + limited(s2 - p.s2, reach), to.s2);
}

HWY_INLINE void move_gently(Side& p, V delta, V tc, Mask second_too) {
  const V change = hn::ShiftRight<1>(shift_rounding<1>(p.s2 + p.s0) - p.s1 + delta);
  p.s1 += IfThenElseZero(second_too, limited(change, hn::ShiftRight<1>(tc)));
  p.s0 += delta;
}

/// Returns false if no line changes. The results are not yet clipped.
template <typename Sample>
HWY_INLINE bool filter_luma(Side& p, Side& q, const EdgeLimits& limits, int first) {
  const Lines d;
  const V tc = limit_by_line<4, Sample>(d, limits.tc, first);
  const V beta = limit_by_line<4, Sample>(d, limits.beta, first);
  const V p_roughness = roughness_of(p);
  const V q_roughness = roughness_of(q);
  const V roughness = p_roughness + q_roughness;
  const Mask visible = And(Lt(roughness, beta), Gt(tc, Zero(d)));
  if (AllFalse(d, visible)) return false;

  const V jump = q.s0 - p.s0;
  const Mask flat =
      And(roughness < hn::ShiftRight<2>(beta), Abs(p.s3 - p.s0) + Abs(q.s3 - q.s0) < hn::ShiftRight<3>(beta));
  const Mask strong = And(flat, Abs(jump) < shift_rounding<1>(tc * Set(d, 5)));
  const V step = shift_rounding<4>(jump * Set(d, 9) - (q.s1 - p.s1) * Set(d, 3));
  const Mask gentle = And(visible, Abs(step) < tc * Set(d, 10));
  const V delta = IfThenElseZero(gentle, limited(step, tc));
  const V smooth = hn::ShiftRight<3>(beta + hn::ShiftRight<1>(beta));

  const Side old_p = p;
  const Side old_q = q;
  move_gently(p, delta, tc, And(gentle, p_roughness < smooth));
  move_gently(q, Neg(delta), tc, And(gentle, q_roughness < smooth));
  // Skipping this when no line is flat would cost more in mispredicted branches than it saves.
  smooth_strongly(old_p, old_q, tc, strong, p);
  smooth_strongly(old_q, old_p, tc, strong, q);
  return true;
}

template <typename Sample>
void deblock_luma_horizontal(PlaneView edge, const EdgeLimits& limits) {
  const Lines d;
  for (int first = 0; first < 16; first += kLines) {
    const View<Sample> at = edge.as<Sample>().at(first, 0);
    const auto row = [&](int y) HWY_ATTR { return load_samples(d, at.row(y)); };
    Side p{row(-1), row(-2), row(-3), row(-4)};
    Side q{row(0), row(1), row(2), row(3)};
    if (!filter_luma<Sample>(p, q, limits, first)) continue;
    store_samples(d, p.s2, p.s1, at.row(-3), at.row(-2));
    store_samples(d, p.s0, q.s0, at.row(-1), at.row(0));
    store_samples(d, q.s1, q.s2, at.row(1), at.row(2));
  }
}

/// The first half of block i gets the eight samples of row 8 * i.
template <class D8>
HWY_INLINE Vec<D8> load_line(D8 d8, View<std::uint8_t> from) {
  const hn::Half<D8> half;
  if constexpr (kLanes<D8> == 16) {
    return ZeroExtendVector(d8, LoadU(half, from.data));
  } else {
    return Combine(d8, load_line(half, from.at(0, 8)), load_line(half, from));
  }
}

/// The halves of block i go to rows 8 * i and 8 * i + 1.
template <class D8>
HWY_INLINE void store_two_lines(D8 /*d8*/, Vec<D8> lines, View<std::uint8_t> to) {
  const hn::Half<D8> half;
  if constexpr (kLanes<D8> == 16) {
    StoreU(LowerHalf(half, lines), half, to.row(0));
    StoreU(UpperHalf(half, lines), half, to.row(1));
  } else {
    store_two_lines(half, LowerHalf(half, lines), to);
    store_two_lines(half, UpperHalf(half, lines), to.at(0, 8));
  }
}

void deblock_bytes_vertical(PlaneView edge, const EdgeLimits& limits) {
  const Lines d;
  const AsBytes<Lines> d8;
  for (int first = 0; first < 16; first += kLines) {
    const auto at = edge.as<std::uint8_t>().at(-4, first);
    Bytes v[4];
    TINY_UNROLL
    for (int i = 0; i < 4; ++i) {
      v[i] = InterleaveLower(d8, load_line(d8, at.at(0, 2 * i)), load_line(d8, at.at(0, 2 * i + 1)));
    }
    transpose_bytes(v);
    const auto even = [&](int i) HWY_ATTR { return BitCast(d, InterleaveLower(d8, v[i], Zero(d8))); };
    const auto odd = [&](int i) HWY_ATTR { return BitCast(d, InterleaveUpper(d8, v[i], Zero(d8))); };
    Side p{odd(1), even(1), odd(0), even(0)};
    Side q{even(2), odd(2), even(3), odd(3)};
    if (!filter_luma<std::uint8_t>(p, q, limits, first)) continue;
    Bytes lines[4] = {interleave_to_bytes(d, p.s3, p.s2), interleave_to_bytes(d, p.s1, p.s0),
                      interleave_to_bytes(d, q.s0, q.s1), interleave_to_bytes(d, q.s2, q.s3)};
    transpose_bytes(lines);
    TINY_UNROLL
    for (int i = 0; i < 4; ++i) store_two_lines(d8, lines[i], at.at(0, 2 * i));
  }
}

/// Block i is the eight samples of row 8 * i.
template <class D>
HWY_INLINE Vec<D> load_word_line(D d, View<std::uint16_t> from) {
  if constexpr (kLanes<D> == 8) {
    return load_samples(d, from.data);
  } else {
    return Combine(d, load_samples(hn::Half<D>(), from.row(8)), load_samples(hn::Half<D>(), from.data));
  }
}

template <class D>
HWY_INLINE void store_word_line(D d, Vec<D> line, View<std::uint16_t> to) {
  if constexpr (kLanes<D> == 8) {
    store_samples(d, line, to.data);
  } else {
    const hn::Half<D> half;
    store_samples(half, LowerHalf(half, line), UpperHalf(half, line), to.data, to.row(8));
  }
}

void deblock_words_vertical(PlaneView edge, const EdgeLimits& limits) {
  for (int first = 0; first < 16; first += kLines) {
    const auto at = edge.as<std::uint16_t>().at(-4, first);
    V v[8];
    TINY_UNROLL
    for (int i = 0; i < 8; ++i) v[i] = load_word_line(Lines(), at.at(0, i));
    transpose_words(v);
    Side p{v[3], v[2], v[1], v[0]};
    Side q{v[4], v[5], v[6], v[7]};
    if (!filter_luma<std::uint16_t>(p, q, limits, first)) continue;
    V lines[8] = {p.s3, p.s2, p.s1, p.s0, q.s0, q.s1, q.s2, q.s3};
    transpose_words(lines);
    TINY_UNROLL
    for (int i = 0; i < 8; ++i) store_word_line(Lines(), lines[i], at.at(0, i));
  }
}

using ChromaLines = Words<8>;
using ChromaV = Vec<ChromaLines>;

HWY_INLINE ChromaV chroma_delta(ChromaV p1, ChromaV p0, ChromaV q0, ChromaV q1, ChromaV tc) {
  return limited(shift_rounding<3>(hn::ShiftLeft<2>(q0 - p0) + p1 - q1), tc);
}

template <typename Sample>
HWY_INLINE void filter_chroma_horizontal(View<Sample> at, ChromaV tc) {
  const ChromaLines d;
  const ChromaV p0 = load_samples(d, at.row(-1));
  const ChromaV q0 = load_samples(d, at.row(0));
  const ChromaV delta = chroma_delta(load_samples(d, at.row(-2)), p0, q0, load_samples(d, at.row(1)), tc);
  store_samples(d, p0 + delta, q0 - delta, at.row(-1), at.row(0));
}

/// The four samples across the edge, for four rows.
HWY_INLINE ChromaV load_four_lines(View<std::uint8_t> at) {
  const AsInts<ChromaLines> d32;
  auto lines = Zero(d32);
  TINY_UNROLL
  for (int y = 0; y < 4; ++y) {
    std::int32_t line = 0;
    std::memcpy(&line, &at(-2, y), sizeof line);
    lines = InsertLane(lines, y, line);
  }
  return BitCast(ChromaLines(), lines);
}

HWY_INLINE void filter_chroma_vertical(View<std::uint8_t> at, ChromaV tc) {
  const ChromaLines d;
  const ChromaV top = load_four_lines(at);
  const ChromaV bottom = load_four_lines(at.at(0, 4));
  const ChromaV p = ConcatEven(d, bottom, top);
  const ChromaV q = ConcatOdd(d, bottom, top);
  const ChromaV byte = Set(d, 0xFF);
  const ChromaV p0 = hn::ShiftRight<8>(p) & byte;
  const ChromaV q0 = q & byte;
  const ChromaV delta = chroma_delta(p & byte, p0, q0, hn::ShiftRight<8>(q) & byte, tc);
  alignas(16) std::uint8_t pairs[16];
  Store(interleave_to_bytes(d, p0 + delta, q0 - delta), AsBytes<ChromaLines>(), pairs);
  TINY_UNROLL
  for (int y = 0; y < 8; ++y) std::memcpy(&at(-1, y), pairs + 2 * y, 2);
}

HWY_INLINE void filter_chroma_vertical(View<std::uint16_t> at, ChromaV tc) {
  const ChromaLines d;
  ChromaV v[8];
  TINY_UNROLL
  for (int y = 0; y < 8; ++y) v[y] = load_samples(d, &at(-2, y));
  transpose_words(v);
  const ChromaV delta = chroma_delta(v[0], v[1], v[2], v[3], tc);
  std::uint16_t pairs[16];
  store_samples(d, InterleaveLower(d, v[1] + delta, v[2] - delta), InterleaveUpper(d, v[1] + delta, v[2] - delta),
                pairs, pairs + 8);
  TINY_UNROLL
  for (int y = 0; y < 8; ++y) std::memcpy(&at(-1, y), pairs + 2 * y, 4);
}

template <typename Sample>
void deblock_chroma_vertical(PlaneView cb, PlaneView cr, const EdgeLimits& limits) {
  const ChromaV tc = limit_by_line<2, Sample>(ChromaLines(), limits.tc, 0);
  filter_chroma_vertical(cb.as<Sample>(), tc);
  filter_chroma_vertical(cr.as<Sample>(), tc);
}

template <typename Sample>
void deblock_chroma_horizontal(PlaneView cb, PlaneView cr, const EdgeLimits& limits) {
  const ChromaV tc = limit_by_line<2, Sample>(ChromaLines(), limits.tc, 0);
  filter_chroma_horizontal(cb.as<Sample>(), tc);
  filter_chroma_horizontal(cr.as<Sample>(), tc);
}

void fill(Kernels& kernels) {
  kernels.deblock_luma = {EitherDepth<deblock_bytes_vertical, deblock_words_vertical>::run,
                          TINY_AT_EITHER_DEPTH(deblock_luma_horizontal)};
  kernels.deblock_chroma = {TINY_AT_EITHER_DEPTH(deblock_chroma_vertical),
                            TINY_AT_EITHER_DEPTH(deblock_chroma_horizontal)};
}

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_deblocking(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
