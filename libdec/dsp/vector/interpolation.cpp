// Interpolation of 8-bit samples on vectors; the twin of scalar_inter.cpp. Both passes run in one loop down a strip of
// columns, so the first pass's results never leave the registers.
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/interpolation.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

/// What the code for a pass depends on. See `Filter` for the two forms of arithmetic.
struct Form {
  int taps;
  bool coarse;  ///< If false, the filter may be of either form.
};
constexpr Form kNone{0, true};
constexpr Form kCoarse4{4, true};
constexpr Form kAny6{6, false};
constexpr Form kCoarse8{8, true};
constexpr Form kAny8{8, false};

/// One filter, with each pair of taps repeated across a vector.
template <class D, Form kForm>
class Pass {
 public:
  using Pairs = Vec<AsBytes<D>>;
  /// How many samples before the current one the filter starts.
  static constexpr int kBefore = std::max(kForm.taps / 2 - 1, 0);

  HWY_INLINE explicit Pass(const Filter& filter)
      : middle_(repeat_byte_pair(D(), filter.middle.data())), shift_(2 * int{!filter.coarse}) {
    TINY_UNROLL
    for (int i = 0; i < 4; ++i) taps_[i] = repeat_byte_pair(D(), &filter.bytes[std::min(3 - kBefore + 2 * i, 6)]);
  }

  /// pairs[i] has the samples under taps i and i + 1.
  HWY_INLINE Vec<D> apply(const Pairs* pairs) const {
    auto sum = multiply_byte_pairs(D(), pairs[0], taps_[0]);
    TINY_UNROLL
    for (int i = 1; i < kForm.taps / 2; ++i) sum += multiply_byte_pairs(D(), pairs[2 * i], taps_[i]);
    if constexpr (kForm.coarse) return sum;
    return ShiftRightSame(sum, shift_) + multiply_byte_pairs(D(), pairs[kBefore], middle_);
  }

  HWY_INLINE Vec<D> fine_row(const std::uint8_t* at) const {
    prefetch_ahead(at);
    if constexpr (kForm.taps == 0) return hn::ShiftLeft<6>(load_samples(D(), at));
    const Pairs windows = load_windows(D(), at - kBefore);
    Pairs pairs[7];
    TINY_UNROLL
    for (int i = 0; i < 7; ++i) pairs[i] = pairs_in_windows(windows, i);
    return apply(pairs);
  }

  /// Not yet clipped.
  HWY_INLINE Vec<D> rounded_row(const std::uint8_t* at) const {
    if constexpr (kForm.taps != 0) return shift_rounding<6>(fine_row(at));
    prefetch_ahead(at);
    return load_samples(D(), at);
  }

 private:
  Pairs taps_[4];
  Pairs middle_;
  int shift_;
};

// A sink takes the fine prediction for rows y and y + 1.

struct Keep {
  template <class D>
  HWY_INLINE void operator()(D d, int x, int y, Vec<D> upper, Vec<D> lower) const {
    Store(upper, d, to->row(y) + x);
    Store(lower, d, to->row(y + 1) + x);
  }
  FinePrediction* to;
};

struct Round {
  template <class D>
  HWY_INLINE void operator()(D d, int x, int y, Vec<D> upper, Vec<D> lower) const {
    store_samples(d, shift_rounding<6>(upper), shift_rounding<6>(lower), &to(x, y), &to(x, y + 1));
  }
  View<std::uint8_t> to;
};

struct Average {
  template <class D>
  HWY_INLINE void operator()(D d, int x, int y, Vec<D> upper, Vec<D> lower) const {
    // A sum that saturates would have been clipped anyway.
    upper = SaturatedAdd(upper, Load(d, other->row(y) + x));
    lower = SaturatedAdd(lower, Load(d, other->row(y + 1) + x));
    store_samples(d, shift_rounding<7>(upper), shift_rounding<7>(lower), &to(x, y), &to(x, y + 1));
  }
  const FinePrediction* other;
  View<std::uint8_t> to;
};

template <class D, Form kAcross, class Sink>
HWY_NOINLINE void filter_rows(const Interpolation& from, Size size, const Sink& shared_sink) {
  // Stores of bytes might change anything in memory, so the loops work on copies.
  const Sink sink = shared_sink;
  const auto source = from.source.as<std::uint8_t>();
  const Pass<D, kAcross> across(*from.horizontal);
  for (int x = 0; x < size.w; x += kLanes<D>) {
    for (int y = 0; y < size.h; y += 2) {
      sink(D(), x, y, across.fine_row(&source(x, y)), across.fine_row(&source(x, y + 1)));
    }
  }
}

