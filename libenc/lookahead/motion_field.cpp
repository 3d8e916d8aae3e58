#include "libenc/lookahead/motion_field.hpp"

#include <algorithm>

#include "libdec/intra/reference_samples.hpp"
#include "libenc/lookahead/lighting.hpp"
#include "libenc/lookahead/masking.hpp"

namespace tiny {
namespace {

constexpr Size kBlock{kAnalysisBlock, kAnalysisBlock};
constexpr int kCoarsestSide = 96;
constexpr float kBitCost = 4;
constexpr int kPoorMatch = 8 * kAnalysisBlock * kAnalysisBlock;
constexpr int kNoMatch = 4 * kPoorMatch;
constexpr int kGoodMatch = kAnalysisBlock * kAnalysisBlock;
constexpr int kLongestScroll = 400;

/// Detects screen content: many of its samples equal the one above them, which in camera video only flat areas do.
bool looks_drawn(ConstPlaneView block) {
  int equal = 0;
  for (int y = 0; y < kAnalysisBlock; ++y) {
    for (int x = 0; x < kAnalysisBlock; ++x) equal += block(x, y) == block(x, y - 1);
  }
  return 3 * equal > kAnalysisBlock * kAnalysisBlock;
}

Frame halved(const Frame& frame) {
  Frame half(SampleFormat().in_plane(frame.size(), 1), {frame.format().depth, ChromaFormat::Yuv400});
  with_sample_type(half.plane(0), [&]<typename Sample>(Sample) {
    const auto [w, h] = half.size();
    for (int y = 0; y < h; ++y) {
      const Sample* upper = frame.plane(0).as<Sample>().row(2 * y);
      const Sample* lower = frame.plane(0).as<Sample>().row(2 * y + 1);
      Sample* to = half.plane(0).as<Sample>().row(y);
      for (int x = 0; x < w; ++x) to[x] = (upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1] + 2) >> 2;
    }
  });
  half.extend_edges();
  return half;
}

/// Sub-sample refinement. If the block on the left has nearly the same motion, its vector is a good start.
FoundVector refined(VectorSearch& search, MotionVector whole, MotionVector left) {
  const FoundVector found = search.measure(whole);
  if (found.cost <= kGoodMatch) return found;
  if (const MotionVector apart = left - whole; std::max(std::abs(apart.x), std::abs(apart.y)) <= 12) {
    const FoundVector like_left = search.measure(left);
    if (like_left.cost <= found.cost) return search.subpel_search(like_left, 4, 4, 1);
  }
  return search.subpel_search(found, 8, 4, 1);
}

Grid<FoundVector> search_level(const Toolbox& tools, const Frame& from, const Frame& to,
                               const Grid<FoundVector>& coarser, int distance, bool finest) {
  Grid<FoundVector> field(from.size(), kAnalysisBlock);
  MotionVector scroll;
  for (int y = 0; y < field.size.h; ++y) {
    for (int x = 0; x < field.size.w; ++x) {
      const Rect block = analysis_block(x, y);
      const MotionVector left = x > 0 ? field.at(x - 1, y).mv : field.at(x, y - 1).mv;
      VectorSearch search(tools, *tools.fixed, to, from.plane(0).at(block.x, block.y), block, left, kBitCost);
      if (coarser.cells.empty()) {
        field(x, y) = search.full_search(std::min(3 + distance, 16));
        continue;
      }
      const auto parent = [&](int dx, int dy) {
        const MotionVector mv = coarser.at((x + dx) / 2, (y + dy) / 2).mv;
        return mv + mv;
      };
      const std::array seeds{left,          field.at(x + 1, y - 1).mv, parent(0, 0), parent(2, 0), parent(0, 2), scroll,
                             MotionVector{}};
      FoundVector found = search.integer_search(seeds, 0);
      if (finest) {
        // The coarser levels blur text away. So one block in five searches far, and its result seeds the others.
        if (found.cost > kPoorMatch && (x + 2 * y) % 5 == 0 && looks_drawn(from.plane(0).at(block.x, block.y))) {
          const FoundVector far = search.cross_search(found, kLongestScroll);
          if (4 * far.cost < found.cost) scroll = far.mv;
          found = far;
        }
        found = refined(search, found.mv, left);
      }
      field(x, y) = found;
    }
  }
  return field;
}

/// The lowest SATD of planar, vertical and horizontal prediction for the lookahead block at (x, y).
int intra_cost(const Toolbox& tools, const Frame& frame, int x, int y) {
  const ConstPlaneView block = frame.plane(0).at(x, y);
  EdgeBuffer edge;
  const IntraEdge corner = reference_samples(block, kAnalysisBlock, {kAnalysisBlock, kAnalysisBlock, true}, false,
                                             SubstitutionRule::Copy, edge);
  BlockBuffer buffer;
  const PlaneView prediction = buffer.view(block.depth());
  tools.kernels.intra_planar(corner, 4, prediction);
  int cost = tools.measures.satd(block, prediction, kBlock);
  cost = std::min(cost, tools.measures.satd(block, {block.at(0, -1).data, 0, block.wide}, kBlock));
  tools.kernels.intra_directional(corner, 4, kHorizontal, prediction);
  return std::min(cost, tools.measures.satd(block, prediction, kBlock));
}

}  // namespace

