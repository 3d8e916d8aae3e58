#include "libdec/stream/scheduler.hpp"

#include <algorithm>
#include <system_error>

namespace tiny {

void Scheduler::add(PictureJob& job) {
  const std::scoped_lock lock(mutex_);
  jobs_.push_back({&job});
  news_.notify_all();
  // Threads start as work comes, so a tiny stream does not pay for many.
  if (std::ssize(workers_) + 1 >= threads_) return;
  try {
    workers_.emplace_back([this] {
      std::unique_lock own_lock(mutex_);
      while (!stopping_ && !failure_) work(own_lock);
    });
  } catch (const std::system_error&) {
    threads_ = 0;  // The system has no more to give; those that we have will do.
  }
}

void Scheduler::finish_oldest() {
  std::unique_lock lock(mutex_);
  while (!failure_ && jobs_.front().reconstructed < jobs_.front().job->rows()) work(lock);
  if (failure_) std::rethrow_exception(failure_);
  jobs_.pop_front();
}

void Scheduler::stop() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  news_.notify_all();
  for (std::thread& worker : workers_) worker.join();
  workers_.clear();
  jobs_.clear();
}

bool Scheduler::can_plan(const Progress& p) {
  if (p.planning || p.planned == p.job->rows() || p.planned == p.reconstructed + PictureJob::kPlans) return false;
  const PictureContext& picture = p.job->task.context;
  const DecodedPicture* collocated = picture.collocated();
  return collocated == nullptr ||
         collocated->motion_rows >= std::min((p.planned + 1) * picture.sequence.ctu_size(), picture.header.size.h);
}

bool Scheduler::can_reconstruct(const Progress& p) {
  if (p.reconstructing || p.reconstructed == p.planned) return false;
  const PerReference<int>& needed = p.job->plan_of(p.reconstructed).rows_needed;
  for (int list = 0; list < 2; ++list) {
    for (std::size_t i = 0; i < needed[list].size(); ++i) {
      if (needed[list][i] == 0) continue;
      const DecodedPicture& reference = *p.job->task.context.references[list][i].picture;
      if (reference.sample_rows < std::min(needed[list][i], reference.frame.size().h)) return false;
    }
  }
  return true;
}

void Scheduler::work(std::unique_lock<std::mutex>& lock) {
  // A picture that no other thread is working on comes first, so that its plans and samples stay in one core's cache.
  const auto has_work = [](const Progress& p) { return can_reconstruct(p) || can_plan(p); };
  auto ready =
      std::ranges::find_if(jobs_, [&](const Progress& p) { return !p.planning && !p.reconstructing && has_work(p); });
  if (ready == jobs_.end()) ready = std::ranges::find_if(jobs_, has_work);
  if (ready == jobs_.end()) return news_.wait(lock);

  Progress& p = *ready;
  const bool samples = can_reconstruct(p);
  bool& busy = samples ? p.reconstructing : p.planning;
  int& row = samples ? p.reconstructed : p.planned;
  busy = true;
  lock.unlock();
  try {
    const int final_rows = samples ? p.job->reconstruct_row(row) : p.job->plan_row(row);
    lock.lock();
    DecodedPicture& output = *p.job->task.output;
    (samples ? output.sample_rows : output.motion_rows) = final_rows;
    ++row;
    busy = false;
  } catch (...) {
    lock.lock();
    failure_ = std::current_exception();
  }
  news_.notify_all();
}

}  // namespace tiny
