// A thread that works through pictures in order, so that writing and hashing overlap with decoding.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

#include "tinydec/decoder.hpp"

namespace tiny {

/// What the job throws comes out of a later `push` or of `finish`.
class PictureWorker {
 public:
  using Job = std::function<void(const tinydec::Picture&)>;
  explicit PictureWorker(Job job);
  /// Completes the pictures that are waiting.
  ~PictureWorker();

  /// Waits while the queue is full, which keeps memory flat. The samples are shared, not copied.
  void push(tinydec::Picture picture);
  /// Waits until all pictures are done.
  void finish();

 private:
  void run();
  std::optional<tinydec::Picture> pop();
  void join();

  Job job_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<tinydec::Picture> queue_;
  bool closed_ = false;
  std::exception_ptr failure_;
  std::thread thread_;  ///< Last, so that it starts when the rest is ready.
};

}  // namespace tiny
