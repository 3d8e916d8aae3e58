#include "libdec/stream/picture_job.hpp"

#include "libdec/block/reconstruction.hpp"

namespace tiny {

void PictureJob::start(CodedPicture next, Observer* observer) {
  observer_ = observer;
  coded = std::move(next);
  errors.clear();
  const PictureContext& picture = coded.context;
  ctus_ = ctu_grid(picture.sequence, picture.header.size);
  wiener_choices_.resize(static_cast<std::size_t>(ctus_.w) * ctus_.h);
  deblocked_rows_ = final_rows_ = 0;
  parser_.start(picture, coded.slices);
  planner_.start(picture, *coded.output, deblocker_, observer);
  wiener_.start(picture);
}

void PictureJob::run(RowStage stage, int row) {
  auto& [parsed, plan] = slots_[row % slots_.size()];
  switch (stage) {
    case RowStage::Open: return parser_.open_row(row, parsed);
    case RowStage::Parse: return RowParser::finish_row(row, parsed);  // Version 2.
    case RowStage::Plan: return plan_row(row, parsed, plan);
    case RowStage::Reconstruct:
      return reconstruct(coded.context, plan, area_of(row), coded.output->frame, coded.output->stages.get());
    default: return filter_row(row);
  }
}

Rect PictureJob::area_of(int row) const {
  const int ctu_size = coded.context.sequence.ctu_size();
  return cut_to({0, row * ctu_size, kMaxPictureSide, ctu_size}, coded.context.header.size);
}

void PictureJob::plan_row(int row, ParsedRow& parsed, RowPlan& plan) {
  const int ctu_size = coded.context.sequence.ctu_size();
  int column = 0;
  const auto conceal_up_to = [&](int end) {
    for (; column < end; ++column) {
      planner_.plan_lost_ctu(column * ctu_size, row * ctu_size, plan);
      wiener_choices_[row * ctus_.w + column] = {};
      coded.output->concealed = true;
    }
  };
  plan.clear();
  for (RowPiece& piece : parsed.pieces()) {
    conceal_up_to(piece.first);
    planner_.plan_ctus(piece.slice->memory, piece.blocks, plan);
    const std::vector<Coefficient>& levels = piece.blocks.coefficients;
    plan.coefficients.insert(plan.coefficients.end(), levels.begin(), levels.end());
    if (piece.error) errors.emplace(piece.slice->memory.header.index, *piece.error);
    std::ranges::copy(piece.wiener, wiener_choices_.begin() + row * ctus_.w + piece.first);
    column = piece.end();
  }
  conceal_up_to(ctus_.w);
  if (observer_) observer_->coefficients(plan.coefficients);
}

/// Each loop filter lags one band behind the stage before it. The next row's intra blocks need this row's last samples
/// unfiltered, and the Wiener filter reads rows that deblocking of the next band will still change.
void PictureJob::filter_row(int row) {
  const PictureContext& picture = coded.context;
  Frame& frame = coded.output->frame;
  const int lag = row + 1 == rows() ? 0 : kBandHeight;
  const bool deblocks = picture.sequence.deblocking_enabled && !picture.header.lossless;
  for (; deblocked_rows_ < area_of(row).bottom() - lag; deblocked_rows_ += kBandHeight) {
    if (deblocks) deblocker_.filter_band(frame, deblocked_rows_);
  }
  for (; final_rows_ < deblocked_rows_ - lag; final_rows_ += kBandHeight) {
    const int ctu_row = final_rows_ / picture.sequence.ctu_size();
    wiener_.filter_band(frame, final_rows_, std::span(wiener_choices_).subspan(ctu_row * ctus_.w, ctus_.w));
    if (coded.needs_margin) frame.extend_edges(final_rows_, final_rows_ + kBandHeight);
  }
}

}  // namespace tiny
