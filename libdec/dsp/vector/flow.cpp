// Optical flow on vectors; the twin of scalar_flow.cpp. It takes four steps: the gradients, their sums over each 4x4
// unit, the motion of all units at once, and the corrected samples.
//
// Each 128-bit block of a SIMD register spans eight columns, so a left and a right unit. Sums and motion are kept apart
// for these two sides, in 32-bit lanes, with the four lanes of a block for the four rows of units.
#include "libdec/dsp/flow_solvers.hpp"
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/flow.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

constexpr int kStride = FinePrediction::kStride;
constexpr int kSide = FlowBlock::kMaxSide;
constexpr int kMaxWidth = 2 * kSide;
constexpr int kProducts = 5;  // In the order of `FlowSums`.

struct Gradients {
  using Field = std::int16_t[kSide][kMaxWidth];
  alignas(64) Field px, py, t;
  alignas(64) Field dx, dy;  ///< 32 times the difference between the two predictions' gradients.
};

/// For the units of one side, the sums of each product down the window's rows.
struct ColumnSums {
  using Field = std::int32_t[kProducts][kMaxWidth / 2];
  alignas(64) Field all;          ///< Over the unit's four columns.
  alignas(64) Field first, last;  ///< Over its outer columns, which the windows of its neighbours include.
};

template <typename Sample, class D>
HWY_INLINE void find_gradients(D d, const FlowBlock& block, int x, Gradients& g) {
  const auto column = count_from(d, x);
  const auto within = column & Set(d, kSide - 1);
  const auto at_left = within == Zero(d);
  const auto at_right = within == Set(d, std::min(block.size.w, kSide) - 1);
  const std::array nearest{block.nearest[0].as<Sample>(), block.nearest[1].as<Sample>()};
  const auto fine = block.fine;
  const int height = block.size.h;
  const auto rim = [&](int k, int dx, int y)
                       HWY_ATTR { return hn::ShiftLeft<14 - kDepth<Sample>>(load_samples(d, &nearest[k](x + dx, y))); };
  const auto inside = [&](int k, int dx, int y) HWY_ATTR { return LoadU(d, fine[k] + y * kStride + x + dx); };

  Vec<D> above[2] = {rim(0, 0, -1), rim(1, 0, -1)};
  Vec<D> here[2] = {inside(0, 0, 0), inside(1, 0, 0)};
  for (int y = 0; y < height; ++y) {
    Store(hn::ShiftRight<4>(here[1]) - hn::ShiftRight<4>(here[0]), d, &g.t[y][x]);
    Vec<D> gx[2];
    Vec<D> gy[2];
    TINY_UNROLL
    for (int k = 0; k < 2; ++k) {
      const auto left = IfThenElse(at_left, rim(k, -1, y), inside(k, -1, y));
      const auto right = IfThenElse(at_right, rim(k, 1, y), inside(k, 1, y));
      const auto below = y + 1 < height ? inside(k, 0, y + 1) : rim(k, 0, height);
      gx[k] = hn::ShiftRight<6>(right - left);
      gy[k] = hn::ShiftRight<6>(below - above[k]);
      above[k] = here[k];
      here[k] = below;
    }
    Store(hn::ShiftRight<1>(gx[0] + gx[1]), d, &g.px[y][x]);
    Store(hn::ShiftRight<1>(gy[0] + gy[1]), d, &g.py[y][x]);
    Store(hn::ShiftLeft<5>(gx[1] - gx[0]), d, &g.dx[y][x]);
    Store(hn::ShiftLeft<5>(gy[1] - gy[0]), d, &g.dy[y][x]);
  }
}

/// From a vector for each row of units, with a lane for each column, to the layout of `ColumnSums`.
template <int kWindow, class D32>
HWY_INLINE void store_transposed(D32 d32, const Vec<D32> (&rows)[4], int product, int i, ColumnSums& sums) {
  const auto top_left = InterleaveLower(d32, rows[0], rows[1]);
  const auto top_right = InterleaveUpper(d32, rows[0], rows[1]);
  const auto bottom_left = InterleaveLower(d32, rows[2], rows[3]);
  const auto bottom_right = InterleaveUpper(d32, rows[2], rows[3]);
  const auto top = top_left + top_right;
  const auto bottom = bottom_left + bottom_right;
  Store(zip_lower<std::uint64_t>(top, bottom) + zip_upper<std::uint64_t>(top, bottom), d32, &sums.all[product][i]);
  if constexpr (kWindow == 6) {
    Store(zip_lower<std::uint64_t>(top_left, bottom_left), d32, &sums.first[product][i]);
    Store(zip_upper<std::uint64_t>(top_right, bottom_right), d32, &sums.last[product][i]);
  }
}

