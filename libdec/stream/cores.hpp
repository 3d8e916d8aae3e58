// How many threads to use.
#pragma once

#include <string>
#include <thread>

namespace tiny {

/// The cores' worth of time that Linux's control groups allow this process, rounded up; 0 if there is no limit.
/// Tests give another `root` than that of the file system.
int cpu_quota(const std::string& root = "");

/// Returns `requested`, or for 0 the number of cores that this process may use, which a container can limit.
int thread_count(int requested);

/// Linux often starts a thread on its creator's core, and is slow to move it to an idle one. This moves it at once.
void move_to_another_core(std::thread& thread);

}  // namespace tiny
