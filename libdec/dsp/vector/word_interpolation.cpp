// Interpolation with 16-bit samples and 32-bit sums; a twin of scalar_inter.cpp. It serves 10 bits, and at 8 bits the
// filters that are too long for interpolation.cpp or run along a diagonal.

#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libdec/dsp/vector/word_interpolation.cpp"
#include <hwy/foreach_target.h>

#include "libdec/dsp/vector/ops-inl.hpp"

#if TINY_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace tiny::HWY_NAMESPACE {
namespace {

constexpr int kLongest = std::tuple_size_v<Taps>;

/// The sums for the lower and the upper half of each block.
template <class D>
struct Sums {
  Vec<AsInts<D>> lower;
  Vec<AsInts<D>> upper;

  HWY_INLINE Sums() : lower(Zero(AsInts<D>())), upper(lower) {}

  HWY_INLINE void add(Vec<D> a, Vec<D> b, Vec<D> taps) {
    lower += multiply_word_pairs(D(), InterleaveLower(D(), a, b), taps);
    upper += multiply_word_pairs(D(), InterleaveUpper(D(), a, b), taps);
  }
  [[nodiscard]] HWY_INLINE Vec<D> shifted(int bits) const {
    return pack_to_words(D(), ShiftRightSame(lower, bits), ShiftRightSame(upper, bits));
  }
};

/// The middle `kTaps` of a filter, with each pair repeated across a vector. With none, samples pass as they are.
template <class D, typename Sample, int kTaps>
class WordPass {
 public:
  static constexpr int kBefore = std::max(kTaps / 2 - 1, 0);
  static constexpr int kFraction = 14 - kDepth<Sample>;

  HWY_INLINE explicit WordPass(const Filter& filter) {
    TINY_UNROLL
    for (int i = 0; i < kTaps / 2; ++i) taps_[i] = repeat_word_pair(D(), &filter.taps[kCentreTap - kBefore + 2 * i]);
  }

  /// Neighbouring samples lie in pairs already: from one start for the even columns, and from the next for the odd.
  HWY_INLINE Vec<D> fine_row(const Sample* at) const {
    const D d;
    prefetch_ahead(at);
    if constexpr (kTaps == 0) return hn::ShiftLeft<kFraction>(load_samples(d, at));
    auto even = Zero(AsInts<D>());
    auto odd = Zero(AsInts<D>());
    TINY_UNROLL
    for (int i = 0; i < kTaps / 2; ++i) {
      even += multiply_word_pairs(d, load_samples(d, at - kBefore + 2 * i), taps_[i]);
      odd += multiply_word_pairs(d, load_samples(d, at - kBefore + 2 * i + 1), taps_[i]);
    }
    return interleave_to_words(d, hn::ShiftRight<8 - kFraction>(even), hn::ShiftRight<8 - kFraction>(odd));
  }

  HWY_INLINE Vec<D> rounded_row(const Sample* at) const {
    if constexpr (kTaps != 0) return clip_samples<Sample>(shift_rounding<kFraction>(fine_row(at)));
    prefetch_ahead(at);
    return load_samples(D(), at);
  }

  /// pairs[i] has the rows under taps i and i + 1, interleaved: the lower half of each block, and the upper.
  HWY_INLINE Vec<D> fine_column(const Vec<D> (*pairs)[2]) const {
    Sums<D> sums;
    TINY_UNROLL
    for (int i = 0; i < kTaps / 2; ++i) {
      sums.lower += multiply_word_pairs(D(), pairs[2 * i][0], taps_[i]);
      sums.upper += multiply_word_pairs(D(), pairs[2 * i][1], taps_[i]);
    }
    return sums.shifted(8 - kFraction);
  }

