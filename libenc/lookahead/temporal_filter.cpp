#include "libenc/lookahead/temporal_filter.hpp"

#include <algorithm>
#include <cmath>

#include "libdec/residual/residual.hpp"
#include "libenc/dsp/portable_math.hpp"
#include "libenc/lookahead/lighting.hpp"
#include "libenc/lookahead/motion_field.hpp"
#include "libenc/lookahead/tuning.hpp"

namespace tiny {
namespace {

constexpr int kOwnWeight = 256;
constexpr int kPatch = 8;  ///< The side of the squares that each get one weight per neighbour.

struct Neighbour {
  const SourcePicture* picture = nullptr;
  float weight = 1;
  Grid<FoundVector> field{};
  std::optional<SourcePicture> faded{};
};

/// Accumulates the weighted mean for one plane of one lookahead block.
class Blend {
 public:
  /// A sample that equals `own` has the full `weight`, which falls linearly to 0 at a difference of `tolerance`.
  template <typename Sample>
  void add(View<const Sample> own, View<const Sample> other, Rect patch, int weight, int tolerance) {
    const auto slope = static_cast<std::int16_t>(weight * 16 / tolerance);
    for (int y = patch.y; y < patch.bottom(); ++y) {
      for (int x = patch.x; x < patch.right(); ++x) {
        const int difference = other(x, y) - own(x, y);
        const int share = std::max(0, tolerance - (std::abs(difference) >> (kDepth<Sample> - 8))) * slope >> 4;
        weighted_difference_[y][x] += share * difference;
        weight_[y][x] += share;
      }
    }
  }

  template <typename Sample>
  void apply(View<const Sample> own, int side, View<Sample> to) const {
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        const float change =
            static_cast<float>(weighted_difference_[y][x]) / static_cast<float>(kOwnWeight + weight_[y][x]);
        to(x, y) = nearest_whole(static_cast<float>(own(x, y)) + change);
      }
    }
  }

 private:
  std::array<std::array<int, kAnalysisBlock>, kAnalysisBlock> weighted_difference_{};
  std::array<std::array<int, kAnalysisBlock>, kAnalysisBlock> weight_{};
};

/// The mean squared error at which a neighbour's weight for a patch is halved. It grows with texture, where a mismatch
/// is mostly noise and aliasing. In a smooth patch, a mismatch is a real change.
float tolerable_error(const Measures& measures, ConstPlaneView own, int plane, float step) {
  constexpr Size kSize{kPatch, kPatch};
  const float texture = measures.sse(own, own.at(1, 0), kSize) + measures.sse(own, own.at(0, 1), kSize);
  return kMctfHalfError[plane > 0 ? 1 : 0] * std::sqrt(step * (texture / (2 * kPatch * kPatch) + kLeastTexture));
}

/// Refines the vectors to 1/8 sample, because the error of quarter-sample vectors would blur the result.
void refine_to_eighths(const Toolbox& tools, const Frame& from, const Frame& to, Grid<FoundVector>& field) {
  for (int row = 0; row < field.size.h; ++row) {
    for (int column = 0; column < field.size.w; ++column) {
      const Rect block = analysis_block(column, row);
      FoundVector& found = field(column, row);
      VectorSearch search(tools, *tools.fixed, to, from.plane(0).at(block.x, block.y), block, found.mv, 0);
      found = search.subpel_search(search.measure(found.mv), 2, 2, 1);
    }
  }
}

