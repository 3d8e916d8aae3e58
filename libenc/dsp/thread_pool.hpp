// A thread pool with one operation: a parallel for loop, which can be nested.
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

  /// Calls `step` with 0 to count - 1, starting them in order, and rethrows if a step threw. A step may either wait for
  /// an earlier step or run a loop of its own, but not both.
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