/// Takes the rows two at a time. A window of 6 shares its last two with the window below.
template <int kWindow, bool kRight, class D>
HWY_INLINE void sum_columns(D d, const Gradients& g, int x, int height, ColumnSums& sums) {
  const auto clamped = [height](int y) { return y < 8 ? std::max(y, 0) : std::min(y, height - 1); };
  Vec<AsInts<D>> windows[kProducts][4];
  TINY_UNROLL
  for (int pair = 0; pair < (kWindow == 6 ? 9 : 8); ++pair) {
    const int y = 2 * pair - (kWindow - 4) / 2;
    const auto two_rows = [&](const Gradients::Field& field) HWY_ATTR {
      const auto upper = Load(d, &field[clamped(y)][x]);
      const auto lower = Load(d, &field[clamped(y + 1)][x]);
      return kRight ? InterleaveUpper(d, upper, lower) : InterleaveLower(d, upper, lower);
    };
    const auto px = two_rows(g.px);
    const auto py = two_rows(g.py);
    const auto t = two_rows(g.t);
    const Vec<D> factors[kProducts][2] = {{px, px}, {px, py}, {t, px}, {py, py}, {t, py}};
    TINY_UNROLL
    for (int p = 0; p < kProducts; ++p) {
      const auto product = multiply_word_pairs(d, factors[p][0], factors[p][1]);
      if (pair % 2 == 1) windows[p][pair / 2] += product;
      if (pair % 2 == 0 && pair < 8) windows[p][pair / 2] = product;
      if (pair % 2 == 0 && pair > 0 && kWindow == 6) windows[p][pair / 2 - 1] += product;
    }
  }
  TINY_UNROLL
  for (int p = 0; p < kProducts; ++p) store_transposed<kWindow>(AsInts<D>(), windows[p], p, x / 2, sums);
}

/// Each block gets the sums for the other eight columns of its sub-block.
template <class D32>
HWY_INLINE Vec<D32> load_other_half(D32 d32, const std::int32_t* sums, int i, int width) {
  if constexpr (kLanes<D32> == 4) return Load(d32, sums + (width > 8 ? i ^ 4 : i));
  return SwapAdjacentBlocks(Load(d32, sums + i));
}

/// Adds the columns left and right of each unit. At a sub-block's edge, the unit's own outer column counts again.
template <bool kRight, class D32>
HWY_INLINE Vec<D32> sum_of_six(D32 d32, const ColumnSums (&sums)[2], int p, int i, int width) {
  const auto& [left, right] = sums;
  const auto half_start = hn::ShiftLeft<1>(count_from(d32, i) & Set(d32, 4));  // Column 0 or 8 of the sub-block.
  const auto has_next = half_start < Set(d32, std::min(width, kSide) - (kRight ? 8 : 4));
  if constexpr (kRight) {
    const auto after =
        IfThenElse(has_next, load_other_half(d32, left.first[p], i, width), Load(d32, &right.last[p][i]));
    return Load(d32, &left.last[p][i]) + Load(d32, &right.all[p][i]) + after;
  } else {
    const auto before = IfThenElse(half_start == Zero(d32), Load(d32, &left.first[p][i]),
                                   load_other_half(d32, right.last[p], i, width));
    const auto after = IfThenElse(has_next, Load(d32, &right.first[p][i]), Load(d32, &left.last[p][i]));
    return before + Load(d32, &left.all[p][i]) + after;
  }
}

/// The limited result of `solve_flow`'s division. The divisor is below 2^24, so its exponent as a float is exact.
template <class D32>
HWY_INLINE Vec<D32> minus_quotient(D32 d32, Vec<D32> dividend, Vec<D32> divisor) {
  const auto as_float = ConvertTo(hn::RebindToFloat<D32>(), divisor | Set(d32, 1));
  const auto log2 = hn::ShiftRight<23>(BitCast(d32, as_float)) - Set(d32, 127);
  const auto limited = Min(Max(Neg(dividend >> log2), Set(d32, -kMaxFlow)), Set(d32, kMaxFlow));
  return IfThenZeroElse(divisor == Zero(d32), limited);
}

template <class D32>
struct Flows {
  Vec<D32> vx, vy;
};

/// The other solvers need 64 bits, and take one unit at a time. Lanes from `count` on hold rubbish, which could
/// overflow.
template <class D32>
HWY_INLINE Flows<D32> solve_each(D32 d32, const Vec<D32> (&sums)[kProducts], int count, BdofSolver solver) {
  alignas(64) std::int32_t s[kProducts][kLanes<D32>];
  alignas(64) std::int32_t vx[kLanes<D32>] = {};
  alignas(64) std::int32_t vy[kLanes<D32>] = {};
  TINY_UNROLL
  for (int p = 0; p < kProducts; ++p) Store(sums[p], d32, s[p]);
  for (int i = 0; i < std::min(count, kLanes<D32>); ++i) {
    const Flow flow = solve_flow({s[0][i], s[1][i], s[2][i], s[3][i], s[4][i]}, solver);
    vx[i] = flow.vx;
    vy[i] = flow.vy;
  }
  return {Load(d32, vx), Load(d32, vy)};
}

