#include "libenc/thread_pool.hpp"

#include <system_error>
#include <utility>

namespace tiny {

ThreadPool::ThreadPool(int threads) {
  workers_.reserve(threads);
  try {
    while (std::ssize(workers_) + 1 < threads) {
      workers_.emplace_back([this] {
        std::unique_lock lock(mutex_);
        while (!stopping_) {
          take_steps(lock);
          news_.wait(lock, [&] { return stopping_ || started_ < count_; });
        }
      });
    }
  } catch (const std::system_error&) {
    return;  // The system has no more threads to give; those that we have will do.
  }
}

ThreadPool::~ThreadPool() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  news_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::for_each(int count, const std::function<void(int)>& step) {
  std::unique_lock lock(mutex_);
  step_ = &step;
  count_ = count;
  started_ = finished_ = 0;
  news_.notify_all();
  take_steps(lock);
  news_.wait(lock, [&] { return finished_ == count_; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void ThreadPool::take_steps(std::unique_lock<std::mutex>& lock) {
  while (started_ < count_) {
    const int index = started_++;
    std::exception_ptr thrown;
    lock.unlock();
    try {
      (*step_)(index);
    } catch (...) {
      thrown = std::current_exception();
    }
    lock.lock();
    if (thrown) failure_ = thrown;
    if (++finished_ == count_) news_.notify_all();
  }
}

}  // namespace tiny
