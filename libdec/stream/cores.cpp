#include "libdec/stream/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdint>
#include <fstream>

namespace tiny {
namespace {

constexpr int kMostThreads = 64;

/// Version 2 of control groups has both numbers in one file, and version 1 in two. "max" and -1 mean no limit.
int quota_in(const std::string& folder) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? static_cast<int>((quota + period - 1) / period) : 0;
}

int usable_cores() {
  int cores = static_cast<int>(std::thread::hardware_concurrency());
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  const int quota = cpu_quota();
  return quota > 0 ? std::min(cores, quota) : cores;
}

}  // namespace

int cpu_quota(const std::string& root) {
  int least = 0;
  std::ifstream groups(root + "/proc/self/cgroup");
  // Each line is "number:controllers:path". The limit of every group above ours holds too.
  for (std::string number, controllers, path; getline(getline(getline(groups, number, ':'), controllers, ':'), path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    for (path = "/" + path; !path.empty(); path.resize(path.rfind('/'))) {
      const int quota = quota_in(root + "/sys/fs/cgroup/" + controllers + path);
      if (quota > 0 && (least == 0 || quota < least)) least = quota;
    }
  }
  return least;
}

int thread_count(int requested) { return std::clamp(requested > 0 ? requested : usable_cores(), 1, kMostThreads); }

void move_to_another_core([[maybe_unused]] std::thread& thread) {
#if defined(__linux__) && defined(__GLIBC__)
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(sched_getcpu(), &others);
  for (const cpu_set_t* cores : {&others, &allowed})
    pthread_setaffinity_np(thread.native_handle(), sizeof allowed, cores);
#endif
}

}  // namespace tiny
