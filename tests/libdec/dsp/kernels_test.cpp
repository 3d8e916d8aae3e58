// Every kernel of every target that this CPU can run, against its scalar twin, on seeded random and extreme input.
#include "libdec/dsp/kernels.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <random>
#include <stdexcept>

#include "libdec/dsp/intra_geometry.hpp"
#include "libdec/dsp/phase_tables.hpp"

namespace tiny {
namespace {

/// The range of a fine prediction under the most extreme legal filter.
constexpr int kLowestFine = -127 * 1023 / 16 - 1;
constexpr int kHighestFine = 383 * 1023 / 16;

constexpr int kStride = 256;
constexpr int kRows = 160;
using Plane = std::vector<std::uint16_t>;  ///< At 8 bits, only the first half is used.

int overshoot(int width) { return round_up(width, width > 16 ? 32 : 16); }

enum class Texture { Noise, Extremes, Smooth, Flat };
constexpr int kTextures = 4;

class Kernel : public testing::TestWithParam<std::tuple<std::string, int>> {
 protected:
  Kernel() {
    for (int i = 0; i < kTextures; ++i) {
      planes_[i].resize(kStride * kRows);
      fill_samples(planes_[i], Texture(i));
      for (FinePrediction& fine : fines_[i]) fill(fine.row(0) - 1, 64 * 64 + 2, kLowestFine, kHighestFine, Texture(i));
    }
  }

  [[nodiscard]] PlaneView whole(Plane& plane) const {
    return {reinterpret_cast<std::uint8_t*>(plane.data()), kStride << wide_, wide_};
  }
  /// An odd place, so that no kernel can rely on alignment.
  [[nodiscard]] PlaneView inside(Plane& plane) const { return whole(plane).at(19, 8); }
  void fill_samples(Plane& plane, Texture texture) {
    std::vector<int> values(plane.size());
    fill(values.data(), std::ssize(values), 0, white_, texture);
    for (int i = 0; i < std::ssize(values); ++i) whole(plane).set(i, 0, values[i]);
  }

  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  template <typename T>
  T one_of(std::initializer_list<T> values) {
    return values.begin()[between(0, values.size() - 1)];
  }
  /// The ends of the range are as likely as all the rest.
  int often_extreme(int low, int high) { return one_of({low, high, between(low, high), between(low, high)}); }

  template <typename T>
  void fill(T* values, int count, int low, int high, Texture texture) {
    const int spread = (high - low) / (texture == Texture::Smooth ? 32 : 255);
    const int level = between(low + spread, high - spread);
    for (int i = 0; i < count; ++i) {
      values[i] = texture == Texture::Noise      ? between(low, high)
                  : texture == Texture::Extremes ? (between(0, 1) != 0 ? low : high)
                                                 : level + between(-spread, spread);
    }
  }

  ConstPlaneView source() { return inside(planes_[between(0, kTextures - 1)]).at(between(0, 15), between(0, 7)); }
  const std::array<FinePrediction, 2>& fines() { return fines_[between(0, kTextures - 1)]; }
  Size block_size() { return {one_of({2, 4, 6, 8, 12, 16, 24, 32, 48, 64}), one_of({2, 4, 6, 8, 12, 16, 24, 64})}; }

  /// Any filter that a stream may transmit.
  Filter filter(int length, bool coarse) {
    if (length == 0) return kNoPass;
    if (length == 4 && coarse) return kCubicPhases[between(0, 31)];
    for (;;) {
      Taps taps{0, 0, 0, 0, 256};
      for (int tap = 5 - length / 2; tap < 5 + length / 2; ++tap) {
        const int value = (tap == 5 ? between(-20, 280) : between(-70, 50)) & (coarse ? ~3 : ~0);
        taps[tap] += value;
        taps[kCentreTap] -= value;
      }
      if (is_legal(taps)) return {taps, length};
    }
  }

  Interpolation interpolation() {
    const bool diagonal = between(0, 7) == 0;
    for (Filter* pass : {&horizontal_, &vertical_}) {
      *pass = filter(one_of({0, 4, 6, 8, 10}), between(0, 1) != 0);
      if (diagonal && pass->length > 0) *pass = {pass->taps, pass->length, FilterFamily::Diagonal};
    }
    return {source(), &horizontal_, &vertical_};
  }

  FlowBlock flow_block(int width) {
    const auto& fine = fines();
    const int x = one_of({0, 12, 16, 32});
    const int y = one_of({0, 16, 48});
    return {{fine[0].row(y) + x, fine[1].row(y) + x}, {source(), source()}, {width, one_of({8, 12, 16})}};
  }

