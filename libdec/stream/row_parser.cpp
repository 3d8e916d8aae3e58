#include "libdec/stream/row_parser.hpp"

namespace tiny {

void RowParser::start(const PictureContext& picture, std::span<QueuedSlice> slices) {
  picture_ = &picture;
  waiting_ = slices;
  active_.clear();
}

void RowParser::open_row(int row, ParsedRow& to) {
  std::erase_if(active_, [&](const auto& slice) {
    const SliceShape& shape = slice->memory.shape;
    return slice->reader.broken() || row > shape.last.y || row - shape.first.y == std::ssize(slice->queued.rows);
  });
  for (; !waiting_.empty(); waiting_ = waiting_.subspan(1)) {
    const SliceMemory memory({picture_->sequence, picture_->header, waiting_[0].header});
    if (memory.shape.first.y > row) break;
    active_.push_back(std::shared_ptr<ActiveSlice>(
        new ActiveSlice{waiting_[0], memory, {picture_->sequence, picture_->header, waiting_[0]}}));
  }

  to.count = active_.size();
  to.storage.resize(std::max(to.storage.size(), to.count));
  for (std::size_t i = 0; i < to.count; ++i) {
    RowPiece& piece = to.storage[i];
    piece.slice = active_[i];
    auto& [queued, memory, reader] = *active_[i];
    piece.unfinished = queued.rows.empty() ? reader.open_row(row, piece) : nullptr;
    if (!queued.rows.empty()) static_cast<SliceRow&>(piece) = std::move(queued.rows[row - memory.shape.first.y]);
  }
}

void RowParser::finish_row(int row, ParsedRow& to) {
  for (RowPiece& piece : to.pieces()) {
    if (piece.unfinished) SliceReader<>::finish_row(*piece.unfinished, row, piece);
  }
}

}  // namespace tiny
