#include "apps/tinydec/picture_worker.hpp"

namespace tiny {
namespace {

/// Enough to absorb the bursts in which reordered pictures leave the decoder.
constexpr std::size_t kQueueLength = 3;

}  // namespace

PictureWorker::PictureWorker(Job job) : job_(std::move(job)), thread_([this] { run(); }) {}

PictureWorker::~PictureWorker() { join(); }

void PictureWorker::push(tinydec::Picture picture) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return queue_.size() < kQueueLength || failure_; });
  if (failure_) std::rethrow_exception(failure_);
  queue_.push_back(std::move(picture));
  lock.unlock();
  changed_.notify_one();
}

void PictureWorker::finish() {
  join();
  if (failure_) std::rethrow_exception(failure_);
}

void PictureWorker::join() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

std::optional<tinydec::Picture> PictureWorker::pop() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return !queue_.empty() || closed_; });
  if (queue_.empty()) return std::nullopt;
  tinydec::Picture picture = std::move(queue_.front());
  queue_.pop_front();
  lock.unlock();
  changed_.notify_one();
  return picture;
}

void PictureWorker::run() {
  try {
    while (const auto picture = pop()) job_(*picture);
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
    changed_.notify_one();
  }
}

}  // namespace tiny
