// Runs the steps of loops on several threads.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace tiny {

class ThreadPool {
 public:
  /// The thread that calls `for_each` counts as one of `threads`.
  explicit ThreadPool(int threads);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Calls `step` with 0 to count - 1, and throws what one threw. Steps start in order. A step may either wait for an
  /// earlier one, or run a loop of its own.
  void for_each(int count, const std::function<void(int)>& step);

 private:
  struct Loop {
    const std::function<void(int)>& step;
    int count = 0;
    int started = 0;
    int finished = 0;
    std::exception_ptr failure{};
  };

  void take_step(Loop& loop, std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  std::condition_variable condition_;
  std::vector<Loop*> open_;  ///< The loops that have steps yet to start, oldest first.
  bool stopping_ = false;
  std::vector<std::thread> workers_;
};

}  // namespace tiny
