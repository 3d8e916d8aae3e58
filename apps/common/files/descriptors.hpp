// Reading and writing with the system's calls, which may be interrupted, partial or non-blocking.
#pragma once

#include <sys/uio.h>

#include <cstdint>
#include <span>

namespace tiny {

/// Opens /dev/null the wrong way round for each of descriptors 0, 1 and 2 that is closed. Using it still fails, but no
/// file that is opened later can take its number, and get our messages.
void occupy_standard_descriptors();

/// Waits for at least one byte. Returns how many came: 0 at the end, or -1 with `errno` set.
ssize_t read_some(int descriptor, std::span<std::uint8_t> into);
/// A writer that has more gets a millisecond to show it.
[[nodiscard]] bool is_readable_soon(int descriptor);
/// Makes a pipe hold more, so that its two ends wait for each other less often. Other files stay as they are.
void widen_pipe(int descriptor);

/// Waits until all is written, and uses up `pieces`. False with `errno` set.
bool write_all(int descriptor, std::span<iovec> pieces);
bool write_all(int descriptor, std::span<const std::uint8_t> bytes);

}  // namespace tiny
