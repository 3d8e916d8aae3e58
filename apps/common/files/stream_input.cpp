#include "apps/common/files/stream_input.hpp"

#include <fmt/core.h>

#include "apps/common/failure.hpp"
#include "apps/common/files/file_type.hpp"
#include "apps/common/log.hpp"

namespace tiny {
namespace {

constexpr std::int64_t kFaultsShown = 20;

std::string_view advice(FileKind kind) {
  switch (kind) {
    case FileKind::Y4m: return "; tinyenc encodes that";
    case FileKind::Media: return "; ffmpeg decodes that";
    case FileKind::Text: return "; if it is assembler source, tinyasm turns it into a stream";
    default: return "";
  }
}

}  // namespace

void EarliestFault::offer(std::uint64_t offset, std::string line) {
  if (offset > offset_) return;
  offset_ = offset;
  line_ = std::move(line);
}

void EarliestFault::log() const {
  if (!line_.empty()) log::write(log::Level::Error, line_);
}

StreamInput::StreamInput(const std::string& path, EarliestFault* earliest) : file_(path), earliest_(earliest) {
  if (file_.peek(1).empty())
    throw Failure(ExitStatus::BadInput, fmt::format("{}: byte 0: not a Tiny stream: the file is empty", file_.name()));
}

std::span<const std::uint8_t> StreamInput::next_piece() {
  const auto piece = file_.take_some();
  start_.insert(start_.end(), piece.begin(), piece.begin() + std::min(piece.size(), kSniffSize - start_.size()));
  return piece;
}

void StreamInput::report(const tinydec::Error& error) {
  ++faults_;
  if (earliest_ != nullptr) return earliest_->offer(error.offset, describe(error));
  log::write(faults_ <= kFaultsShown ? log::Level::Error : log::Level::Detail, describe(error));
}

void StreamInput::sum_up(std::int64_t pictures, std::int64_t first) const {
  if (faults_ > kFaultsShown && !log::shows(log::Level::Detail)) {
    log::error("{} more errors; -v shows them", faults_ - kFaultsShown);
  }
  if (faults_ == 0 && first > 0 && pictures <= first) {
    log::notice("--skip {} leaves nothing of the stream's {} pictures", first, pictures);
  }
}

std::string StreamInput::describe(const tinydec::Error& error) {
  if (error.offset == 0) {
    std::vector<std::uint8_t> start = start_;
    const auto more = file_.peek(kSniffSize - start.size());
    start.insert(start.end(), more.begin(), more.end());
    const FileType type = sniff(start);
    if (type.kind != FileKind::Unknown && type.kind != FileKind::TinyStream) {
      return fmt::format("{}: byte 0: not a Tiny stream: it looks like {}{}", file_.name(), type.description,
                         advice(type.kind));
    }
    if (error.element == "sync_word" || error.element == "unit_type") {
      return fmt::format("{}: {}; if the stream has lost its start, tinydec --conceal decodes the rest", file_.name(),
                         error.text());
    }
  }
  return fmt::format("{}: {}", file_.name(), error.text());
}

}  // namespace tiny
