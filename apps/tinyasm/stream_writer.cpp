#include "apps/tinyasm/stream_writer.hpp"

#include <fmt/format.h>

#include "syntax/slice_writer.hpp"

namespace tiny {

struct StreamWriter::Hooks : PlainHooks {
  static constexpr bool kSupplies = true;

  Hooks(const StreamWriter& of_writer, Author& with_author) : writer(of_writer), author(with_author) {}

  void enter(Name name, Rect area) {
    in_header = area.w == 0;
    structure_index = name.index;
    author.enter({name, area});
  }
  void leave() { author.leave(); }
  void before(const auto& /*engine*/, const Element& element, std::int64_t& value) {
    if (in_header) value = writer.header_default(element.name, structure_index, value);
    value = author.choose(element, element.range.nearest(value));
  }
  void after(const auto& /*engine*/, const Element& element, std::int64_t value) { author.written(element, value); }
  void refuse(std::uint64_t /*bit_position*/, Name name, const std::string& cause) {
    author.refuse({name.text, cause});
  }

  const StreamWriter& writer;
  Author& author;
  bool in_header = true;
  int structure_index = 0;
};

Payload StreamWriter::write(NalUnitType type, Author& author) {
  if (const auto violation = check_next(type)) author.refuse(*violation);
  if (type == NalUnitType::Sequence) return write_sequence(author);
  return type == NalUnitType::Picture ? write_picture(author) : write_slice(author);
}

std::optional<Violation> StreamWriter::check_next(NalUnitType type) const {
  if (type != NalUnitType::Sequence && !started_) return Violation{"unit_type", "expected a sequence header first"};
  if (type == NalUnitType::Slice) {
    if (is_slice_due()) return std::nullopt;
    return Violation{"unit_type", "expected a picture header: no slice is due"};
  }
  if (is_slice_due())
    return Violation{"unit_type", fmt::format("expected {} of the picture", places_.name(next_place_))};
  return type == NalUnitType::Sequence && started_ ? dpb_.check_end() : std::nullopt;
}

Payload StreamWriter::write_sequence(Author& author) {
  BasicCoder c(BitWriter(), Hooks(*this, author));
  SequenceHeader sequence;
  sequence_header(c, sequence);
  author.end_unit();
  check_area(sequence.size, "width");
  *this = StreamWriter(max_pixels_);
  started_ = true;
  sequence_ = sequence;
  picture_.size = sequence.size;
  return c.engine.bytes();
}

Payload StreamWriter::write_picture(Author& author) {
  BasicCoder c(BitWriter(), Hooks(*this, author));
  picture_ = {};
  picture_header(c, sequence_, picture_);
  author.end_unit();
  check_area(picture_.size, "picture_width");
  if (const auto violation = dpb_.check(picture_)) author.refuse(*violation);
  if (picture_.key) dpb_ = {};
  if (dpb_.is_full()) dpb_.drop_oldest();
  if (!dpb_.is_repeat(picture_.poc)) dpb_.add(picture_);
  places_ = slice_place({sequence_, picture_, {}});
  next_place_ = 0;
  slice_bytes_ = 0;
  return c.engine.bytes();
}

Payload StreamWriter::write_slice(Author& author) {
  BasicCoder head(BitWriter(), Hooks(*this, author));
  SliceHeader slice;
  slice_header(head, sequence_, picture_, slice);
  const SlicePlace place = slice_place({sequence_, picture_, slice});
  if (is_slice_due() && place.first != next_place_)
    author.refuse({place.element(), fmt::format("slices come in order; expected {}", next_place_)});

  SliceWriter data({sequence_, picture_, slice}, Hooks(*this, author));
  BlockLists blocks;
  data.shape.for_each_ctu([&](int column, int row) {
    WienerChoice wiener{};
    blocks.clear();
    data.write_ctu(column, row, wiener, blocks);
  });
  author.end_unit();

  Payload payload = head.engine.bytes();
  data.finish(payload);
  if (const std::uint64_t budget = slice_byte_budget(picture_.size); slice_bytes_ + payload.size() > budget)
    author.refuse({"unit_length", fmt::format("the picture's slices take more than {} bytes", budget)});
  slice_bytes_ += payload.size();
  next_place_ = place.end;
  return payload;
}

void StreamWriter::check_area(Size size, const char* element) const {
  if (std::int64_t{size.w} * size.h <= max_pixels_) return;
  throw TooLarge{{element, fmt::format("a picture of {} is too large; expected at most {} samples (--max-pixels)",
                                       size_text(size), max_pixels_)}};
}

/// Most defaults are the initial values of the header's fields. These depend on what came before.
std::int64_t StreamWriter::header_default(Name name, int list, std::int64_t initial) const {
  if (is(name, "key_picture_flag")) return dpb_.next_shown() == 0;
  if (is(name, "picture_type")) return static_cast<int>(PictureType::P);
  if (is(name, "display_order")) return dpb_.next_shown();
  if (is(name, "slice_index") || is(name, "slice_start")) return next_place_;
  if (is(name, "slice_length")) return places_.total;
  if (is(name, "ref_delta")) return nearest_reference(list, name.index);
  if (is(name, "ref_scaled_flag")) {
    const auto* entry = dpb_.find(picture_.poc - picture_.reference(list, name.index).delta);
    return entry != nullptr && entry->window != Size{picture_.window().w, picture_.window().h};
  }
  return initial;
}

/// List 0 has past pictures first and list 1 future ones, the nearest first. The last repeats if there are too few.
int StreamWriter::nearest_reference(int list, int rank) const {
  std::vector<int> deltas;
  for (const auto& entry : dpb_.entries()) {
    if (entry.is_reference) deltas.push_back(picture_.poc - entry.poc);
  }
  std::ranges::sort(deltas, {}, [&](int delta) { return std::pair((delta > 0) == (list == 1), std::abs(delta)); });
  return deltas.empty() ? 1 : deltas[std::min<std::size_t>(rank, deltas.size() - 1)];
}

}  // namespace tiny
