// Runs the steps of a loop on several threads.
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

  /// Calls `step` with 0 to count - 1. Steps start in order, so one may wait for an earlier one. Throws what one threw.
  void for_each(int count, const std::function<void(int)>& step);

 private:
  void take_steps(std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  std::condition_variable news_;
  const std::function<void(int)>* step_ = nullptr;
  int count_ = 0;
  int started_ = 0;
  int finished_ = 0;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::vector<std::thread> workers_;
};

}  // namespace tiny
