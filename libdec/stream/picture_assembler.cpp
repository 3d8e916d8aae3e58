#include "libdec/stream/picture_assembler.hpp"

#include <string>
#include <utility>

namespace tiny {

PictureAssembler::PictureAssembler(const tinydec::Settings& settings, const Kernels& kernels, Observer* observer)
    : settings_(settings), kernels_(kernels), observer_(observer), splitter_(!settings.ignore_crc) {}

std::optional<Duty> PictureAssembler::next() {
  while (duties_.empty() && !done_) {
    try {
      if (scout_ && !scout_ahead()) break;
      if (take_unit()) continue;
      if (!splitter_.ended()) break;
      if (!first_format_ && !damaged_) {
        report(
            {splitter_.offset() == 0 ? "the stream is empty" : "the stream has no sequence header", splitter_.offset()},
            -1);
      }
      close_period(splitter_.offset());
      done_ = true;
    } catch (const StreamError& error) {
      report(error, open_number());
    }
  }
  if (duties_.empty()) return std::nullopt;
  Duty duty = std::move(duties_.front());
  duties_.pop_front();
  return duty;
}

/// False if the scout needs more bytes.
bool PictureAssembler::scout_ahead() {
  const PeriodScout::Verdict verdict = scout_->look(splitter_);
  if (verdict == PeriodScout::Verdict::NeedsBytes) return false;
  if (verdict == PeriodScout::Verdict::PassOver) {
    splitter_.pass_to(scout_->end());
    buffer_.pass_over(scout_->pictures());
    post({.passed_over = scout_->pictures()});
    sequence_.reset();
  }
  scout_.reset();
  return true;
}

bool PictureAssembler::take_unit() {
  const std::optional<Unit> unit = splitter_.next(unit_limits(latest_size_));
  if (!unit) return false;
  if (!observer_) {
    take(*unit);
    return true;
  }
  // Only taking a header tells the picture's number, and the observer hears of a faulty unit too.
  TakenUnit taken{*unit, open_number(), sequence_, open_ ? std::optional(open_->context.header) : std::nullopt};
  try {
    taken.picture = take(*unit).value_or(taken.picture);
  } catch (const StreamError& error) {
    report(error, open_number());
  }
  observer_->unit(taken);
  return true;
}

/// For a header, returns the number of the picture that it starts.
std::optional<std::int64_t> PictureAssembler::take(const Unit& unit) {
  const auto type = static_cast<UnitType>(unit.type);
  if (type == UnitType::Sequence) {
    take_sequence(unit);
    return buffer_.number_of(0);
  } else if (!sequence_ && (type == UnitType::Picture || type == UnitType::Slice)) {
    if (!damaged_) throw StreamError("the stream does not start with a sequence header", unit.offset, "unit_type");
  } else if (type == UnitType::Picture) {
    return take_picture(unit);
  } else if (type == UnitType::Slice) {
    take_slice(unit);
  } else if (const auto hash = hash_in(unit)) {
    hash_ = hash;
  } else if (const auto repeated = repeated_sequence_in(unit); repeated && !sequence_ && settings_.conceal) {
    take_sequence(*repeated);
    joining_ = true;
  }
  return std::nullopt;
}

void PictureAssembler::take_sequence(const Unit& unit) {
  SequenceHeader header;
  try {
    read_header(unit, [&](auto& c) { sequence_header(c, header); });
    check_area(header.size, unit, "width");
    check_format(header, unit);
  } catch (const StreamError&) {
    // The pictures that follow belong to a sequence that we cannot decode.
    close_period(unit.offset);
    sequence_.reset();
    throw;
  }
  close_period(unit.offset, header);
  sequence_ = header;
  joining_ = false;
  latest_size_ = header.size;
  latest_order_ = -1;
  if (!first_format_) first_format_ = format_of(header);
  if (const std::int64_t wanted = first_wanted_ - buffer_.number_of(0); wanted > 0) scout_.emplace(unit.end(), wanted);
  filter_memory_ = FilterMemory(header.filters);
  fixed_filters_.reset();
}

std::int64_t PictureAssembler::take_picture(const Unit& unit) {
  // Any other picture whose place is taken, or a key picture, would mean that the start of a new period has been lost.
  if (latest_order_ > 0 && std::ranges::equal(unit.payload, latest_header_)) {
    report({"this picture has come already", unit.payload_offset, "display_order"}, buffer_.number_of(latest_order_));
    return buffer_.number_of(latest_order_);
  }
  close_picture(unit.offset);
  PictureTask task;
  PictureContext& context = task.context;
  context.kernels = &kernels_;
  context.sequence = *sequence_;
  context.conceals = settings_.conceal;
  const PictureHeader& header = context.header;
  read_header(unit, [&](auto& c) { picture_header(c, context.sequence, context.header); });
  check_area(header.size, unit, "picture_width");
  if (std::exchange(joining_, false)) buffer_.join_at(header.display_order);
  if (const auto violation = buffer_.order().check(header)) {
    report({violation->cause, unit.payload_offset, violation->element}, buffer_.number_of(header.display_order));
    if (!done_) buffer_.make_room(header.display_order);
  }
  const std::int64_t number = buffer_.number_of(header.display_order);
  if (done_) return number;
  buffer_.find_references(context);
  if (header.key) filter_memory_ = FilterMemory(sequence_->filters);
  if (!fixed_filters_) fixed_filters_ = fixed_filters(sequence_->filters);
  context.filters =
      header.filters.set == 3 ? fixed_filters_ : select_filters(sequence_->filters, header.filters, filter_memory_);
  task.needs_margin = header.is_reference || settings_.conceal;
  latest_size_ = header.size;
  latest_order_ = header.display_order;
  latest_header_.assign(unit.payload.begin(), unit.payload.end());
  hash_.reset();
  next_place_ = 0;
  slice_bytes_ = 0;
  open_ = std::move(task);
  return number;
}

void PictureAssembler::take_slice(const Unit& unit) {
  const int tag = static_cast<int>(BitReader(unit.payload).bits(0, kPictureTagBits));
  if (tag != latest_order_ % kPictureTags) buffer_.expect_tag(tag);
  if (!open_) throw StreamError("a slice belongs to no picture: its header is missing", unit.offset, "picture_tag");
  const PictureContext& context = open_->context;
  SliceData slice{read_slice_start(unit, context.sequence, context.header), {}, unit.payload_offset};
  slice_bytes_ += unit.payload.size();
  if (slice_bytes_ > slice_byte_budget(latest_size_)) {
    throw StreamError("the slices are longer than a picture of this size can need", unit.offset, "unit_length");
  }
  const SlicePlace place = slice_place({context.sequence, context.header, slice.start.header});
  if (place.first != next_place_) {
    report({place.name(place.first) + " comes where " + place.name(next_place_) + " should", unit.payload_offset,
            place.element()},
           open_number());
    if (place.first < next_place_) return;
  }
  if (place.runs) slice.start.header.index = static_cast<int>(open_->slices.size());
  slice.payload.assign(unit.payload.begin(), unit.payload.end());
  open_->slices.push_back(std::move(slice));
  next_place_ = place.end;
  if (next_place_ == place.total) close_picture(unit.end());
}

void PictureAssembler::close_picture(std::uint64_t offset) {
  if (!open_) return;
  const std::int64_t number = open_number();
  if (const SlicePlace any = slice_place({open_->context.sequence, open_->context.header, {}});
      next_place_ < any.total) {
    report({any.name(next_place_) + " is missing", offset, any.element()}, number);
  }
  PictureTask task = *std::exchange(open_, std::nullopt);
  if (done_) return;
  const PictureHeader& header = task.context.header;
  task.output = pool_.take(task.context.sequence, header, settings_.conceal);
  if (settings_.stage != tinydec::Stage::Final || (observer_ && observer_->needs == Observer::Needs::Stages)) {
    task.output->stages = std::make_unique<StageFrames>(header.size, task.context.sequence.samples);
  }
  task.output->md5 = hash_;
  buffer_.add(header, {task.output});
  post({.task = std::move(task), .number = number, .due = buffer_.take_due()});
}

void PictureAssembler::close_period(std::uint64_t offset, const SequenceHeader& next) {
  close_picture(offset);
  if (const auto violation = buffer_.order().check_end(); violation && sequence_) {
    report({violation->cause, offset, violation->element}, buffer_.number_of(buffer_.order().next_shown()));
  }
  if (done_) return;
  buffer_.start_period(next.size, next.samples);
  post({.due = buffer_.take_due()});
}

void PictureAssembler::check_format(const SequenceHeader& header, const Unit& unit) const {
  if (settings_.any_format || header.samples == SampleFormat{}) return;
  throw StreamError("the samples are not 8-bit 4:2:0, and this program has not set Settings::any_format",
                    unit.payload_offset, header.samples.depth != 8 ? "bit_depth" : "chroma_format");
}

void PictureAssembler::check_area(Size size, const Unit& unit, const char* element) const {
  if (std::int64_t{size.w} * size.h <= settings_.max_pixels) return;
  throw StreamError("a picture of " + size_text(size) + " is over the limit of " +
                        std::to_string(settings_.max_pixels) + " pixels (" + settings_.max_pixels_advice + ")",
                    unit.payload_offset, element);
}

/// Without `conceal`, the first error is the last duty.
void PictureAssembler::report(const StreamError& error, std::int64_t picture) {
  post({.error = tinydec::Error{error.what(), error.offset, picture, error.element}});
  damaged_ = true;
  done_ = done_ || !settings_.conceal;
}

void PictureAssembler::post(Duty duty) {
  if (done_) return;
  if (sequence_) duty.format = format_of(*sequence_);
  duties_.push_back(std::move(duty));
}

/// The picture that a fault lies in: the open one, or else the first that is still to come.
std::int64_t PictureAssembler::open_number() const {
  if (!sequence_) return -1;
  return buffer_.number_of(open_ ? open_->context.header.display_order : buffer_.order().next_shown());
}

}  // namespace tiny
