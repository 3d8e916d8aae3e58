#include "libdec/stream/scheduler.hpp"

#include <system_error>

#include "libdec/stream/cores.hpp"

namespace tiny {
namespace {

bool has_stored_motion(const PictureContext& picture, int row) {
  const auto reaches = [&](const DecodedPicture* other, int rows) {
    return other == nullptr ||
           other->motion_rows >= std::min(rows * picture.sequence.ctu_size(), picture.header.size.h);
  };
  return reaches(picture.collocated(), row + 1) && reaches(picture.concealment_motion(), row + 2);
}

bool has_reference_samples(const PictureContext& picture, const PerReference<int>& needed) {
  for (int list = 0; list < 2; ++list) {
    for (std::size_t i = 0; i < needed[list].size(); ++i) {
      if (needed[list][i] == 0) continue;
      const DecodedPicture& reference = *picture.references[list][i].picture;
      if (reference.sample_rows < std::min(needed[list][i], reference.frame.size().h)) return false;
    }
  }
  return true;
}

}  // namespace

void Scheduler::add(PictureJob& job) {
  const std::scoped_lock lock(mutex_);
  jobs_.push_back({&job, std::vector(job.rows(), RowStage::Open)});
  condition_.notify_all();
  // Threads start as work comes, so a tiny stream does not pay for many.
  if (std::ssize(workers_) + 1 >= threads_) return;
  try {
    workers_.emplace_back([this] {
      std::unique_lock own_lock(mutex_);
      while (!stopping_ && !failure_) work(own_lock);
    });
    move_to_another_core(workers_.back());
  } catch (const std::system_error&) {
    threads_ = 0;  // The system cannot start more threads, so go on with those that exist.
  }
}

void Scheduler::finish_oldest() {
  std::unique_lock lock(mutex_);
  while (!failure_ && jobs_.front().due.back() != RowStage::Done) work(lock);
  if (failure_) std::rethrow_exception(failure_);
  jobs_.pop_front();
}

void Scheduler::stop() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  condition_.notify_all();
  for (std::thread& worker : workers_) worker.join();
  workers_.clear();
  jobs_.clear();
}

bool Scheduler::can_start(const Progress& p, RowStage stage) {
  const PictureJob& job = *p.job;
  const int row = p.next_row[static_cast<int>(stage)];
  if (row == job.rows() || p.due[row] != stage) return false;
  if (stage != RowStage::Parse && row > 0 && p.due[row - 1] <= stage) return false;
  switch (stage) {
    case RowStage::Open: return row < job.rows_in_flight() || p.due[row - job.rows_in_flight()] == RowStage::Done;
    case RowStage::Plan: return has_stored_motion(job.coded.context, row);
    case RowStage::Reconstruct: return has_reference_samples(job.coded.context, job.plan_of(row).rows_needed);
    default: return true;
  }
}

/// Prefers the latest stage that can start, because its data is in the cache and other pictures wait for it.
std::optional<RowStage> Scheduler::next_stage(const Progress& p) {
  using enum RowStage;
  for (const RowStage stage : {Filter, Reconstruct, Plan, Parse, Open}) {
    if (can_start(p, stage)) return stage;
  }
  return std::nullopt;
}

void Scheduler::work(std::unique_lock<std::mutex>& lock) {
  // A picture that no other thread is working on comes first, so that its plans and samples stay in one core's cache.
  auto ready = std::ranges::find_if(jobs_, [](const Progress& p) { return p.threads == 0 && next_stage(p); });
  if (ready == jobs_.end())
    ready = std::ranges::find_if(jobs_, [](const Progress& p) { return next_stage(p).has_value(); });
  if (ready == jobs_.end()) return condition_.wait(lock);

  Progress& p = *ready;
  const RowStage stage = *next_stage(p);
  const int row = p.next_row[static_cast<int>(stage)]++;
  ++p.threads;
  lock.unlock();
  try {
    p.job->run(stage, row);
    lock.lock();
    DecodedPicture& output = *p.job->coded.output;
    if (stage == RowStage::Plan) output.motion_rows = (row + 1) * p.job->coded.context.sequence.ctu_size();
    if (stage == RowStage::Filter) output.sample_rows = p.job->final_rows();
    p.due[row] = static_cast<RowStage>(static_cast<int>(stage) + 1);
    --p.threads;
  } catch (...) {
    lock.lock();
    failure_ = std::current_exception();
  }
  condition_.notify_all();
}

}  // namespace tiny
