#include "libdec/stream/stream_decoder.hpp"

#include <new>

#include "libdec/stream/cores.hpp"

namespace tiny {
namespace {

constexpr std::size_t kMostErrorsKept = 1000;

/// Keeps more pictures in flight than there are threads, so that no thread idles while some wait for a reference. Very
/// large pictures lower the number, to bound the memory.
std::size_t pictures_in_flight(int threads, Size size) {
  constexpr int kMostSamples = 64 * 1920 * 1088;
  return threads == 1 ? 1 : std::min(3 * threads, std::clamp(kMostSamples / (size.w * size.h), kMaxDpbSize, 64));
}

/// A single thread works on one row at a time, which then stays in the cache.
int rows_in_flight(int threads) { return threads == 1 ? 1 : std::min(threads + 3, 16); }

const Frame& frame_to_show(const DpbPicture& entry, tinydec::Stage stage) {
  switch (entry.stand_in ? tinydec::Stage::Final : stage) {
    case tinydec::Stage::Prediction: return entry.picture->stages->prediction;
    case tinydec::Stage::Residual: return entry.picture->stages->residual;
    case tinydec::Stage::Unfiltered: return entry.picture->stages->unfiltered;
    default: return entry.picture->frame;
  }
}

}  // namespace

StreamDecoder::StreamDecoder(const tinydec::Settings& settings, Observer* observer)
    : settings_(settings),
      observer_(observer),
      threads_(observer ? 1 : thread_count(settings.threads)),
      kernels_(kernels_for(settings.cpu)),
      assembler_(settings, kernels_, observer),
      scheduler_(threads_) {}

void StreamDecoder::send(std::span<const std::uint8_t> bytes) try {
  if (failed_ || bytes.empty()) return;
  if (assembler_.splitter().ended()) {
    if (errors_.empty())
      errors_.push_back({"bytes sent after flush are ignored", assembler_.splitter().bytes_appended(), -1, ""});
  } else if (!assembler_.done()) {
    assembler_.append(bytes);
  }
} catch (const std::bad_alloc&) {
  fail_for_memory();
}

std::optional<tinydec::Picture> StreamDecoder::receive(Starved starved) {
  try {
    while (ready_.empty() && !failed_ && advance(starved)) continue;
  } catch (const std::bad_alloc&) {
    fail_for_memory();
  }
  return take_front(ready_);
}

void StreamDecoder::skip_to(std::int64_t picture) {
  first_wanted_ = picture;
  assembler_.pass_over_sequences_before(picture);
  while (!ready_.empty() && ready_.front().number < picture) ready_.pop_front();
}

/// Fills the pipeline, and then completes its oldest task. Returns false if more bytes must come first.
bool StreamDecoder::advance(Starved starved) {
  while (in_flight_.size() < pictures_in_flight(threads_, latest_size_)) {
    std::optional<Task> task = assembler_.next();
    if (!task && starved == Starved::AskForMore && !assembler_.done()) return false;
    if (!task && assembler_.stop_waiting()) continue;
    if (!task) break;
    begin(std::move(*task));
  }
  if (in_flight_.empty()) return false;
  complete_oldest();
  return true;
}

void StreamDecoder::begin(Task task) {
  InFlight& flight = in_flight_.emplace_back(InFlight{std::move(task), nullptr});
  if (!flight.task.picture) return;
  latest_size_ = flight.task.picture->context.header.size;
  if (observer_) observer_->begin_picture(flight.task.number, flight.task.picture->context);
  if (observer_ && observer_->needs == Observer::Needs::Syntax) return;
  if (idle_jobs_.empty()) idle_jobs_.push_back(std::make_unique<PictureJob>(rows_in_flight(threads_)));
  flight.job = std::move(idle_jobs_.back());
  idle_jobs_.pop_back();
  flight.job->start(*std::exchange(flight.task.picture, std::nullopt), observer_);
  scheduler_.add(*flight.job);
}

void StreamDecoder::complete_oldest() {
  auto& [task, job] = in_flight_.front();
  if (task.error) note(*task.error);
  if (job) {
    scheduler_.finish_oldest();
    if (observer_) observer_->end_picture(job->coded.output);
    for (const auto& [slice, error] : job->errors) note({error.what(), error.offset, task.number, error.element});
    job->finish();
    idle_jobs_.push_back(std::move(job));
  }
  if (failed_) return scheduler_.stop();
  pictures_due_ += task.passed_over;
  for (const DpbPicture& entry : task.due) {
    if (pictures_due_ >= first_wanted_) ready_.push_back(picture_from(entry, task.format));
    ++pictures_due_;
  }
  in_flight_.pop_front();
}

void StreamDecoder::note(tinydec::Error error) {
  if (failed_) return;
  if (observer_) observer_->fault(error);
  if (errors_.size() < kMostErrorsKept) errors_.push_back(std::move(error));
  failed_ = !settings_.conceal;
}

void StreamDecoder::fail_for_memory() {
  if (observer_) throw std::bad_alloc();  // The failed allocation may have been the observer's, so let it know.
  scheduler_.stop();
  in_flight_.clear();
  idle_jobs_.clear();
  note({"out of memory", assembler_.splitter().bytes_appended(), pictures_due_, ""});
  failed_ = true;
}

tinydec::Picture StreamDecoder::picture_from(const DpbPicture& entry, const tinydec::VideoFormat& format) const {
  tinydec::Picture picture = as_picture(frame_to_show(entry, settings_.stage), format);
  picture.number = pictures_due_;
  picture.concealed = entry.stand_in || entry.picture->concealed;
  picture.storage = entry.picture;
  if (!entry.stand_in) picture.md5 = entry.picture->md5;
  return picture;
}

}  // namespace tiny
