// How many threads to use.
#pragma once

#include <string>
#include <thread>

namespace tiny {

/// The cores' worth of time that Linux's control groups allow this process, rounded up; 0 if there is no limit.
/// Tests give another `root` than that of the file system.
int cpu_quota(const std::string& root = "");

/// `requested`, or for 0 the cores that this process may use: a container or `taskset` can leave it only a few.
int thread_count(int requested);

/// Linux often starts a thread on its creator's core, and takes longer than a picture to notice that another is idle.
void move_to_another_core(std::thread& thread);

}  // namespace tiny
