#include "libenc/dsp/thread_pool.hpp"

#include <system_error>

namespace tiny {
namespace {

/// Grows the main thread's stack in advance. If memory ran out while it grew on demand, the program would crash.
[[gnu::noinline]] void grow_stack() {
  volatile char room[1 << 19];
  room[0] = 0;
  static_cast<void>(room[0]);
}

}  // namespace

ThreadPool::ThreadPool(int threads) {
  grow_stack();
  workers_.reserve(threads);
  try {
    while (std::ssize(workers_) + 1 < threads) {
      workers_.emplace_back([this] {
        std::unique_lock lock(mutex_);
        while (!stopping_) open_.empty() ? condition_.wait(lock) : take_step(*open_.front(), lock);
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
  condition_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::for_each(int count, const std::function<void(int)>& step) {
  if (count == 0) return;
  Loop loop{step, count};
  std::unique_lock lock(mutex_);
  open_.push_back(&loop);
  condition_.notify_all();
  while (loop.started < count) take_step(loop, lock);
  // Other threads have the last steps. Meanwhile this one helps with the newest loop, whose steps are the shortest.
  while (loop.finished < count) open_.empty() ? condition_.wait(lock) : take_step(*open_.back(), lock);
  if (loop.failure) std::rethrow_exception(loop.failure);
}

void ThreadPool::take_step(Loop& loop, std::unique_lock<std::mutex>& lock) {
  const int index = loop.started++;
  if (loop.started == loop.count) std::erase(open_, &loop);
  std::exception_ptr thrown;
  lock.unlock();
  try {
    loop.step(index);
  } catch (...) {
    thrown = std::current_exception();
  }
  lock.lock();
  if (thrown) loop.failure = thrown;
  if (++loop.finished == loop.count) condition_.notify_all();
}

}  // namespace tiny