template <class D, Form kAcross, Form kDown, class Sink>
HWY_NOINLINE void filter_rows_and_columns(const Interpolation& from, Size size, const Sink& shared_sink) {
  const D d;
  const Sink sink = shared_sink;
  const Pass<D, kAcross> across(*from.horizontal);
  const Pass<D, kDown> down(*from.vertical);
  const auto source = from.source.as<std::uint8_t>().at(0, -down.kBefore);
  constexpr int kKept = kDown.taps - 2;
  for (int x = 0; x < size.w; x += kLanes<D>) {
    const std::uint8_t* row = &source(x, 0);
    Vec<D> last = across.rounded_row(row);
    const auto next_pair = [&]() HWY_ATTR {
      const Vec<D> above = last;
      row += source.stride;
      last = across.rounded_row(row);
      return interleave_to_bytes(d, above, last);
    };
    Vec<AsBytes<D>> pairs[kKept + 2];
    TINY_UNROLL
    for (int i = 0; i < kKept; ++i) pairs[i] = next_pair();
    for (int y = 0; y < size.h; y += 2) {
      pairs[kKept] = next_pair();
      pairs[kKept + 1] = next_pair();
      sink(d, x, y, down.apply(pairs), down.apply(pairs + 1));
      TINY_UNROLL
      for (int i = 0; i < kKept; ++i) pairs[i] = pairs[i + 2];
    }
  }
}

template <class Sink>
using Version = void (*)(const Interpolation& from, Size size, const Sink& sink);

/// A version for each pair of `Filter::Form`s, but for those that need words.
template <class D, class Sink>
constexpr auto versions() {
  using Row = std::array<Version<Sink>, Filter::kWords>;
  constexpr auto kAny = filter_rows_and_columns<D, kAny8, kAny8, Sink>;
  std::array<Row, Filter::kWords> all{};
  for (std::size_t form = 1; form < all.size(); ++form) {
    all[form] = {filter_rows<D, kAny8, Sink>, kAny, kAny, kAny, kAny};
    all[Filter::kNone][form] = filter_rows_and_columns<D, kNone, kAny8, Sink>;
  }
  all[Filter::kNone][Filter::kNone] = filter_rows<D, kNone, Sink>;
  all[Filter::kCoarse4][Filter::kNone] = filter_rows<D, kCoarse4, Sink>;
  all[Filter::kNone][Filter::kCoarse4] = filter_rows_and_columns<D, kNone, kCoarse4, Sink>;
  all[Filter::kCoarse4][Filter::kCoarse4] = filter_rows_and_columns<D, kCoarse4, kCoarse4, Sink>;
  all[Filter::kAny6][Filter::kAny6] = all[Filter::kAny6][Filter::kCoarse4] = all[Filter::kCoarse4][Filter::kAny6] =
      filter_rows_and_columns<D, kAny6, kAny6, Sink>;
  all[Filter::kCoarse8][Filter::kCoarse8] = filter_rows_and_columns<D, kCoarse8, kCoarse8, Sink>;
  return all;
}

HWY_INLINE bool needs_words(const Interpolation& from) {
  return from.source.wide != 0 || std::max(from.horizontal->form, from.vertical->form) == Filter::kWords;
}

/// One jump through a table is mispredicted once at most; a chain of tests would be several times.
template <class Sink>
HWY_INLINE void interpolate_into(const Interpolation& from, Size size, const Sink& sink) {
  static constexpr std::array kByWidth{versions<Words<8>, Sink>(), versions<Words<16>, Sink>(),
                                       versions<Words<32>, Sink>()};
  const auto& by_forms = kByWidth[int{size.w > 8} + int{size.w > 16}];
  by_forms[from.horizontal->form][from.vertical->form](from, size, sink);
}

void interpolate(const Interpolation& from, Size size, FinePrediction& to) {
  needs_words(from) ? interpolate_in_words(from, size, {.fine = &to}) : interpolate_into(from, size, Keep{&to});
}

void interpolate_round(const Interpolation& from, Size size, PlaneView to) {
  if (from.is_whole()) return copy_samples(from.source, size, to);
  if (needs_words(from)) return interpolate_in_words(from, size, {.samples = to});
  interpolate_into(from, size, Round{to.as<std::uint8_t>()});
}

void interpolate_average(const Interpolation& from, Size size, const FinePrediction& other, PlaneView to) {
  if (needs_words(from)) return interpolate_in_words(from, size, {.other = &other, .samples = to});
  interpolate_into(from, size, Average{&other, to.as<std::uint8_t>()});
}

void fill(Kernels& kernels) {
  kernels.interpolate = interpolate;
  kernels.interpolate_round = interpolate_round;
  kernels.interpolate_average = interpolate_average;
}

}  // namespace
}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
void tiny::use_vector_interpolation(Target target, Kernels& kernels) { TINY_FILL_FOR_TARGET(target, fill, kernels); }
#endif
