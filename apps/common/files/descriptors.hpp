// Reading and writing with the system's calls, which may be interrupted, partial or non-blocking.
#pragma once

#include <sys/uio.h>

#include <cstdint>
#include <span>

namespace tiny {

/// If descriptor 0, 1 or 2 is closed, opens /dev/null on it in the wrong direction. Using it still fails, but no file
/// that is opened later can take its number and receive our messages.
void occupy_standard_descriptors();

/// Waits for at least one byte. Returns how many came: 0 at the end, or -1 with `errno` set.
ssize_t read_some(int descriptor, std::span<std::uint8_t> into);
/// Whether the descriptor becomes readable within a millisecond.
[[nodiscard]] bool is_readable_soon(int descriptor);
/// Makes a pipe hold more, so that its two ends wait for each other less often. Other files stay as they are.
void widen_pipe(int descriptor);

/// Blocks until everything is written, and modifies `pieces`. Returns false, with `errno` set, on failure.
bool write_all(int descriptor, std::span<iovec> pieces);
bool write_all(int descriptor, std::span<const std::uint8_t> bytes);

}  // namespace tiny
