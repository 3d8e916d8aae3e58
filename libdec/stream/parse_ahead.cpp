// Defines `parse_ahead` of row_parser.hpp, in a file of its own that keeps the tracing code apart from the fast reader.
#include "libdec/stream/row_parser.hpp"

namespace tiny {

std::vector<StreamError> parse_ahead(const PictureContext& picture, QueuedSlice& slice, SyntaxObserver* observer,
                                     bool stop_at_fault) {
  SliceReader<TracingHooks, TracingEngine> reader(picture.sequence, picture.header, slice, TracingHooks(observer));
  const SliceShape shape({picture.sequence, picture.header, slice.header});
  std::vector<StreamError> faults;
  for (int row = shape.first.y; row <= shape.last.y && !reader.broken() && (faults.empty() || !stop_at_fault); ++row) {
    SliceRow& parsed = slice.rows.emplace_back();
    if (const auto rest = reader.open_row(row, parsed)) decltype(reader)::finish_row(*rest, row, parsed);
    if (parsed.error) faults.push_back(*std::exchange(parsed.error, std::nullopt));
  }
  return faults;
}

}  // namespace tiny