 private:
  Vec<D> taps_[kTaps / 2 + 1];
};

template <typename Sample, class D>
HWY_INLINE void deliver(D d, const Destination& to, int x, int y, Vec<D> fine) {
  if (to.fine != nullptr) return Store(fine, d, to.fine->row(y) + x);
  const auto samples = to.other == nullptr
                           ? shift_rounding<14 - kDepth<Sample>>(fine)
                           : shift_rounding<15 - kDepth<Sample>>(SaturatedAdd(fine, Load(d, to.other->row(y) + x)));
  store_samples(d, samples, &to.samples.as<Sample>()(x, y));
}

template <class D, typename Sample, int kAcross, int kDown>
HWY_NOINLINE void filter_strips(const Interpolation& from, Size size, const Destination& shared_to) {
  const D d;
  const Destination to = shared_to;  // Stores might change anything in memory, so the loops work on a copy.
  const WordPass<D, Sample, kAcross> across(*from.horizontal);
  const WordPass<D, Sample, kDown> down(*from.vertical);
  const View<const Sample> source = from.source.as<Sample>().at(0, -down.kBefore);
  for (int x = 0; x < size.w; x += kLanes<D>) {
    if constexpr (kDown == 0) {
      for (int y = 0; y < size.h; ++y) deliver<Sample>(d, to, x, y, across.fine_row(&source(x, y)));
    } else {
      const Sample* row = &source(x, 0);
      Vec<D> last = across.rounded_row(row);
      Vec<D> pairs[kDown][2];
      const auto next_pair = [&](int i) HWY_ATTR {
        const Vec<D> above = last;
        last = across.rounded_row(row += source.stride);
        pairs[i][0] = InterleaveLower(d, above, last);
        pairs[i][1] = InterleaveUpper(d, above, last);
      };
      TINY_UNROLL
      for (int i = 0; i < kDown - 2; ++i) next_pair(i);
      for (int y = 0; y < size.h; y += 2) {
        next_pair(kDown - 2);
        next_pair(kDown - 1);
        deliver<Sample>(d, to, x, y, down.fine_column(pairs));
        deliver<Sample>(d, to, x, y + 1, down.fine_column(pairs + 1));
        TINY_UNROLL
        for (int i = 0; i < 2 * (kDown - 2); ++i) pairs[i / 2][i % 2] = pairs[i / 2 + 2][i % 2];
      }
    }
  }
}

/// Adds a filter's products along a line whose samples lie `step` apart.
template <class D, typename Sample>
HWY_INLINE void add_line(const Sample* at, std::ptrdiff_t step, const Filter& filter, Sums<D>& sums) {
  for (int offset = 1 - filter.length / 2; offset < filter.length / 2; offset += 2) {
    sums.add(load_samples(D(), at + offset * step), load_samples(D(), at + (offset + 1) * step),
             repeat_word_pair(D(), &filter.taps[kCentreTap + offset]));
  }
}

template <class D, typename Sample>
HWY_NOINLINE void filter_diagonals(const Interpolation& from, Size size, const Destination& to) {
  const View<const Sample> source = from.source.as<Sample>();
  const int both = from.horizontal->length > 0 && from.vertical->length > 0 ? 1 : 0;
  for (int x = 0; x < size.w; x += kLanes<D>) {
    for (int y = 0; y < size.h; ++y) {
      Sums<D> sums;
      add_line(&source(x, y), source.stride + 1, *from.horizontal, sums);
      add_line(&source(x + 1, y), source.stride - 1, *from.vertical, sums);
      deliver<Sample>(D(), to, x, y, sums.shifted(kDepth<Sample> - 6 + both));
    }
  }
}

using Version = void (*)(const Interpolation& from, Size size, const Destination& to);

/// With no pass, only the first, only the second, and both. Byte arithmetic has taken all but the longest at 8 bits.
template <class D, typename Sample, int kShortest, int kTaps = sizeof(Sample) == 1 ? kLongest : kShortest>
constexpr std::array<Version, 4> kVersions{filter_strips<D, Sample, 0, 0>, filter_strips<D, Sample, kTaps, 0>,
                                           filter_strips<D, Sample, 0, kTaps>, filter_strips<D, Sample, kTaps, kTaps>};

template <class D, typename Sample>
HWY_INLINE Version version_for(const Filter& across, const Filter& down) {
  if (across.diagonal || down.diagonal) return filter_diagonals<D, Sample>;
  static constexpr std::array kByLength{kVersions<D, Sample, 4>, kVersions<D, Sample, 4>, kVersions<D, Sample, 4>,
                                        kVersions<D, Sample, 6>, kVersions<D, Sample, 8>, kVersions<D, Sample, 10>};
  return kByLength[std::max(across.length, down.length) / 2][int{across.length > 0} + 2 * int{down.length > 0}];
}

/// The first pass for eight columns of a scaled block, each with its own position and filter.
HWY_INLINE Vec<Words<8>> scaled_row(const std::uint16_t* row, const int* starts, const Vec<Words<8>>* taps) {
  const Words<8> d;
  const auto four_sums = [&](int first) HWY_ATTR {
    const auto products = [&](int i) HWY_ATTR {
      return multiply_word_pairs(d, load_samples(d, row + starts[first + i] - 3), taps[first + i]);
    };
    const auto halves = [](auto a, auto b)
                            HWY_ATTR { return zip_lower<std::uint32_t>(a, b) + zip_upper<std::uint32_t>(a, b); };
    const auto left = halves(products(0), products(1));
    const auto right = halves(products(2), products(3));
    return hn::ShiftRight<4>(zip_lower<std::uint64_t>(left, right) + zip_upper<std::uint64_t>(left, right));
  };
  return shift_rounding<4>(pack_to_words(d, four_sums(0), four_sums(4)));
}

}  // namespace

void interpolate_in_words(const Interpolation& from, Size size, const Destination& to) {
  with_words_for(size.w, [&]<class D>(D) HWY_ATTR {
    const Version version = from.source.wide != 0 ? version_for<D, std::uint16_t>(*from.horizontal, *from.vertical)
                                                  : version_for<D, std::uint8_t>(*from.horizontal, *from.vertical);
    version(from, size, to);
  });
}

void interpolate_scaled_in_words(const ScaledInterpolation& from, Size size, FinePrediction& to) {
  using D = Words<8>;
  const View<const std::uint16_t> source = from.source.as<std::uint16_t>();
  const int last_row = (from.start_y + (size.h - 1) * from.step_y) >> 10;
  for (int x = 0; x < size.w; x += 8) {
    int starts[8];
    Vec<D> taps[8];
    for (int i = 0; i < 8; ++i) {
      const int position = from.start_x + std::min(x + i, size.w - 1) * from.step_x;
      starts[i] = position >> 10;
      taps[i] = LoadU(D(), &from.filter_at(position).taps[1]);
    }
    std::uint16_t first[8 * (2 * kMaxAreaSize + 8)];
    for (int y = -3; y <= last_row + 4; ++y)
      store_samples(D(), scaled_row(source.row(y), starts, taps), first + 8 * (y + 3));
    for (int y = 0, position = from.start_y; y < size.h; ++y, position += from.step_y) {
      Sums<D> sums;
      add_line(first + 8 * ((position >> 10) + 3), 8, from.filter_at(position), sums);
      Store(sums.shifted(4), D(), to.row(y) + x);
    }
  }
}

}  // namespace tiny::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