template <int kWindow, bool kRight, class D32>
HWY_INLINE Flows<D32> solve(D32 d32, const FlowBlock& block, const ColumnSums (&sums)[2], int i) {
  Vec<D32> s[kProducts];
  TINY_UNROLL
  for (int p = 0; p < kProducts; ++p) {
    s[p] = kWindow == 6 ? sum_of_six<kRight>(d32, sums, p, i, block.size.w) : Load(d32, &sums[kRight].all[p][i]);
  }
  if (block.solver != BdofSolver::Basic)
    return solve_each(d32, s, 4 * ceil_div(block.size.w - 4 * kRight, 8) - i, block.solver);
  const auto& [xx, xy, tx, yy, ty] = s;
  const auto vx = minus_quotient(d32, hn::ShiftLeft<3>(tx), xx);
  return {vx, minus_quotient(d32, hn::ShiftLeft<3>(ty) + hn::ShiftRight<1>(vx * xy), yy)};
}

/// `vx` and `vy` have, in each block, four lanes for the left units and then four for the right ones.
template <typename Sample, class D>
HWY_INLINE void correct(D d, const FlowBlock& block, const Gradients& g, int x, Vec<D> vx, Vec<D> vy, View<Sample> to) {
  alignas(16) static constexpr std::uint8_t kFirstRow[16] = {0, 1, 0, 1, 0, 1, 0, 1, 8, 9, 8, 9, 8, 9, 8, 9};
  const AsBytes<D> d8;
  const auto fine = block.fine;
  const int height = block.size.h;
  auto spread = LoadDup128(d8, kFirstRow);
  for (int top = 0; top < height; top += 4, spread += Set(d8, 2)) {
    // 512 * v times 32 * difference, in 15 fraction bits, is (v * difference + 1) >> 1.
    const auto unit_vx = BitCast(d, TableLookupBytes(BitCast(d8, hn::ShiftLeft<9>(vx)), spread));
    const auto unit_vy = BitCast(d, TableLookupBytes(BitCast(d8, hn::ShiftLeft<9>(vy)), spread));
    const auto row = [&](int y) HWY_ATTR {
      const auto b = MulFixedPoint15(unit_vx, Load(d, &g.dx[y][x])) + MulFixedPoint15(unit_vy, Load(d, &g.dy[y][x]));
      const auto i0 = LoadU(d, fine[0] + y * kStride + x);
      const auto i1 = LoadU(d, fine[1] + y * kStride + x);
      // In this order, a sum saturates only if the sample will be clipped anyway.
      return shift_rounding<15 - kDepth<Sample>>(SaturatedAdd(SaturatedAdd(Min(i0, i1), b), Max(i0, i1)));
    };
    TINY_UNROLL
    for (int i = 0; i < 4; i += 2)
      store_samples(d, row(top + i), row(top + i + 1), &to(x, top + i), &to(x, top + i + 1));
  }
}

template <int kWindow, typename Sample, class D>
HWY_NOINLINE void refine(D d, const FlowBlock& block, View<Sample> to) {
  const AsInts<D> d32;
  Gradients gradients;
  ColumnSums sums[2];
  for (int x = 0; x < block.size.w; x += kLanes<D>) {
    find_gradients<Sample>(d, block, x, gradients);
    sum_columns<kWindow, false>(d, gradients, x, block.size.h, sums[0]);
    sum_columns<kWindow, true>(d, gradients, x, block.size.h, sums[1]);
  }
  for (int x = 0; x < block.size.w; x += kLanes<D>) {
    const auto left = solve<kWindow, false>(d32, block, sums, x / 2);
    const auto right = solve<kWindow, true>(d32, block, sums, x / 2);
    correct(d, block, gradients, x, pack_to_words(d, left.vx, right.vx), pack_to_words(d, left.vy, right.vy), to);
  }
}

template <typename Sample>
void optical_flow(const FlowBlock& block, PlaneView samples) {
  const View<Sample> to = samples.as<Sample>();
  with_words_for(block.size.w,
                 [&](auto d) HWY_ATTR { block.window == 6 ? refine<6>(d, block, to) : refine<4>(d, block, to); });
}

