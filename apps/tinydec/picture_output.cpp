#include "apps/tinydec/picture_output.hpp"

namespace tiny {

void OutputThread::push(const tinydec::Picture& picture, const tinydec::VideoFormat& first_format) {
  constexpr std::size_t kQueueLength = 3;  // Absorbs the bursts in which reordered pictures leave the decoder.
  if (!thread_.joinable()) thread_ = std::thread([this, first_format] { run(first_format); });
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return queue_.size() < kQueueLength; });
  queue_.push_back(picture);
  lock.unlock();
  changed_.notify_one();
}

void OutputThread::finish(bool intact) {
  join();
  if (failure_) std::rethrow_exception(failure_);
  output_->finish(intact);
}

void OutputThread::join() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

std::optional<tinydec::Picture> OutputThread::pop() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return !queue_.empty() || closed_; });
  if (queue_.empty()) return std::nullopt;
  tinydec::Picture picture = std::move(queue_.front());
  queue_.pop_front();
  lock.unlock();
  changed_.notify_one();
  return picture;
}

void OutputThread::run(const tinydec::VideoFormat& first_format) {
  while (const auto picture = pop()) {
    try {
      wants_more_ = wants_more_ && output_->add(*picture, first_format);
    } catch (...) {
      failure_ = std::current_exception();
      wants_more_ = false;
    }
  }
}

}  // namespace tiny
