#include "libenc/dsp/thread_pool.hpp"

#include <gtest/gtest.h>

#include <atomic>

namespace tiny {
namespace {

TEST(ThreadPool, RunsEachStepOnceWhenStepsHaveLoopsAndWaitForEarlierSteps) {
  for (const int threads : {1, 2, 7}) {
    ThreadPool pool(threads);
    std::array<std::array<std::atomic<int>, 20>, 20> runs{};
    pool.for_each(20, [&](int i) {
      pool.for_each(20, [&](int j) {
        if (j > 0) runs[i][j - 1].wait(0);
        ++runs[i][j];
        runs[i][j].notify_all();
      });
    });
    for (const auto& row : runs) EXPECT_EQ(std::count(row.begin(), row.end(), 1), 20);
  }
}

TEST(ThreadPool, PassesOnAnExceptionAndCanBeUsedAgain) {
  ThreadPool pool(3);
  EXPECT_THROW(pool.for_each(9, [](int i) { std::vector<int>(5).at(i)++; }), std::out_of_range);
  std::atomic<int> sum = 0;
  pool.for_each(5, [&](int i) { sum += i; });
  EXPECT_EQ(sum, 10);
}

}  // namespace
}  // namespace tiny
