#include "libdec/inter/tmvp.hpp"

#include "libdec/inter/merge.hpp"

namespace tiny {
namespace {

/// The block's CTU row, in luma samples.
Rect ctu_row(const BlockSite& site) {
  const int ctu_size = site.picture.sequence.ctu_size();
  return cut_to({0, site.unit.y & -ctu_size, kMaxPictureSide, ctu_size}, site.picture.header.size);
}

StoredVector stored_at(const DecodedPicture& picture, Rect within, int x, int y) {
  return picture.motion[(std::min(std::max(y, within.y), within.bottom() - 1) >> 3) * picture.motion_stride() +
                        (std::min(std::max(x, within.x), within.right() - 1) >> 3)];
}

}  // namespace

void store_motion(const PictureContext& picture, Rect block, const Motion& motion, DecodedPicture& to) {
  StoredVector stored;
  if (motion.is_inter()) {
    const int list = motion.uses(0) ? 0 : 1;
    stored = {motion.mv[list], picture.reference(motion, list).delta};
  }
  const int stride = to.motion_stride();
  const int first = (block.x + 4) / 8;
  for (int row = (block.y + 4) / 8; row < (block.bottom() + 4) / 8; ++row) {
    std::fill_n(to.motion.data() + row * stride + first, (block.right() + 4) / 8 - first, stored);
  }
}

std::optional<StoredVector> tmvp_vector(const BlockSite& site) {
  const DecodedPicture* collocated = site.picture.collocated();
  if (collocated == nullptr) return std::nullopt;
  const Rect row = ctu_row(site);
  const Rect block = site.block;
  StoredVector stored;
  if (row.contains(block.right(), block.bottom())) stored = stored_at(*collocated, row, block.right(), block.bottom());
  if (stored.distance == 0) stored = stored_at(*collocated, row, block.x + block.w / 2, block.y + block.h / 2);
  return stored.distance != 0 ? std::optional(stored) : std::nullopt;
}

Motion motion_from(const PictureContext& picture, StoredVector stored) {
  Motion motion;
  for (int list = 0; list < picture.header.list_count(); ++list) {
    motion.ref_idx[list] = 0;
    motion.mv[list] = stretched(stored.mv, stored.distance, picture.references[list][0].delta);
  }
  return motion;
}

SubBlockMotion::SubBlockMotion(const BlockSite& site)
    : site_(site),
      collocated_(site.picture.collocated()),
      row_(ctu_row(site)),
      fallback_(merge_candidates(site, 1)[0]) {
  const int list = site.picture.header.collocated_list;
  const Cell* left = site.neighbour(site.block.x - 1, site.block.bottom() - 1);
  if (left != nullptr && left->motion.ref_idx[list] == 0) {
    shift_x_ = (left->motion.mv[list].x + 8) >> 4;
    shift_y_ = (left->motion.mv[list].y + 8) >> 4;
  }
}

const Motion& SubBlockMotion::at(int x, int y) {
  if (collocated_ == nullptr) return fallback_;
  const StoredVector stored = stored_at(*collocated_, row_, x + 4 + shift_x_, y + 4 + shift_y_);
  if (stored.distance == 0) return fallback_;
  if (stored != latest_stored_) {
    latest_stored_ = stored;
    latest_ = motion_from(site_.picture, stored);
  }
  return latest_;
}

void prefetch_motion(const DecodedPicture& picture, Square ctu) {
  if (ctu.x >= picture.frame.size().w) return;
  for (int y = ctu.y; y < std::min(ctu.y + ctu.size(), picture.frame.size().h); y += 8) {
    __builtin_prefetch(&picture.motion[y / 8 * picture.motion_stride() + ctu.x / 8]);
  }
}

}  // namespace tiny
