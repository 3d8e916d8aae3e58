#include "libenc/picture/weight_search.hpp"

#include <cmath>

namespace tiny {

void choose_weight(const SourcePicture& picture, const SourcePicture& reference, int list, ReferenceSyntax& ref) {
  // Collect a few samples of each block, each paired with the reference sample that the lookahead's vector points to.
  const int analysed = list == 1 && picture.deltas[1][0] > 0 ? 0 : list;
  const Size size = picture.frame().size();
  const int to_8_bits = picture.frame().format().depth - 8;
  std::vector<std::array<int, 2>> pairs;
  for (int y = 0; y < size.h; y += kAnalysisBlock / 2) {
    for (int x = y / 8 % 8; x < size.w; x += kAnalysisBlock / 2) {
      const MotionVector mv = stretched(picture.analysis.at(x / kAnalysisBlock, y / kAnalysisBlock).mv[analysed],
                                        picture.deltas[analysed][0], ref.delta);
      const int from_x = std::clamp(x + ((mv.x + 8) >> 4), 0, size.w - 1);
      const int from_y = std::clamp(y + ((mv.y + 8) >> 4), 0, size.h - 1);
      pairs.push_back(
          {picture.frame().plane(0)(x, y) >> to_8_bits, reference.frame().plane(0)(from_x, from_y) >> to_8_bits});
    }
  }
  std::array<double, 2> mean{};
  std::array<double, 2> spread{};
  for (int i = 0; i < 2; ++i) {
    for (const auto& pair : pairs) mean[i] += pair[i];
    mean[i] /= static_cast<double>(pairs.size());
    for (const auto& pair : pairs) spread[i] += (pair[i] - mean[i]) * (pair[i] - mean[i]);
  }
  const int weight =
      static_cast<int>(std::min(kUnitWeight * std::sqrt((spread[0] + 1) / (spread[1] + 1)) + 0.5, kUnitWeight + 127.0));
  const int offset = std::clamp(static_cast<int>(std::lround(mean[0] - mean[1] * weight / kUnitWeight)), -255, 255);
  std::int64_t plain = 0;
  std::int64_t weighted = 0;
  for (const auto& [own, other] : pairs) {
    plain += std::abs(own - other);
    weighted += std::abs(own - clip_to_depth((weight * other + kUnitWeight / 2) / kUnitWeight + offset, 8));
  }
  // Weights must cut the SAD by 10%, or by 40% between two references: they disable BDOF, and bi-prediction already
  // cancels a steady fade.
  if (weighted * 10 >= plain * (picture.type == PictureType::B && picture.deltas[1][0] < 0 ? 6 : 9)) return;
  ref.weighted = true;
  ref.weight_delta = weight - kUnitWeight;
  ref.offset = offset;
}

}  // namespace tiny