  /// Runs `call(kernels, to)` with both tables on copies of `before`. Nothing may differ but `rubbish`.
  template <class Call>
  testing::AssertionResult same_plane(const Plane& before, Rect rubbish, Call call) {
    Plane expected(before.begin(), before.begin() + 80 * kStride);
    Plane actual = expected;
    call(scalar_, inside(expected));
    call(vector_, inside(actual));
    copy_block(inside(expected).at(rubbish.x, rubbish.y), inside(actual).at(rubbish.x, rubbish.y),
               {rubbish.w, rubbish.h});
    if (actual == expected) return testing::AssertionSuccess();
    const auto [got, wanted] = std::ranges::mismatch(actual, expected);
    const auto index = (got - actual.begin()) * (2 - wide_);
    return testing::AssertionFailure() << int{*got} << " in place of " << int{*wanted} << " at column "
                                       << index % kStride - 19 << ", row " << index / kStride - 8;
  }
  template <class Call>
  testing::AssertionResult same_exactly(Call call) {
    return same_plane(planes_[between(0, kTextures - 1)], {}, call);
  }
  template <class Call>
  testing::AssertionResult same_block(Size size, Call call) {
    return same_plane(planes_[0], {size.w, 0, overshoot(size.w) - size.w, size.h}, call);
  }
  template <class Call>
  testing::AssertionResult same_fine(Size size, Call call) {
    FinePrediction expected = fines_[0][0];
    FinePrediction actual = expected;
    call(scalar_, expected);
    call(vector_, actual);
    for (int y = 0; y < size.h; ++y) {
      std::copy(expected.row(y) + size.w, expected.row(y) + overshoot(size.w), actual.row(y) + size.w);
    }
    if (std::memcmp(&actual, &expected, sizeof actual) == 0) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "a block of " << size.w << "x" << size.h << " differs";
  }