template <typename Sample>
void filter_block(const Toolbox& tools, const SourcePicture& picture, std::span<const Neighbour> neighbours, int column,
                  int row, float step, Frame& to) {
  step *= static_cast<float>(portable_exp2(picture.analysis.at(column, row).aq_offset / kMctfAqPerDoubling));
  const float propagation = picture.analysis.at(column, row).propagation;
  // Filtering moves a block away from its source, which pays only if other pictures predict from it.
  const float strength = kMctfStrength * propagation / (propagation + kMctfHalfPropagation);
  const int tolerance = std::max(3, static_cast<int>(2 * step));
  ReferenceArea area;
  BlockBuffer buffer;
  const ConstPlaneView moved = buffer.view(kDepth<Sample>);
  for (int plane = 0; plane < to.planes(); ++plane) {
    const Rect block = to.format().in_plane(analysis_block(column, row), plane);
    const ConstPlaneView own = picture.frame().plane(plane).at(block.x, block.y);
    std::array<std::array<float, kAnalysisBlock / kPatch>, kAnalysisBlock / kPatch> tolerable{};
    for (int y = 0; y < block.h; y += kPatch) {
      for (int x = 0; x < block.w; x += kPatch)
        tolerable[y / kPatch][x / kPatch] = tolerable_error(tools.measures, own.at(x, y), plane, step);
    }
    Blend blend;
    for (const Neighbour& neighbour : neighbours) {
      const MotionVector mv = neighbour.field.at(column, row).mv;
      const int bits = 4 + to.format().shift(plane);
      const FilterPointers passes = plane == 0 ? luma_filters_fast(*tools.fixed, mv, 0) : chroma_filters(mv, bits - 4);
      const ConstPlaneView from = area.fetch(neighbour.picture->frame(), plane,
                                             {block.x + (mv.x >> bits), block.y + (mv.y >> bits), block.w, block.h});
      tools.kernels.interpolate_round({from, passes.horizontal, passes.vertical}, {block.w, block.h},
                                      buffer.view(kDepth<Sample>));
      for (int y = 0; y < block.h; y += kPatch) {
        for (int x = 0; x < block.w; x += kPatch) {
          const float error = tools.measures.sse(own.at(x, y), moved.at(x, y), {kPatch, kPatch}) / (kPatch * kPatch);
          const float mismatch = error / tolerable[y / kPatch][x / kPatch];
          const int weight = static_cast<int>(kOwnWeight * strength * neighbour.weight / (1 + mismatch * mismatch));
          if (weight > 3) blend.add(own.as<Sample>(), moved.as<Sample>(), {x, y, kPatch, kPatch}, weight, tolerance);
        }
      }
    }
    blend.apply(own.as<Sample>(), block.w, to.plane(plane).as<Sample>().at(block.x, block.y));
  }
}

}  // namespace

Frame temporally_filtered(const Toolbox& tools, ThreadPool& pool, const PictureWindow& window,
                          const SourcePicture& picture, int radius, int qp) {
  std::vector<Neighbour> neighbours;
  // A key picture has only later neighbours, so it looks further. A deeper layer is a reference only for near pictures.
  const int reach = picture.poc == 0 ? 3 * radius / 2 : std::max(radius - picture.layer, std::min(radius, 2));
  for (int distance = picture.poc == 0 ? 1 : -reach; distance <= reach; ++distance) {
    const SourcePicture* other = window.find(picture.number + distance);
    if (other == nullptr || distance == 0 || other->pyramid.empty() || other->is_flash) continue;
    neighbours.push_back({other, static_cast<float>(portable_exp2((1 - std::abs(distance)) / kMctfHalfDistance))});
  }
  pool.for_each(static_cast<int>(neighbours.size()), [&](int i) {
    Neighbour& neighbour = neighbours[i];
    neighbour.faded = fade_compensated(tools, *neighbour.picture, picture);
    if (neighbour.faded) neighbour.picture = &*neighbour.faded;
    neighbour.field = motion_field(tools, picture, *neighbour.picture);
    if (tools.effort.motion_refinement > 0)
      refine_to_eighths(tools, picture.frame(), neighbour.picture->frame(), neighbour.field);
  });

  Frame filtered(picture.frame().size(), picture.frame().format());
  const float step = static_cast<float>(quantiser_step(qp)) / 64;
  pool.for_each(picture.analysis.size.h, [&](int row) {
    for (int column = 0; column < picture.analysis.size.w; ++column)
      with_sample_type(filtered.plane(0), [&]<typename Sample>(Sample) {
        filter_block<Sample>(tools, picture, neighbours, column, row, step, filtered);
      });
  });
  filtered.extend_edges();
  return filtered;
}

}  // namespace tiny
