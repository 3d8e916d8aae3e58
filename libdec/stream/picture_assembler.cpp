#include "libdec/stream/picture_assembler.hpp"

namespace tiny {

PictureAssembler::PictureAssembler(const tinydec::Settings& settings, const Kernels& kernels, Observer* observer)
    : settings_(settings), kernels_(kernels), observer_(observer), splitter_(!settings.ignore_crc) {}

std::optional<Task> PictureAssembler::next() {
  while (tasks_.empty() && !done_) {
    if (scanner_ && !scan_ahead()) break;
    if (take_unit()) continue;
    if (!splitter_.ended()) break;
    const std::uint64_t end = splitter_.offset();
    if (!first_format_ && !damaged_)
      report({end == 0 ? "the stream is empty" : "the stream has no sequence header", end}, -1);
    close_sequence(end);
    done_ = true;
  }
  return take_front(tasks_);
}

/// Lets the seek scanner decide whether to skip the current coded video sequence. Returns false if it needs more bytes.
bool PictureAssembler::scan_ahead() {
  const SeekScanner::Verdict verdict = scanner_->look(splitter_);
  if (verdict == SeekScanner::Verdict::NeedsBytes) return false;
  if (verdict == SeekScanner::Verdict::PassOver) {
    splitter_.pass_to(scanner_->end());
    dpb_.pass_over(scanner_->pictures());
    post({.passed_over = scanner_->pictures()});
    sequence_.reset();
  }
  scanner_.reset();
  return true;
}

/// Processes the next NAL unit. Returns false if there is none yet.
bool PictureAssembler::take_unit() {
  std::optional<NalUnit> unit;
  try {
    unit = splitter_.next(unit_limits(latest_size_));
  } catch (const StreamError& error) {
    if (observer_) observer_->damage(splitter_.offset(), splitter_.refused());
    report(error, open_number());
    return true;
  }
  if (!unit) return false;
  if (close_what_ends_at(*unit)) {
    splitter_.pass_to(unit->offset);  // Read this NAL unit again, after the tasks just queued have been handed out.
    return true;
  }
  if (observer_) observer_->begin_unit(*unit);
  header_was_whole_ = false;
  try {
    take(*unit);
  } catch (const StreamError& error) {
    report(error, open_number());
  }
  if (observer_) observer_->end_unit(header_was_whole_);
  return true;
}

/// A sequence header ends the coded video sequence before it, and a picture header a picture that still lacks slices.
bool PictureAssembler::close_what_ends_at(const NalUnit& unit) {
  const auto type = static_cast<NalUnitType>(unit.type);
  const bool ends_sequence = type == NalUnitType::Sequence && sequence_;
  const bool ends_picture = type == NalUnitType::Picture && open_ && !repeats_latest_header(unit);
  if (ends_sequence) close_sequence(unit.offset);
  if (ends_picture) close_picture(unit.offset);
  return ends_sequence || ends_picture;
}

void PictureAssembler::take(const NalUnit& unit) {
  const auto type = static_cast<NalUnitType>(unit.type);
  if (type == NalUnitType::Sequence) {
    take_sequence(unit, tracer());
  } else if (!sequence_ && (type == NalUnitType::Picture || type == NalUnitType::Slice)) {
    if (!damaged_) throw StreamError("the stream does not start with a sequence header", unit.offset, "unit_type");
  } else if (type == NalUnitType::Picture) {
    take_picture(unit);
  } else if (type == NalUnitType::Slice) {
    take_slice(unit);
  } else if (const auto repeated = repeated_sequence_in(unit); repeated && !sequence_ && settings_.conceal) {
    take_sequence(*repeated, nullptr);
    joining_ = true;
  } else {
    if (const auto hash = hash_in(unit)) hash_ = hash;
    identify({open_number()});
  }
}

void PictureAssembler::take_sequence(const NalUnit& unit, SyntaxObserver* tracer) {
  SequenceHeader header;
  read_header(
      unit, [&](auto& c) { sequence_header(c, header); }, TracingHooks(tracer));
  header_was_whole_ = true;
  dpb_.start_sequence(header.size, header.samples);
  identify({dpb_.number_of(0), &header});
  check_area(header.size, unit, "width");
  check_format(header, unit);
  sequence_ = header;
  joining_ = false;
  latest_size_ = header.size;
  latest_poc_ = -1;
  if (!first_format_) first_format_ = format_of(header);
  if (const std::int64_t wanted = first_wanted_ - dpb_.number_of(0); wanted > 0) scanner_.emplace(unit.end(), wanted);
  filter_memory_ = FilterMemory(header.filters);
  fixed_filters_.reset();
}

/// Detects a duplicate of the latest picture header. Any other reuse of a POC, and any repeated key picture (IDR),
/// means instead that a sequence header has been lost.
bool PictureAssembler::repeats_latest_header(const NalUnit& unit) const {
  return latest_poc_ > 0 && std::ranges::equal(unit.payload, latest_header_);
}

void PictureAssembler::take_picture(const NalUnit& unit) {
  CodedPicture coded;
  PictureContext& context = coded.context;
  context.kernels = &kernels_;
  context.sequence = *sequence_;
  context.conceals = settings_.conceal;
  const PictureHeader& header = context.header;
  try {
    read_header(
        unit, [&](auto& c) { picture_header(c, context.sequence, context.header); }, TracingHooks(tracer()));
    header_was_whole_ = true;
    check_area(header.size, unit, "picture_width");
  } catch (const StreamError& error) {
    // A POC that has not been read is still 0, which only a key picture has.
    const bool placed = header.poc > 0 || (header.key && dpb_.state().next_shown() == 0);
    const std::int64_t number = placed && !joining_ ? dpb_.number_of(header.poc) : -1;
    identify({number});
    return report(error, number);
  }
  const bool repeat = repeats_latest_header(unit);
  if (std::exchange(joining_, false)) dpb_.join_at(header.poc);
  if (repeat) {
    report({"this picture has come already", unit.payload_offset, "display_order"}, dpb_.number_of(header.poc));
  } else if (const auto violation = dpb_.state().check(header)) {
    report({violation->cause, unit.payload_offset, violation->element}, dpb_.number_of(header.poc));
    if (!done_) dpb_.make_room(header.poc);
  }
  if (done_ || repeat) return void(identify({dpb_.number_of(header.poc), nullptr, &header}));

  dpb_.find_references(context);
  if (header.key) filter_memory_ = FilterMemory(sequence_->filters);
  if (!fixed_filters_) fixed_filters_ = fixed_filters(sequence_->filters);
  context.filters = header.filters.set == kFixedFilterSet
                        ? fixed_filters_
                        : select_filters(sequence_->filters, header.filters, filter_memory_);
  identify({dpb_.number_of(header.poc), nullptr, &header, context.filters.get()});
  coded.needs_margin = header.is_reference || settings_.conceal;
  latest_size_ = header.size;
  latest_poc_ = header.poc;
  latest_header_.assign(unit.payload.begin(), unit.payload.end());
  hash_.reset();
  next_place_ = 0;
  slice_bytes_ = slices_parsed_ = 0;
  open_ = std::move(coded);
}

void PictureAssembler::take_slice(const NalUnit& unit) {
  const int tag = static_cast<int>(BitReader(unit.payload).bits(0, kPictureTagBits));
  if (tag != latest_poc_ % kPictureTags) dpb_.expect_tag(tag);
  if (!open_) throw StreamError("a slice belongs to no picture: its header is missing", unit.offset, "picture_tag");
  const PictureContext& context = open_->context;
  const PictureHeader header = context.header;  // A fault below may close the picture.
  UnitIdentity identity{open_number(), nullptr, &header};
  QueuedSlice slice;
  try {
    slice = {read_slice_header(unit, context.sequence, context.header, TracingHooks(tracer()))};
    header_was_whole_ = true;
    slice_bytes_ += unit.payload.size();
    if (slice_bytes_ > slice_byte_budget(latest_size_))
      throw StreamError("the slices are longer than a picture of this size can need", unit.offset, "unit_length");
  } catch (const StreamError&) {
    identify(identity);
    throw;
  }
  const SlicePlace place = slice_place({context.sequence, context.header, slice.header});
  if (place.first != next_place_) {
    report({place.name(place.first) + " comes where " + place.name(next_place_) + " should", unit.payload_offset,
            place.element()},
           open_number());
  }
  const bool accepted = !done_ && place.first >= next_place_;
  if (accepted && place.runs) slice.header.index = static_cast<int>(open_->slices.size());
  if (accepted) identity.slice = &slice.header;
  const bool traced = identify(identity);
  if (!accepted) return;

  open_->slices.push_back(std::move(slice));
  next_place_ = place.end;
  if (traced) parse_open_slices(tracer());
  if (next_place_ == place.total) close_picture(unit.end());
}

/// Parses the open picture's slices at once, instead of leaving them to its job. Only the last of them is traced.
void PictureAssembler::parse_open_slices(SyntaxObserver* last_tracer) {
  while (open_ && !done_ && slices_parsed_ < open_->slices.size()) {
    QueuedSlice& slice = open_->slices[slices_parsed_++];
    const std::int64_t number = open_number();
    SyntaxObserver* slice_tracer = &slice == &open_->slices.back() ? last_tracer : nullptr;
    for (const StreamError& fault : parse_ahead(open_->context, slice, slice_tracer, !settings_.conceal)) {
      // Decoding ends at this fault, but the observer may still see how far the picture had come.
      if (observer_ && !settings_.conceal) post_picture(false);
      post_error(fault, number);
    }
  }
}

void PictureAssembler::close_picture(std::uint64_t offset) {
  if (!open_) return;
  if (const SlicePlace any = slice_place({open_->context.sequence, open_->context.header, {}}); next_place_ < any.total)
    report({any.name(next_place_) + " is missing", offset, any.element()}, open_number());
  if (!done_) post_picture(true);
}

/// Hands the open picture over for decoding. With `output`, it also enters the decoded picture buffer.
void PictureAssembler::post_picture(bool output) {
  const std::int64_t number = open_number();
  CodedPicture coded = *std::exchange(open_, std::nullopt);
  const PictureHeader& header = coded.context.header;
  coded.output = pool_.take(coded.context.sequence, header, settings_.conceal);
  if (settings_.stage != tinydec::Stage::Final || (observer_ && observer_->needs == Observer::Needs::Stages))
    coded.output->stages = std::make_unique<StageFrames>(header.size, coded.context.sequence.samples);
  coded.output->md5 = hash_;
  if (output) dpb_.add(header, {coded.output});
  post({.picture = std::move(coded), .number = number, .due = output ? dpb_.take_due() : std::vector<DpbPicture>()});
}

void PictureAssembler::close_sequence(std::uint64_t offset) {
  close_picture(offset);
  if (const auto violation = dpb_.state().check_end(); violation && sequence_)
    report({violation->cause, offset, violation->element}, dpb_.number_of(dpb_.state().next_shown()));
  dpb_.end_sequence();
  post({.due = dpb_.take_due()});
  sequence_.reset();
}

void PictureAssembler::check_format(const SequenceHeader& header, const NalUnit& unit) const {
  if (settings_.any_format || header.samples == SampleFormat{}) return;
  throw StreamError("the samples are not 8-bit 4:2:0, and this program has not set Settings::any_format",
                    unit.payload_offset, header.samples.depth != 8 ? "bit_depth" : "chroma_format");
}

void PictureAssembler::check_area(Size size, const NalUnit& unit, const char* element) const {
  if (std::int64_t{size.w} * size.h <= settings_.max_pixels) return;
  throw StreamError("a picture of " + size_text(size) + " is over the limit of " +
                        std::to_string(settings_.max_pixels) + " pixels (" + settings_.max_pixels_advice + ")",
                    unit.payload_offset, element);
}

/// Errors are reported in stream order, so first parse the open picture's slices, which may hold an earlier one.
void PictureAssembler::report(const StreamError& error, std::int64_t picture) {
  if (decodes()) parse_open_slices(nullptr);
  post_error(error, picture);
}

/// Without `conceal`, the first error is the last task.
void PictureAssembler::post_error(const StreamError& error, std::int64_t picture) {
  post({.error = tinydec::Error{error.what(), error.offset, picture, error.element}});
  damaged_ = true;
  done_ = done_ || !settings_.conceal;
}

void PictureAssembler::post(Task task) {
  if (done_) return;
  if (sequence_) task.format = format_of(*sequence_);
  tasks_.push_back(std::move(task));
}

}  // namespace tiny