  const Kernels scalar_ = kernels_for("scalar");
  const Kernels vector_ = kernels_for(std::get<0>(GetParam()));
  const int depth_ = std::get<1>(GetParam());
  const int wide_ = depth_ > 8 ? 1 : 0;
  const int white_ = (1 << depth_) - 1;
  std::mt19937 random_{1};
  std::array<Plane, kTextures> planes_;
  std::array<std::array<FinePrediction, 2>, kTextures> fines_{};
  Filter horizontal_;
  Filter vertical_;
};

TEST_P(Kernel, Interpolates) {
  for (int i = 0; i < 700; ++i) {
    const Interpolation from = interpolation();
    const Size size = block_size();
    const FinePrediction& other = fines()[0];
    ASSERT_TRUE(same_fine(size, [&](auto& k, auto& to) { k.interpolate(from, size, to); })) << i;
    ASSERT_TRUE(same_block(size, [&](auto& k, auto to) { k.interpolate_round(from, size, to); })) << i;
    ASSERT_TRUE(same_block(size, [&](auto& k, auto to) { k.interpolate_average(from, size, other, to); })) << i;
  }
}

TEST_P(Kernel, PredictsChroma) {
  constexpr int kToCr = 36;
  for (int i = 0; i < 600; ++i) {
    std::vector<ChromaInterpolation> from(between(1, 2));
    for (ChromaInterpolation& list : from) {
      const ConstPlaneView cb = source();
      list = {{cb, cb.at(64, 3)}, i % 5 == 0 ? 0 : often_extreme(0, 31), i % 5 == 0 ? 0 : often_extreme(0, 31)};
    }
    const Size size{one_of({2, 4, 6, 8, 12, 16, 24, 32}), one_of({2, 4, 6, 8, 12, 16, 24, 32})};
    ASSERT_TRUE(same_block({size.w, kToCr + size.h}, [&](auto& k, PlaneView to) {
      k.predict_chroma(from, size, {to, to.at(0, kToCr)});
    })) << i;
  }
}

TEST_P(Kernel, InterpolatesScaled) {
  for (int i = 0; i < 300; ++i) {
    const ScaledInterpolation from{source(),
                                   often_extreme(0, 1023),
                                   often_extreme(128, 2048),
                                   often_extreme(0, 1023),
                                   often_extreme(128, 2048),
                                   one_of<std::span<const Filter>>({kLumaPhases, kLowPassPhases, kCubicPhases})};
    const Size size = block_size();
    ASSERT_TRUE(same_fine(size, [&](auto& k, auto& to) { k.interpolate_scaled(from, size, to); })) << i;
  }
}

TEST_P(Kernel, AveragesAndWeighs) {
  for (int i = 0; i < 300; ++i) {
    const auto& fine = fines();
    const Size size = block_size();
    const int most = one_of({600, 32767});
    const Weights weights{often_extreme(-most, most), often_extreme(-most, most), between(-(1 << 23), 1 << 23)};
    ASSERT_TRUE(same_block(size, [&](auto& k, auto to) { k.average(fine[0].row(0), fine[1].row(0), size, to); })) << i;
    const std::array whole{source(), source()};
    ASSERT_TRUE(same_block(size, [&](auto& k, auto to) { k.average_samples(whole[0], whole[1], size, to); })) << i;
    ASSERT_TRUE(same_block(size, [&](auto& k, auto to) { k.weigh(fine[0], fine[1], weights, size, to); })) << i;
  }
}

TEST_P(Kernel, MeasuresTheDifferencesForOpticalFlowAndRefinement) {
  for (int i = 0; i < 200; ++i) {
    const FlowBlock block = flow_block(one_of({8, 12, 16}));
    ASSERT_EQ(vector_.flow_difference(block.fine[0], block.fine[1], block.size),
              scalar_.flow_difference(block.fine[0], block.fine[1], block.size))
        << i;
    const std::array whole{source(), source()};
    const Size size{one_of({8, 12, 16, 24, 32, 48, 64}), one_of({8, 12, 16, 24, 32, 48, 64})};
    std::array<SubBlockDifferences, 2> sums{};
    scalar_.sample_differences(whole[0], whole[1], size, sums[0]);
    vector_.sample_differences(whole[0], whole[1], size, sums[1]);
    ASSERT_EQ(sums[1], sums[0]) << i;
    MirroredDifferences expected{};
    MirroredDifferences actual{};
    scalar_.mirrored_differences(block.nearest[0], block.nearest[1], block.size, expected);
    vector_.mirrored_differences(block.nearest[0], block.nearest[1], block.size, actual);
    ASSERT_EQ(actual, expected) << i;
  }
}

TEST_P(Kernel, AppliesOpticalFlow) {
  for (int i = 0; i < 2000; ++i) {
    FlowBlock block = flow_block(one_of({8, 12, 16, 32}));
    block.window = one_of({4, 6});
    if (i % 2 == 1) {
      block.solver = one_of({BdofSolver::Cross, BdofSolver::Full, BdofSolver::Unclipped, BdofSolver::Saturated});
    }
    if (i % 7 == 0) block.fine[1] = fines()[1].row(0);
    ASSERT_TRUE(same_block(block.size, [&](auto& k, auto to) { k.optical_flow(block, to); })) << i;
  }
}

TEST_P(Kernel, FindsNoFlowWithoutGradients) {
  std::fill_n(fines_[0][0].row(0), 64 * 64, 100 << 6);
  std::fill_n(fines_[0][1].row(0), 64 * 64, 110 << 6);
  fill_block(whole(planes_[1]), {kStride, kRows}, 100 << 2 * wide_);
  fill_block(whole(planes_[2]), {kStride, kRows}, 110 << 2 * wide_);
  const FlowBlock block{{fines_[0][0].row(0), fines_[0][1].row(0)}, {inside(planes_[1]), inside(planes_[2])}, {16, 16}};
  const PlaneView to = inside(planes_[0]);
  vector_.optical_flow(block, to);
  for (int i = 0; i < 256; ++i) EXPECT_EQ(to(i % 16, i / 16), 105 << 2 * wide_);
}

TEST_P(Kernel, PredictsIntra) {
  for (int i = 0; i < 32; ++i) {
    const int log2 = 2 + i % 4;
    // No more than the contract promises, so that a sanitizer sees any read beyond it.
    const int reach = 2 << log2;
    std::vector<std::uint8_t> edge((2 * reach + 3) << wide_);
    const PlaneView corner = PlaneView{edge.data(), 0, wide_}.at(reach + 1, 0);
    const ConstPlaneView samples = source();
    for (int k = -reach - 1; k <= reach + 1; ++k) corner.set(k, 0, samples[reach + std::clamp(k, -reach, reach)]);
    ASSERT_TRUE(same_exactly([&](auto& k, auto to) { k.intra_planar(corner, log2, to); })) << i;
    for (int mode = kFirstDirection; mode <= kLastDirection; ++mode) {
      ASSERT_TRUE(same_exactly([&](auto& k, auto to) { k.intra_directional(corner, log2, mode, to); }))
          << i << ", mode " << mode;
    }
  }
}

TEST_P(Kernel, AddsChromaFromLuma) {
  fill_block(whole(planes_[3]), {kStride, kRows}, white_);
  for (int i = 0; i < 300; ++i) {
    const ConstPlaneView luma = source();
    const int alpha = often_extreme(-64, 64);
    ASSERT_TRUE(same_exactly([&](auto& k, auto to) { k.add_cfl(luma, i % 2, 2 + i / 2 % (4 - i % 2), alpha, to); }))
        << i;
  }
}

TEST_P(Kernel, AddsTheInverseTransform) {
  for (int i = 0; i < 1500; ++i) {
    const int log2 = between(2, 5);
    const int n = 1 << log2;
    const Size extent{often_extreme(1, n), often_extreme(1, n)};
    const int most = one_of({50, 2000, 32767});
    const Texture texture = one_of({Texture::Noise, Texture::Extremes, Texture::Flat});
    std::vector<std::int16_t> values(n * n);
    for (int v = 0; v < extent.h; ++v) fill(&values[v * n], extent.w, -most - 1, most, texture);
    const TransformType basis =
        log2 <= kMaxDstLog2 ? one_of({TransformType::Dct, TransformType::Dst}) : TransformType::Dct;
    const CoefficientBlock block{values.data(), log2, extent, basis};
    ASSERT_TRUE(same_exactly([&](auto& k, auto to) { k.add_inverse_transform(block, to); })) << i;
  }
}

TEST_P(Kernel, Deblocks) {
  Plane& plane = planes_[0];
  for (int i = 0; i < 2000; ++i) {
    // Each line has a step and a roughness of its own, so that all decisions meet in one call.
    const int horizontal = i % 2;
    for (int line = 0; line < 16; ++line) {
      const int level = often_extreme(0, white_);
      const int step = between(-4, 4) * one_of({1, 4, 60, white_ / 4});
      const int noise = one_of({0, 1, 3, 20});
      for (int across = -4; across < 4; ++across) {
        inside(plane).set(horizontal != 0 ? line : across, horizontal != 0 ? across : line,
                          level + (across < 0 ? 0 : step) + between(-noise, noise));
      }
    }
    EdgeLimits limits;
    for (auto& tc : limits.tc) tc = one_of({0, between(1, 4), between(1, 30), between(1, 255)});
    for (auto& beta : limits.beta) beta = one_of({between(0, 64), often_extreme(0, 255)});
    ASSERT_TRUE(same_plane(plane, {}, [&](auto& k, auto at) { k.deblock_luma[horizontal](at, limits); })) << i;
    ASSERT_TRUE(same_plane(plane, {}, [&](auto& k, auto at) {
      k.deblock_chroma[horizontal](at, horizontal != 0 ? at.at(8, 0) : at.at(0, 8), limits);
    })) << i;
  }
}

TEST_P(Kernel, AppliesTheWienerFilter) {
  for (int i = 0; i < 300; ++i) {
    WienerFilter filter{between(0, 3)};
    for (auto& coeff : filter.coeffs) coeff = often_extreme(-kMaxWienerCoeff, kMaxWienerCoeff);
    if (i % 4 == 0) filter.coeffs.fill(one_of({-kMaxWienerCoeff, kMaxWienerCoeff}));
    const ConstPlaneView from = source();
    const Size size{one_of({8, 16, 32, 64}), one_of({1, 4, 7, 16, 64})};
    ASSERT_TRUE(same_exactly([&](auto& k, auto to) { k.wiener(from, filter, size, to); })) << i;
  }
}

TEST_P(Kernel, HasAVectorVersionOfEveryKernel) {
  using Entries = std::array<std::uintptr_t, sizeof(Kernels) / sizeof(std::uintptr_t)>;
  const auto scalar = std::bit_cast<Entries>(scalar_);
  const auto vector = std::bit_cast<Entries>(vector_);
  for (std::size_t i = 0; i < scalar.size(); ++i) EXPECT_NE(vector[i], scalar[i]) << "entry " << i;
}

std::vector<std::string> vector_targets() {
  std::vector<std::string> targets = kernel_targets();
  targets.pop_back();
  return targets;
}

INSTANTIATE_TEST_SUITE_P(Targets, Kernel, testing::Combine(testing::ValuesIn(vector_targets()), testing::Values(8, 10)),
                         [](auto& info) {
                           return std::get<0>(info.param) + "_" + std::to_string(std::get<1>(info.param));
                         });
GTEST_ALLOW_UNINSTANTIATED_PARAMETERIZED_TEST(Kernel);

TEST(KernelTargets, AutoIsTheFirstAndCaseDoesNotMatter) {
  EXPECT_EQ(kernel_targets().back(), "scalar");
  EXPECT_EQ(kernels_for("Auto").wiener, kernels_for(kernel_targets().front()).wiener);
  EXPECT_EQ(kernels_for("SCALAR").wiener, kernels_for("scalar").wiener);
}

TEST(KernelTargets, AnUnknownNameIsRefusedWithTheValidOnes) {
  try {
    kernels_for("mmx");
    FAIL();
  } catch (const std::invalid_argument& error) {
    const std::string message = error.what();
    EXPECT_NE(message.find("'mmx'"), std::string::npos);
    for (const std::string& target : kernel_targets()) EXPECT_NE(message.find(target), std::string::npos);
  }
}

}  // namespace
}  // namespace tiny
