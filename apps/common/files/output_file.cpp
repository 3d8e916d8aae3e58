#include "apps/common/files/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstring>
#include <utility>

#include "apps/common/failure.hpp"
#include "apps/common/parse.hpp"

namespace tiny {
namespace {

constexpr std::size_t kBufferSize = std::size_t{256} << 10;
[[maybe_unused]] constexpr int kPipeSize = 1 << 20;
/// The system copies shorter rows more slowly than we can pack them.
constexpr int kShortestDirectRow = 512;

/// What a path leads to, if it exists; "-" leads to the descriptor `standard`.
std::optional<struct stat> look_up(const std::string& path, int standard) {
  struct stat status {};
  if ((path == "-" ? fstat(standard, &status) : stat(path.c_str(), &status)) != 0) return std::nullopt;
  return status;
}

bool same_file(const std::optional<struct stat>& a, const std::optional<struct stat>& b) {
  return a && b && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

std::string file_name_of(const std::string& path) { return path.substr(path.rfind('/') + 1); }
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1) + "."; }

}  // namespace

OutputFile::OutputFile(const std::string& path, Content content, const std::vector<std::string>& inputs) : path_(path) {
  const auto existing = look_up(path, STDOUT_FILENO);
  for (const std::string& input : inputs) {
    if (existing && S_ISREG(existing->st_mode) && same_file(existing, look_up(input, STDIN_FILENO)))
      throw Failure(ExitStatus::Usage, fmt::format("the output {} is the same file as the input {}", path, input));
  }
  // Opening harms no device, and is the only way to tell a terminal. It fails for a folder, with the right reason.
  if (path == "-" || (existing && (S_ISCHR(existing->st_mode) || S_ISDIR(existing->st_mode)))) {
    open();
  } else if (existing ? access(path.c_str(), W_OK) != 0 : access(folder_of(path).c_str(), W_OK) != 0) {
    fail();
  }
  if (content == Content::Binary && is_terminal()) {
    throw Failure(ExitStatus::Usage,
                  "will not write binary data to a terminal; name a file with -o, or redirect or pipe the output");
  }
  if (lower_case(path).ends_with(".gz")) gzip_.emplace([this](auto packed) { write_through(packed); });
}

OutputFile::~OutputFile() {
  try {
    if (descriptor_ >= 0 || !buffer_.empty()) close();
  } catch (const std::exception&) {
    // The exception that brought us here is the one to report.
  }
  if (descriptor_ >= 0) ::close(descriptor_);
}

bool OutputFile::is_terminal() const { return descriptor_ >= 0 && isatty(descriptor_); }

void OutputFile::write(std::span<const std::uint8_t> bytes) {
  if (buffer_.size() + bytes.size() > kBufferSize) flush();
  buffer_.insert(buffer_.end(), bytes.begin(), bytes.end());
}

void OutputFile::write(const tinydec::Plane& plane) {
  const std::size_t width = plane.width;
  if (gzip_ || plane.width < kShortestDirectRow) {
    for (int y = 0; y < plane.height; ++y) write(std::span(plane.data + y * plane.stride, width));
    return;
  }
  flush();
  std::vector<iovec> rows(plane.height);
  for (int y = 0; y < plane.height; ++y) rows[y] = {const_cast<std::uint8_t*>(plane.data + y * plane.stride), width};
  write_through(rows);
}

void OutputFile::flush() {
  if (buffer_.empty()) return;
  if (gzip_) {
    gzip_->write(buffer_);
  } else {
    write_through(buffer_);
  }
  buffer_.clear();
}

void OutputFile::close() {
  if (finished_) return;
  open();
  flush();
  if (gzip_) gzip_->finish();
  finished_ = true;
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void OutputFile::open() {
  if (descriptor_ >= 0) return;
  descriptor_ = path_ == "-" ? dup(STDOUT_FILENO) : ::open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  if (descriptor_ < 0) fail();
#ifdef F_SETPIPE_SZ
  fcntl(descriptor_, F_SETPIPE_SZ, kPipeSize);  // Fewer switches to the reader. It fails harmlessly on a file.
#endif
}

void OutputFile::write_through(std::span<const std::uint8_t> bytes) {
  iovec piece{const_cast<std::uint8_t*>(bytes.data()), bytes.size()};
  if (!bytes.empty()) write_through(std::span(&piece, 1));
}

void OutputFile::write_through(std::span<iovec> pieces) {
  open();
  while (!pieces.empty()) {
    const ssize_t result = writev(descriptor_, pieces.data(), std::min<int>(pieces.size(), IOV_MAX));
    if (result < 0 && errno == EINTR) continue;
    if (result < 0) fail();
    std::size_t written = result;
    for (; !pieces.empty() && written >= pieces.front().iov_len; pieces = pieces.subspan(1))
      written -= pieces.front().iov_len;
    if (written == 0) continue;
    pieces.front() = {static_cast<std::uint8_t*>(pieces.front().iov_base) + written, pieces.front().iov_len - written};
  }
}

void OutputFile::fail() {
  finished_ = true;
  if (errno == EPIPE) throw ClosedPipe();
  throw Failure(ExitStatus::FileError,
                fmt::format("cannot write {}: {}", path_ == "-" ? "standard output" : path_, std::strerror(errno)));
}

bool same_output(const std::string& first, const std::string& second) {
  const auto a = look_up(first, STDOUT_FILENO);
  const auto b = look_up(second, STDOUT_FILENO);
  if (a || b) return same_file(a, b) && !S_ISCHR(a->st_mode);
  return file_name_of(first) == file_name_of(second) &&
         same_file(look_up(folder_of(first), -1), look_up(folder_of(second), -1));
}

void print(std::string_view text) {
  OutputFile out("-", Content::Text);
  out.write(text);
  out.close();
}

}  // namespace tiny
