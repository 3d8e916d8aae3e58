// Chroma prediction on vectors; the twin of that in scalar_inter.cpp. Chroma blocks are narrow, and Cb and Cr share
// their filters, so the lower half of a vector takes Cb and the upper half Cr.
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/phase_tables.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/chroma.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

/// A vector of one block has no room for two planes. It takes them in turn.
template <class D>
constexpr int kPlanesAtOnce = kLanes<D> == 8 ? 1 : 2;

template <class D>
HWY_INLINE Vec<AsBytes<D>> load_planes(D d, const std::uint8_t* cb, std::ptrdiff_t to_cr) {
  prefetch_ahead(cb);
  if constexpr (kPlanesAtOnce<D> == 1) {
    return load_windows(d, cb);
  } else {
    prefetch_ahead(cb + to_cr);
    return Combine(AsBytes<D>(), load_windows(hn::Half<D>(), cb + to_cr), load_windows(hn::Half<D>(), cb));
  }
}

template <class D>
HWY_INLINE void store_planes(D d, Vec<D> upper, Vec<D> lower, View<std::uint8_t> cb, std::ptrdiff_t to_cr) {
  if constexpr (kPlanesAtOnce<D> == 1) {
    store_samples(d, upper, lower, cb.row(0), cb.row(1));
  } else if constexpr (kLanes<D> == 16) {  // One packing serves all four rows.
    const auto rows = pack_to_bytes(d, upper, lower);
    const hn::Half<AsBytes<D>> plane;
    const hn::Half<decltype(plane)> row;
    const auto store = [&](auto both, std::ptrdiff_t offset) HWY_ATTR {
      prefetch_ahead(cb.row(0) + offset);
      prefetch_ahead(cb.row(1) + offset);
      StoreU(LowerHalf(row, both), row, cb.row(0) + offset);
      StoreU(UpperHalf(row, both), row, cb.row(1) + offset);
    };
    store(LowerHalf(plane, rows), 0);
    store(UpperHalf(plane, rows), to_cr);
  } else {
    const hn::Half<D> half;
    store_samples(half, LowerHalf(half, upper), LowerHalf(half, lower), cb.row(0), cb.row(1));
    store_samples(half, UpperHalf(half, upper), UpperHalf(half, lower), cb.row(0) + to_cr, cb.row(1) + to_cr);
  }
}

/// Calls `sink(y, upper, lower)` with the fine prediction for rows y and y + 1 of the strip that starts at column `x`.
template <class D, class Sink>
HWY_INLINE void filter_strip(D d, const ChromaInterpolation& from, int plane, int x, int height, Sink sink) {
  const auto taps = [&](int phase, int first)
                        HWY_ATTR { return repeat_byte_pair(d, &kCubicPhases[phase].bytes[first]); };
  const auto left = taps(from.phase_x, 2);
  const auto right = taps(from.phase_x, 4);
  const std::ptrdiff_t stride = from.source[0].stride;
  const std::ptrdiff_t to_cr = from.source[1].data - from.source[0].data;
  const std::uint8_t* row = &from.source[plane].as<std::uint8_t>()(x - 1, from.phase_y == 0 ? 0 : -1);
  const auto next_row = [&]() HWY_ATTR {
    const auto windows = load_planes(d, row, to_cr);
    row += stride;
    return multiply_byte_pairs(d, pairs_in_windows(windows, 0), left) +
           multiply_byte_pairs(d, pairs_in_windows(windows, 2), right);
  };
  if (from.phase_y == 0) {
    for (int y = 0; y < height; y += 2) {
      const auto upper = next_row();
      sink(y, upper, next_row());
    }
    return;
  }

  const auto top = taps(from.phase_y, 2);
  const auto bottom = taps(from.phase_y, 4);
  auto last = shift_rounding<6>(next_row());
  const auto next_pair = [&]() HWY_ATTR {
    const auto above = last;
    last = shift_rounding<6>(next_row());
    return interleave_to_bytes(d, above, last);
  };
  auto even = next_pair();
  auto odd = next_pair();
  const auto filter_down = [&](auto& pair) HWY_ATTR {
    const auto from_above = multiply_byte_pairs(d, pair, top);
    pair = next_pair();
    return from_above + multiply_byte_pairs(d, pair, bottom);
  };
  for (int y = 0; y < height; y += 2) {
    const auto upper = filter_down(even);
    sink(y, upper, filter_down(odd));
  }
}

template <class D>
HWY_NOINLINE void predict_strips(std::span<const ChromaInterpolation> from, Size size, const ChromaViews& to) {
  const D d;
  const std::ptrdiff_t to_cr = to[1].data - to[0].data;
  for (int plane = 0; plane < 2; plane += kPlanesAtOnce<D>) {
    for (int x = 0; x < size.w; x += kLanes<D> / kPlanesAtOnce<D>) {
      const auto strip = to[plane].as<std::uint8_t>().at(x, 0);
      if (from.size() == 1) {
        filter_strip(d, from[0], plane, x, size.h, [&](int y, auto upper, auto lower) HWY_ATTR {
          store_planes(d, shift_rounding<6>(upper), shift_rounding<6>(lower), strip.at(0, y), to_cr);
        });
        continue;
      }
      Vec<D> first[kMaxAreaSize / 2];
      filter_strip(d, from[0], plane, x, size.h, [&](int y, auto upper, auto lower) HWY_ATTR {
        first[y] = upper;
        first[y + 1] = lower;
      });
      filter_strip(d, from[1], plane, x, size.h, [&](int y, auto upper, auto lower) HWY_ATTR {
        store_planes(d, shift_rounding<7>(SaturatedAdd(upper, first[y])),
                     shift_rounding<7>(SaturatedAdd(lower, first[y + 1])), strip.at(0, y), to_cr);
      });
    }
  }
}

void predict_in_words(std::span<const ChromaInterpolation> from, Size size, const ChromaViews& to) {
  FinePrediction first;
  for (int plane = 0; plane < 2; ++plane) {
    if (from.size() == 2) interpolate_in_words(from[0].of_plane(plane), size, {.fine = &first});
    interpolate_in_words(from.back().of_plane(plane), size,
                         {.other = from.size() == 2 ? &first : nullptr, .samples = to[plane]});
  }
}

HWY_NOINLINE void predict_whole(std::span<const ChromaInterpolation> from, Size size, const ChromaViews& to) {
  for (int plane = 0; plane < 2; ++plane) {
    if (from.size() == 1) {
      copy_samples(from[0].source[plane], size, to[plane]);
    } else {
      TINY_AT_EITHER_DEPTH(average_samples)(from[0].source[plane], from[1].source[plane], size, to[plane]);
    }
  }
}

void predict_chroma(std::span<const ChromaInterpolation> from, Size size, const ChromaViews& to) {
  if ((from[0].phase_x | from[0].phase_y | from.back().phase_x | from.back().phase_y) == 0)
    return predict_whole(from, size, to);
  if (to[0].wide != 0) return predict_in_words(from, size, to);
  size.w > 8 ? predict_strips<Words<32>>(from, size, to) : predict_strips<Words<16>>(from, size, to);
}

void fill(Kernels& kernels) { kernels.predict_chroma = predict_chroma; }

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_chroma(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
