#include "libdec/stream/stream_decoder.hpp"

#include <algorithm>
#include <new>
#include <thread>
#include <utility>

namespace tiny {
namespace {

constexpr std::size_t kMostErrorsKept = 1000;
constexpr int kMostThreads = 64;

/// A few more pictures than threads, so that one which waits for its references leaves no thread idle.
std::size_t pictures_in_flight(int threads) { return threads == 1 ? 1 : std::min(2 * threads + 2, kMaxHeldPictures); }

}  // namespace

int thread_count(int requested) {
  return std::clamp(requested > 0 ? requested : static_cast<int>(std::thread::hardware_concurrency()), 1, kMostThreads);
}

StreamDecoder::StreamDecoder(const tinydec::Settings& settings, Inspection inspection)
    : settings_(settings),
      inspection_(std::move(inspection)),
      kernels_(kernels_for(settings.cpu)),
      assembler_(settings, kernels_,
                 {inspection_.stages || settings.stage != tinydec::Stage::Final, bool{inspection_.on_record}}),
      most_in_flight_(pictures_in_flight(thread_count(settings.threads))),
      scheduler_(thread_count(settings.threads)) {}

void StreamDecoder::send(std::span<const std::uint8_t> bytes) try {
  if (failed_ || assembler_.done()) return;
  assembler_.append(bytes);
  bytes_sent_ += bytes.size();
} catch (const std::bad_alloc&) {
  fail_for_memory();
}

std::optional<tinydec::Picture> StreamDecoder::receive() {
  try {
    while (ready_.empty() && !failed_ && advance()) {
    }
  } catch (const std::bad_alloc&) {
    fail_for_memory();
  }
  if (ready_.empty()) return std::nullopt;
  tinydec::Picture picture = std::move(ready_.front());
  ready_.pop_front();
  return picture;
}

std::optional<tinydec::Error> StreamDecoder::take_error() {
  if (errors_.empty()) return std::nullopt;
  tinydec::Error error = std::move(errors_.front());
  errors_.pop_front();
  return error;
}

/// Keeps the pipeline full, and then waits for its oldest duty. Returns false if that takes more bytes.
bool StreamDecoder::advance() {
  while (in_flight_.size() < most_in_flight_ && !assembler_.done()) {
    std::optional<Duty> duty = assembler_.next();
    if (!duty) return assembler_.done();
    begin(std::move(*duty));
  }
  if (in_flight_.empty()) return false;
  complete_oldest();
  return true;
}

void StreamDecoder::begin(Duty duty) {
  InFlight& flight = in_flight_.emplace_back(InFlight{std::move(duty), nullptr});
  if (!flight.duty.task) return;
  if (idle_jobs_.empty()) idle_jobs_.push_back(std::make_unique<PictureJob>());
  flight.job = std::move(idle_jobs_.back());
  idle_jobs_.pop_back();
  flight.job->start(*std::exchange(flight.duty.task, std::nullopt));
  scheduler_.add(*flight.job);
}

void StreamDecoder::complete_oldest() {
  auto& [duty, job] = in_flight_.front();
  if (duty.error) note(*duty.error);
  if (job) {
    scheduler_.finish_oldest();
    std::ranges::sort(job->errors, {}, &StreamError::offset);
    for (const StreamError& error : job->errors) note({error.what(), error.offset, duty.number, error.element});
    if (job->task.record) inspection_.on_record(job->task.record);
    job->finish();
    idle_jobs_.push_back(std::move(job));
  }
  if (failed_) return scheduler_.stop();
  for (const HeldPicture& held : duty.due) ready_.push_back(picture_from(held, duty.format));
  in_flight_.pop_front();
}

void StreamDecoder::note(tinydec::Error error) {
  if (!failed_ && errors_.size() < kMostErrorsKept) errors_.push_back(std::move(error));
  failed_ = !settings_.conceal;
}

void StreamDecoder::fail_for_memory() {
  scheduler_.stop();
  in_flight_.clear();
  idle_jobs_.clear();
  note({"out of memory", bytes_sent_, next_number_, ""});
  failed_ = true;
}

tinydec::Picture StreamDecoder::picture_from(const HeldPicture& held, const tinydec::VideoFormat& format) {
  const Frame* frame = &held.picture->frame;
  std::shared_ptr<const void> storage = held.picture;
  if (held.stages && settings_.stage != tinydec::Stage::Final) {
    const StageFrames& stages = *held.stages;
    frame = std::array{&stages.prediction, &stages.residual, &stages.unfiltered}[static_cast<int>(settings_.stage) - 1];
    storage = held.stages;
  }
  tinydec::Picture picture{
      next_number_++, frame->size().w, frame->size().h, {}, format, held.stand_in || held.picture->concealed, storage};
  for (int p = 0; p < kPlanes; ++p) {
    picture.planes[p] = {frame->plane(p).data, frame->plane(p).stride, frame->size(p).w, frame->size(p).h};
  }
  return picture;
}

}  // namespace tiny
