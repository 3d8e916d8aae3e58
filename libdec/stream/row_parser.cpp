#include "libdec/stream/row_parser.hpp"

namespace tiny {
namespace {

/// False at a fault.
bool read_ctu(int row, RowPiece& piece, ParsedRow& to) {
  BlockLists& lists = piece.syntax;
  const std::array sizes{lists.units.size(), lists.transforms.size(), lists.coefficients.size()};
  try {
    to.wiener[piece.end] = piece.reader->read_ctu(piece.end, row, lists);
  } catch (const StreamError& error) {
    lists.units.resize(sizes[0]);
    lists.transforms.resize(sizes[1]);
    lists.coefficients.resize(sizes[2]);
    piece.error = error;
    piece.reader.reset();
    return false;
  }
  ++piece.end;
  return true;
}

}  // namespace

ActiveSlice::ActiveSlice(const PictureContext& picture, const SliceData& with_data)
    : data(with_data),
      headers{picture.sequence, picture.header, data.start.header},
      memory(headers),
      handed_down(std::make_unique<Probabilities>(
          initial_probabilities(picture.sequence.format_version, picture.header.type, data.start.header.qp))) {}

void RowParser::start(const PictureContext& picture, std::span<const SliceData> slices) {
  picture_ = &picture;
  waiting_ = slices;
  active_.clear();
}

void RowParser::open_row(int row, ParsedRow& to) {
  std::erase_if(active_, [&](const auto& slice) { return slice->broken || slice->memory.shape.last.y < row; });
  for (; !waiting_.empty(); waiting_ = waiting_.subspan(1)) {
    if (SliceShape({picture_->sequence, picture_->header, waiting_[0].start.header}).first.y > row) break;
    active_.push_back(std::make_shared<ActiveSlice>(*picture_, waiting_[0]));
  }

  to.wiener.assign(ctu_grid(picture_->sequence, picture_->header.size).w, {});
  to.count = active_.size();
  to.storage.resize(std::max(to.storage.size(), to.count));
  for (std::size_t i = 0; i < to.count; ++i) {
    to.storage[i].slice = active_[i];
    open_piece(row, to.storage[i], to);
  }
}

void RowParser::open_piece(int row, RowPiece& piece, ParsedRow& to) {
  ActiveSlice& slice = *piece.slice;
  const SliceShape& shape = slice.memory.shape;
  if (shape.starts_substream(row)) {
    const std::size_t start = slice.data.start.bounds[row - shape.first.y];
    const std::size_t end = slice.data.start.bounds[row - shape.first.y + 1];
    slice.reader =
        std::make_shared<SubstreamReader<>>(slice.headers, std::span(slice.data.payload).subspan(start, end - start),
                                            slice.data.offset + start, *slice.handed_down);
  }
  piece.reader = slice.reader;
  piece.first = piece.end = shape.first_column(row);
  piece.syntax.clear();
  piece.error.reset();

  while (piece.end <= shape.last_column(row) && !slice.broken) {
    slice.broken = !read_ctu(row, piece, to);
    if (slice.broken || !shape.hands_down(piece.end - 1, row)) continue;
    *slice.handed_down = piece.reader->coder.engine.probabilities;
    return;
  }
}

void RowParser::finish_row(int row, ParsedRow& to) {
  for (RowPiece& piece : to.pieces()) {
    while (piece.reader && piece.end <= piece.slice->memory.shape.last_column(row)) read_ctu(row, piece, to);
  }
}

}  // namespace tiny
