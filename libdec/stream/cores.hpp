// How many threads to use.
#pragma once

#include <string>

namespace tiny {

/// The cores' worth of time that Linux's control groups allow this process, rounded up; 0 if there is no limit.
/// Tests give another `root` than that of the file system.
int cpu_quota(const std::string& root = "");

/// `requested`, or for 0 the cores that this process may use: a container or `taskset` can leave it only a few.
int thread_count(int requested);

}  // namespace tiny