void build_pyramid(SourcePicture& picture) {
  picture.pyramid[0].extend_edges();
  while (picture.pyramid.size() < 2 ||
         std::max(picture.pyramid.back().size().w, picture.pyramid.back().size().h) > kCoarsestSide) {
    picture.pyramid.push_back(halved(picture.pyramid.back()));
  }
}

Grid<FoundVector> motion_field(const Toolbox& tools, const SourcePicture& from, const SourcePicture& to, int finest) {
  const auto distance = static_cast<int>(std::abs(from.number - to.number));
  Grid<FoundVector> field;
  for (int level = static_cast<int>(from.pyramid.size()) - 1; level >= finest; --level)
    field = search_level(tools, from.pyramid[level], to.pyramid[level], field, distance, level == 0);
  return field;
}

void analyse_picture(const Toolbox& tools, SourcePicture& picture, std::array<const SourcePicture*, 2> references) {
  const Frame& frame = picture.frame();
  picture.analysis = {frame.size(), kAnalysisBlock};
  if (tools.tune == Tune::Ssim) picture.visibility = analyse_visibility(frame);
  std::array<Grid<FoundVector>, 2> fields;
  std::array<std::optional<SourcePicture>, 2> faded;
  for (int list = 0; list < 2 && references[list] != nullptr; ++list) {
    faded[list] = fade_compensated(tools, *references[list], picture);
    if (faded[list]) references[list] = &*faded[list];
    fields[list] = motion_field(tools, picture, *references[list]);
  }
  for (int y = 0; y < picture.analysis.size.h; ++y) {
    for (int x = 0; x < picture.analysis.size.w; ++x) {
      const Rect area = analysis_block(x, y);
      const ConstPlaneView source = frame.plane(0).at(area.x, area.y);
      BlockAnalysis& block = picture.analysis(x, y);
      block.intra_cost = intra_cost(tools, frame, area.x, area.y);
      block.inter_cost = references[0] == nullptr ? block.intra_cost : INT32_MAX;
      if (tools.tune == Tune::Ssim) block.aq_offset = aq_offset_of(picture.visibility, {2 * x, 2 * y, 2, 2});
      const auto consider = [&](Direction direction, ConstPlaneView prediction, int favour) {
        const int cost = tools.measures.satd(source, prediction, kBlock);
        if (cost - cost * favour / 16 > block.inter_cost) return;
        block.inter_cost = cost;
        block.direction = direction;
      };
      std::array<BlockBuffer, 2> predictions;
      for (int list = 0; list < 2 && references[list] != nullptr; ++list) {
        block.mv[list] = fields[list].at(x, y).mv;
        VectorSearch(tools, *tools.fixed, references[list]->frame(), source, area, {}, 0)
            .predict(block.mv[list], predictions[list].view(source.depth()));
        consider(static_cast<Direction>(list), predictions[list].view(source.depth()), 0);
      }
      if (references[1] != nullptr) {
        blend_block(predictions[1].view(source.depth()), 2, kBlock, predictions[0].view(source.depth()));
        consider(Direction::Bi, predictions[0].view(source.depth()), 1);
      }
      block.is_new_text = block.inter_cost > kNoMatch && looks_drawn(source);
    }
  }
}

float change_between(const Toolbox& tools, const SourcePicture& picture, const SourcePicture& previous, int level) {
  level = std::min(level, static_cast<int>(picture.pyramid.size()) - 1);
  const Frame& frame = picture.pyramid[level];
  const Grid<FoundVector> field = motion_field(tools, picture, previous, level);
  std::int64_t intra = 0;
  std::int64_t best = 0;
  for (int y = 0; y < field.size.h; ++y) {
    for (int x = 0; x < field.size.w; ++x) {
      const Rect area = analysis_block(x, y);
      VectorSearch search(tools, *tools.fixed, previous.pyramid[level], frame.plane(0).at(area.x, area.y), area, {}, 0);
      const int alone = intra_cost(tools, frame, area.x, area.y);
      intra += alone + 64;
      best += std::min(alone, search.measure(field.at(x, y).mv).cost);
    }
  }
  const float change = static_cast<float>(best) / static_cast<float>(intra);
  return change > kGreatChange && level > 0 ? change_between(tools, picture, previous, 0) : change;
}

}  // namespace tiny
