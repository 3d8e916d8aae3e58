// The scheduler, driven without the decoder around it.
#include "libdec/stream/scheduler.hpp"

#include <gtest/gtest.h>

#include "apps/tinyasm/assembler.hpp"
#include "libdec/stream/picture_assembler.hpp"

namespace tiny {
namespace {

/// Picture 0 gets bluer by 10 in its last row of 16. Each later one copies the one before from 16 rows further down,
/// so it is right only if its rows have waited for rows below them.
struct Staircase {
  explicit Staircase(Scheduler& scheduler, const Kernels& kernels) {
    std::string text =
        "sequence width=16 height=128 log2_ctu_size=4 picture qp=22 slice coding_unit(0,112) transform_block[1] "
        "level[0,0]=10 ";
    for (int i = 0; i < 7; ++i) {
      text += "picture slice coding_unit(0,0) mvd_y=64 ";
      for (int y = 16; y < 128; y += 16) text += "coding_unit(0," + std::to_string(y) + ") skip_flag=1 ";
    }
    PictureAssembler assembler({}, kernels, nullptr);
    assembler.append(assemble(text));
    assembler.end_input();
    while (std::optional<Task> task = assembler.next()) {
      if (!task->picture) continue;
      jobs.emplace_back(3).start(std::move(*task->picture), nullptr);
      scheduler.add(jobs.back());
    }
  }
  std::deque<PictureJob> jobs;
};

TEST(Scheduler, ARowWaitsForTheRowsThatItReads) {
  const Kernels kernels = kernels_for("auto");
  for (int round = 0; round < 40; ++round) {
    Scheduler scheduler(1 + round % 8);
    const Staircase stairs(scheduler, kernels);
    ASSERT_EQ(stairs.jobs.size(), 8U);
    for (int i = 0; i < 8; ++i) {
      scheduler.finish_oldest();
      const ConstPlaneView cb = stairs.jobs[i].coded.output->frame.plane(1);
      for (int y = 0; y < 128; y += 16) EXPECT_EQ(cb(3, y / 2 + 5), y >= 112 - 16 * i ? 138 : 128) << i << ", " << y;
    }
    scheduler.stop();
  }
}

TEST(Scheduler, PassesOnWhatARowThrows) {
  Kernels kernels = kernels_for("auto");
  kernels.add_inverse_transform = [](const CoefficientBlock&, PlaneView) { throw std::bad_alloc(); };
  Scheduler scheduler(4);
  const Staircase stairs(scheduler, kernels);
  EXPECT_THROW(scheduler.finish_oldest(), std::bad_alloc);
  scheduler.stop();
}

}  // namespace
}  // namespace tiny
