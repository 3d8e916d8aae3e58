// Spreads the row stages of several pictures over threads. A stage is handed out only when all that it reads is ready,
// so no thread ever waits inside one, and the output cannot depend on which thread ran what.
#pragma once

#include <condition_variable>
#include <exception>
#include <list>
#include <mutex>
#include <thread>

#include "libdec/stream/picture_job.hpp"

namespace tiny {

class Scheduler {
 public:
  /// The thread that calls `finish_oldest` counts as one of `threads`.
  explicit Scheduler(int threads) : threads_(threads) {}
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler() { stop(); }

  /// Jobs must come in decoding order, and live until they are finished or the scheduler is stopped.
  void add(PictureJob& job);
  /// Works on rows until the oldest job is done, and forgets it. Throws what a row has thrown, such as std::bad_alloc.
  void finish_oldest();
  /// Drops all work.
  void stop();

 private:
  struct Progress {
    PictureJob* job = nullptr;
    std::vector<RowStage> due;  ///< For each row, the stage that it is in or waits for.
    std::array<int, static_cast<int>(RowStage::Done)> next_row{};  ///< For each stage, the first row not handed out.
    int threads = 0;
  };

  static bool can_start(const Progress& p, RowStage stage);
  static std::optional<RowStage> next_stage(const Progress& p);
  /// Does one stage of one row, or if none is ready waits until another thread has finished one.
  void work(std::unique_lock<std::mutex>& lock);

  int threads_;
  std::mutex mutex_;
  std::condition_variable condition_;
  std::list<Progress> jobs_;
  std::exception_ptr failure_;
  bool stopping_ = false;
  std::vector<std::thread> workers_;
};

}  // namespace tiny
