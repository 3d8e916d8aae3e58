#include "libdec/stream/picture_job.hpp"

#include <utility>

#include "libdec/block/reconstruction.hpp"

namespace tiny {

void PictureJob::start(PictureTask next, Observer* observer) {
  observer_ = observer;
  task = std::move(next);
  errors.clear();
  const PictureContext& picture = task.context;
  ctus_ = ctu_grid(picture.sequence, picture.header.size);
  active_.resize(picture.header.slice_grid.w);
  wiener_choices_.assign(static_cast<std::size_t>(ctus_.w) * ctus_.h, {});
  next_slice_ = deblocked_rows_ = final_rows_ = 0;
  planner_.start(picture, *task.output, deblocker_, observer);
  wiener_.start(picture);
}

int PictureJob::plan_row(int row) {
  const PictureContext& picture = task.context;
  const int ctu_size = picture.sequence.ctu_size();
  if (slice_area(picture.sequence, picture.header, next_slice_).y == row * ctu_size) start_slice_row();
  RowPlan& plan = plans_[row % kPlans];
  plan.clear();
  for (int i = 0, column = 0; i < std::ssize(active_); ++i) {
    const int end = slice_area(picture.sequence, picture.header, i).right() / ctu_size;
    for (; column < end; ++column) plan_ctu(active_[i], column, row, plan);
  }
  if (observer_) observer_->row(plan);
  return (row + 1) * ctu_size;
}

void PictureJob::start_slice_row() {
  for (std::optional<ActiveSlice>& slice : active_) {
    slice.reset();
    if (const auto& data = task.slices[next_slice_++]) slice.emplace(task.context, *data);
  }
}

void PictureJob::plan_ctu(std::optional<ActiveSlice>& slice, int column, int row, RowPlan& plan) {
  syntax_.clear();
  try {
    if (slice) wiener_choices_[row * ctus_.w + column] = slice->reader.read_ctu(syntax_);
  } catch (const StreamError& error) {
    errors.push_back(error);
    slice.reset();
  }
  if (slice) {
    planner_.plan_ctu(slice->memory, syntax_, plan);
    plan.coefficients.insert(plan.coefficients.end(), syntax_.coefficients.begin(), syntax_.coefficients.end());
  } else {
    const int ctu_size = task.context.sequence.ctu_size();
    planner_.plan_lost_ctu(column * ctu_size, row * ctu_size, plan);
    task.output->concealed = true;
  }
}

int PictureJob::reconstruct_row(int row) {
  const PictureContext& picture = task.context;
  const Size size = picture.header.size;
  const int ctu_size = picture.sequence.ctu_size();
  Frame& frame = task.output->frame;
  const Rect area = cut_to({0, row * ctu_size, size.w, ctu_size}, size);
  reconstruct(picture, plan_of(row), area, frame, task.output->stages.get());

  // Each filter stays a band behind the stage before it. The next row's intra blocks need this row's last samples
  // unfiltered, and the Wiener filter reads rows that the next band's top edge changes.
  const bool last = row + 1 == rows();
  const bool deblocks = picture.sequence.deblocking_enabled && !picture.header.lossless;
  for (; deblocked_rows_ < area.bottom() - (last ? 0 : kBandHeight); deblocked_rows_ += kBandHeight) {
    if (deblocks) deblocker_.filter_band(frame, deblocked_rows_);
  }
  for (; final_rows_ < deblocked_rows_ - (last ? 0 : kBandHeight); final_rows_ += kBandHeight) {
    wiener_.filter_band(frame, final_rows_,
                        std::span(wiener_choices_).subspan(final_rows_ / ctu_size * ctus_.w, ctus_.w));
    if (task.needs_margin) frame.extend_edges(final_rows_, final_rows_ + kBandHeight);
  }
  return final_rows_;
}

}  // namespace tiny
