#include "apps/common/files/input_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "apps/common/failure.hpp"
#include "apps/common/files/descriptors.hpp"

namespace tiny {

/// The bytes as the system delivers them.
class InputFile::Descriptor : public ByteSource {
 public:
  Descriptor(const std::string& path, std::string name)
      : name_(std::move(name)), descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY)) {
    struct stat status {};
    if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) fail();
    if (S_ISREG(status.st_mode) && status.st_size > 0) size_ = status.st_size - lseek(descriptor_, 0, SEEK_CUR);
    widen_pipe(descriptor_);
  }
  ~Descriptor() override { close(descriptor_); }

  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }
  [[nodiscard]] bool is_ready() const { return size_ || buffered() > 0 || is_readable_soon(descriptor_); }

 private:
  std::size_t produce(std::span<std::uint8_t> into) override {
    if (ended_) return 0;  // A terminal would wait for a second end of file.
    const ssize_t count = read_some(descriptor_, into);
    if (count < 0) fail();
    ended_ = count == 0;
    return count;
  }

  std::uint64_t jump(std::uint64_t count) override {
    if (!size_ || position() >= *size_) return 0;
    const std::uint64_t step = std::min(count, *size_ - position());
    if (lseek(descriptor_, static_cast<off_t>(step), SEEK_CUR) < 0) fail();
    return step;
  }

  [[noreturn]] void fail() const {
    throw Failure(ExitStatus::FileError, fmt::format("cannot read {}: {}", name_, std::strerror(errno)));
  }

  std::string name_;
  int descriptor_;
  std::optional<std::uint64_t> size_;
  bool ended_ = false;
};

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : path), file_(std::make_unique<Descriptor>(path, name_)) {
  if (starts_with_gzip(*file_)) gzip_.emplace(*file_, name_);
}

InputFile::~InputFile() = default;

std::optional<std::uint64_t> InputFile::size() const { return gzip_ ? std::nullopt : file_->size(); }

bool InputFile::has_more_at_hand() const {
  // A piece of gzip data may unpack to nothing yet.
  return buffered() > 0 || (gzip_ ? file_->size().has_value() : file_->is_ready());
}

std::optional<double> InputFile::fraction_read() const {
  const auto stored = file_->size();
  if (!stored || *stored == 0) return std::nullopt;
  return static_cast<double>(file_->position()) / static_cast<double>(*stored);
}

std::size_t InputFile::produce(std::span<std::uint8_t> into) {
  if (gzip_) return gzip_->read_some(into);
  const auto piece = file_->take_some(into.size());
  std::copy(piece.begin(), piece.end(), into.begin());
  return piece.size();
}

std::uint64_t InputFile::jump(std::uint64_t count) { return gzip_ ? 0 : file_->skip(count); }

}  // namespace tiny
