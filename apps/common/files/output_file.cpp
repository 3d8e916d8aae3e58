#include "apps/common/files/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "apps/common/failure.hpp"
#include "apps/common/files/descriptors.hpp"
#include "apps/common/parse.hpp"

namespace tiny {
namespace {

constexpr std::size_t kBufferSize = std::size_t{256} << 10;
constexpr int kShortestDirectRow = 512;  ///< The system copies shorter rows more slowly than we can pack them.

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
  } else {
    check(access((existing ? path : folder_of(path)).c_str(), W_OK) == 0);
  }
  if (content == Content::Binary && is_terminal()) {
    throw Failure(ExitStatus::Usage,
                  "will not write binary data to a terminal; name a file with -o, or redirect or pipe the output");
  }
  if (lower_case(path).ends_with(".gz")) gzip_.emplace([this](auto packed) { write_through(packed); });
}

OutputFile::OutputFile(StandardError /*tag*/) : path_("standard error"), descriptor_(dup(STDERR_FILENO)) {}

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
  open();
  check(abandoned_ || write_all(descriptor_, rows));
}

void OutputFile::flush() {
  if (buffer_.empty()) return;
  const Uninterrupted guard = in_one_piece();
  if (gzip_) {
    gzip_->write(buffer_);
    // Write a gzip trailer without advancing, so that the file is valid until the next piece overwrites it.
    const auto ending = gzip_->flush();
    if (regular_) check(pwrite(descriptor_, ending.data(), ending.size(), lseek(descriptor_, 0, SEEK_CUR)) >= 0);
  } else {
    write_through(buffer_);
  }
  buffer_.clear();
}

void OutputFile::close() {
  if (finished_) return;
  const Uninterrupted guard = in_one_piece();
  flush();
  if (gzip_) gzip_->finish();
  finished_ = true;
  check(::close(std::exchange(descriptor_, -1)) == 0);
}

Uninterrupted OutputFile::in_one_piece() {
  // Signals are deferred only for a regular file, because a pipe may block for ever.
  const Uninterrupted while_created(descriptor_ < 0 && !look_up(path_, STDOUT_FILENO));
  open();
  return Uninterrupted(regular_);
}

void OutputFile::open() {
  if (descriptor_ >= 0) return;
  descriptor_ = path_ == "-" ? dup(STDOUT_FILENO) : ::open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  check(descriptor_ >= 0);
  const auto status = look_up("-", descriptor_);
  regular_ = status && S_ISREG(status->st_mode);
  widen_pipe(descriptor_);
}

void OutputFile::write_through(std::span<const std::uint8_t> bytes) {
  open();
  check(abandoned_ || write_all(descriptor_, bytes));
}

void OutputFile::check(bool succeeded) {
  if (succeeded) return;
  abandoned_ = errno == EPIPE;
  if (abandoned_) return;
  finished_ = true;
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
