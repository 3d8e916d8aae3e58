#include "apps/common/files/descriptors.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>

namespace tiny {
namespace {

/// After a failed call: whether to make it again. A parent may have left a shared descriptor non-blocking.
bool should_retry(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd wanted{descriptor, event, 0};
  return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

}  // namespace

void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

ssize_t read_some(int descriptor, std::span<std::uint8_t> into) {
  ssize_t count = 0;
  while ((count = read(descriptor, into.data(), into.size())) < 0 && should_retry(descriptor, POLLIN)) continue;
  return count;
}

bool is_readable_soon(int descriptor) {
  pollfd wanted{descriptor, POLLIN, 0};
  return poll(&wanted, 1, 1) > 0;
}

void widen_pipe([[maybe_unused]] int descriptor) {
#ifdef F_SETPIPE_SZ
  fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);
#endif
}

bool write_all(int descriptor, std::span<iovec> pieces) {
  while (!pieces.empty()) {
    const ssize_t result = writev(descriptor, pieces.data(), std::min<int>(pieces.size(), IOV_MAX));
    if (result < 0 && should_retry(descriptor, POLLOUT)) continue;
    if (result < 0) return false;
    std::size_t written = result;
    for (; !pieces.empty() && written >= pieces.front().iov_len; pieces = pieces.subspan(1))
      written -= pieces.front().iov_len;
    if (written == 0) continue;
    pieces.front() = {static_cast<std::uint8_t*>(pieces.front().iov_base) + written, pieces.front().iov_len - written};
  }
  return true;
}

bool write_all(int descriptor, std::span<const std::uint8_t> bytes) {
  iovec piece{const_cast<std::uint8_t*>(bytes.data()), bytes.size()};
  return bytes.empty() || write_all(descriptor, std::span(&piece, 1));
}

}  // namespace tiny
