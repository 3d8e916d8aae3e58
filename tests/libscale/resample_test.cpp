#include "libscale/resample.hpp"

#include <gtest/gtest.h>

namespace tiny {
namespace {

template <typename Pattern>
Frame patterned(Size size, Pattern pattern) {
  Frame frame(size);
  for (int p = 0; p < kPlanes; ++p)
    for (int y = 0; y < frame.size(p).h; ++y)
      for (int x = 0; x < frame.size(p).w; ++x) frame.plane(p).set(x, y, pattern(x, y));
  return frame;
}

/// The largest difference from `pattern`, leaving out `rim` samples at each edge.
template <typename Pattern>
int worst_difference(const Frame& frame, int rim, Pattern pattern) {
  int worst = 0;
  for (int p = 0; p < kPlanes; ++p)
    for (int y = rim; y < frame.size(p).h - rim; ++y)
      for (int x = rim; x < frame.size(p).w - rim; ++x)
        worst = std::max(worst, std::abs(frame.plane(p)(x, y) - pattern(x, y)));
  return worst;
}

TEST(Resample, SameSizeIsACopy) {
  const auto noise = [](int x, int y) { return (x * 97 + y * y * 31) % 256; };
  EXPECT_EQ(worst_difference(resample(patterned({17, 9}, noise), {17, 9}), 0, noise), 0);
}

TEST(Resample, FlatStaysFlatAtAnyRatio) {
  const auto white = [](int, int) { return 255; };
  const Size sizes[] = {{1, 1}, {2, 3}, {17, 9}, {64, 5}, {3000, 1}};
  for (const Size from : sizes)
    for (const Size to : sizes) EXPECT_EQ(worst_difference(resample(patterned(from, white), to), 0, white), 0);
}

TEST(Resample, PositionsAlignAtTheTopLeft) {
  const Frame ramp = patterned({40, 40}, [](int x, int y) { return 4 * x + 2 * y; });
  EXPECT_EQ(worst_difference(resample(ramp, {80, 80}), 6, [](int x, int y) { return 2 * x + y; }), 0);
  EXPECT_EQ(worst_difference(resample(ramp, {20, 20}), 3, [](int x, int y) { return 8 * x + 4 * y; }), 0);
  EXPECT_EQ(worst_difference(resample(ramp, {32, 80}), 6, [](int x, int y) { return 5 * x + y; }), 0);
}

TEST(Resample, ShrinkingRemovesDetailThatWouldAlias) {
  const Frame board = patterned({96, 96}, [](int x, int y) { return (x + y) % 2 * 200; });
  for (const Size to : {Size{48, 48}, Size{36, 40}, Size{16, 16}})
    EXPECT_LE(worst_difference(resample(board, to), 3, [](int, int) { return 100; }), 1);
}

}  // namespace
}  // namespace tiny