int flow_difference(const std::int16_t* i0, const std::int16_t* i1, Size size) {
  const Words<kSide> d;
  const AsInts<decltype(d)> d32;
  auto sum = Zero(d32);
  for (int x = 0; x < size.w; x += kLanes<decltype(d)>) {
    const auto counts = IfThenElseZero(count_from(d, x) < Set(d, size.w), Set(d, 1));
    for (int i = x; i < size.h * kStride; i += 2 * kStride)
      sum += multiply_word_pairs(d, Abs(LoadU(d, i0 + i) - LoadU(d, i1 + i)), counts);
  }
  return GetLane(SumOfLanes(d32, sum));
}

template <typename Sample>
HWY_INLINE int sample_difference(View<const Sample> a, View<const Sample> b, Size size) {
  const Words<kSide> d;
  auto sum = Zero(d);  // At most 16 times 1023 in a lane.
  for (int x = 0; x < size.w; x += kLanes<decltype(d)>) {
    const auto inside = count_from(d, x) < Set(d, size.w);
    for (int y = 0; y < size.h; y += 2)
      sum += IfThenElseZero(inside, Abs(load_samples(d, &a(x, y)) - load_samples(d, &b(x, y))));
  }
  return GetLane(SumOfLanes(AsInts<decltype(d)>(), multiply_word_pairs(d, sum, Set(d, 1))));
}

/// The same for a row of 8-bit sub-blocks that are all 16 wide. Each block of a vector takes one.
template <int kWidth>
HWY_INLINE void byte_differences(ConstPlaneView a, ConstPlaneView b, int height, std::array<int, 4>& to) {
  const hn::CappedTag<std::uint8_t, kWidth> d8;
  const hn::Repartition<std::uint64_t, decltype(d8)> d64;
  alignas(64) std::uint64_t halves[kWidth / 8];
  TINY_UNROLL
  for (int x = 0; x < kWidth; x += kLanes<decltype(d8)>) {
    auto sum = Zero(d64);
    for (int y = 0; y < height; y += 2) {
      const auto u = LoadU(d8, a.at(x, y).data);
      const auto v = LoadU(d8, b.at(x, y).data);
      sum += SumsOf8(SaturatedSub(u, v) | SaturatedSub(v, u));
    }
    Store(sum, d64, halves + x / 8);
  }
  for (int i = 0; i < kWidth / kSide; ++i) to[i] = static_cast<int>(halves[2 * i] + halves[2 * i + 1]);
}

template <typename Sample>
void sample_differences(ConstPlaneView a, ConstPlaneView b, Size size, SubBlockDifferences& to) {
  for (int y = 0; y < size.h; y += kSide) {
    const int height = std::min(kSide, size.h - y);
    if (sizeof(Sample) == 1 && size.w == 64) {
      byte_differences<64>(a.at(0, y), b.at(0, y), height, to[y / kSide]);
    } else if (sizeof(Sample) == 1 && size.w == 32) {
      byte_differences<32>(a.at(0, y), b.at(0, y), height, to[y / kSide]);
    } else {
      for (int x = 0; x < size.w; x += kSide) {
        to[y / kSide][x / kSide] = sample_difference<Sample>(a.as<Sample>().at(x, y), b.as<Sample>().at(x, y),
                                                             {std::min(kSide, size.w - x), height});
      }
    }
  }
}

template <typename Sample>
void mirrored_differences(ConstPlaneView first, ConstPlaneView second, Size size, MirroredDifferences& to) {
  constexpr int kReach = kDmvrRange;
  using D = Words<kSide>;
  const D d;
  const View<const Sample> a = first.as<Sample>();
  const View<const Sample> b = second.as<Sample>();
  for (int dy = -kReach; dy <= kReach; ++dy) {
    Vec<D> sums[2 * kReach + 1];  // At most 16 times 1023 in a lane.
    TINY_UNROLL
    for (auto& sum : sums) sum = Zero(d);
    for (int x = 0; x < size.w; x += kLanes<D>) {
      const auto inside = count_from(d, x) < Set(d, size.w);
      for (int y = 0; y < size.h; y += 2) {
        TINY_UNROLL
        for (int dx = -kReach; dx <= kReach; ++dx) {
          sums[kReach + dx] +=
              IfThenElseZero(inside, Abs(load_samples(d, &a(x + dx, y + dy)) - load_samples(d, &b(x - dx, y - dy))));
        }
      }
    }
    TINY_UNROLL
    for (int i = 0; i <= 2 * kReach; ++i)
      to[kReach + dy][i] = GetLane(SumOfLanes(AsInts<D>(), multiply_word_pairs(d, sums[i], Set(d, 1))));
  }
}

void fill(Kernels& kernels) {
  kernels.flow_difference = flow_difference;
  kernels.sample_differences = TINY_AT_EITHER_DEPTH(sample_differences);
  kernels.optical_flow = TINY_AT_EITHER_DEPTH(optical_flow);
  kernels.mirrored_differences = TINY_AT_EITHER_DEPTH(mirrored_differences);
}

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_flow(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
