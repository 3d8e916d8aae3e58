// Gathers, smooths and sums the reference samples of an intra block (specification: Reference samples).
#include <cstring>

#include "libdec/dsp/intra_geometry.hpp"

namespace tiny {
namespace {

template <typename Sample, int kSize>
void gather(ConstPlaneView from, int left, int top, PlaneView to) {
  const View<const Sample> block = from.as<Sample>();
  Sample* corner = to.as<Sample>().data;
  for (int i = 1; i <= 2 * kSize; ++i) corner[-i] = block(-1, std::min(i, left) - 1);
  corner[0] = block(-1, -1);
  std::memcpy(corner + 1, block.row(-1), sizeof(Sample) * kSize);
  if (top > kSize) {
    std::memcpy(corner + 1 + kSize, block.row(-1) + kSize, sizeof(Sample) * kSize);
  } else {
    std::fill_n(corner + 1 + kSize, kSize, Sample{block(kSize - 1, -1)});
  }
  corner[-2 * kSize - 1] = corner[-2 * kSize];
  corner[2 * kSize + 1] = corner[2 * kSize];
}

template <typename Sample>
constexpr std::array kGatherBySize{gather<Sample, 4>, gather<Sample, 8>, gather<Sample, 16>, gather<Sample, 32>};

}  // namespace

void gather_usual_edge(ConstPlaneView block, int size, int left, int top, PlaneView corner) {
  with_sample_type(
      block, [=]<typename Sample>(Sample) { kGatherBySize<Sample>[floor_log2(size) - 2](block, left, top, corner); });
}

void smooth_edge(IntraEdge corner, int size, PlaneView to) {
  with_sample_type(corner, [=]<typename Sample>(Sample) {
    const Sample* __restrict rough = corner.as<Sample>().data;
    Sample* __restrict smooth = to.as<Sample>().data;
    const int reach = 2 * size;
    for (int i = -reach; i < reach; ++i)
      smooth[i] = static_cast<std::uint16_t>(rough[i - 1] + 2 * rough[i] + rough[i + 1] + 2) >> 2;
    for (const int end : {-reach - 1, -reach, reach, reach + 1}) smooth[end] = rough[end];
  });
}

int edge_sum(IntraEdge corner, int size) {
  int sum = 0;
  for (int i = -size; i <= size; ++i) sum += corner[i];
  return sum - corner[0];
}

}  // namespace tiny
