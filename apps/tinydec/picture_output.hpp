// The destinations of decoded pictures. Each output runs on its own thread, and can fail without stopping the others.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "tinydec/decoder.hpp"

namespace tiny {

class PictureOutput {
 public:
  virtual ~PictureOutput() = default;
  /// Returns whether it wants more. `first_format` is that of the stream's first sequence header.
  virtual bool add(const tinydec::Picture& picture, const tinydec::VideoFormat& first_format) = 0;
  /// `intact`: the stream had no fault.
  virtual void finish(bool intact) = 0;
};

/// Feeds an output in the background, so that writing and hashing overlap with decoding.
class OutputThread {
 public:
  explicit OutputThread(std::unique_ptr<PictureOutput> output) : output_(std::move(output)) {}
  /// Completes the pictures that are waiting.
  ~OutputThread() { join(); }

  /// Blocks while the queue is full, which bounds memory. The samples are shared, not copied.
  void push(const tinydec::Picture& picture, const tinydec::VideoFormat& first_format);
  /// False once the output has failed or seen enough. Pictures are then dropped.
  [[nodiscard]] bool wants_more() const { return wants_more_; }
  /// Waits until all pictures are done, and throws what the output threw.
  void finish(bool intact);

 private:
  void run(const tinydec::VideoFormat& first_format);
  std::optional<tinydec::Picture> pop();
  void join();

  std::unique_ptr<PictureOutput> output_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<tinydec::Picture> queue_;
  bool closed_ = false;
  std::atomic<bool> wants_more_ = true;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace tiny
