#include "apps/common/files/stream_input.hpp"

#include <fmt/core.h>

#include "apps/common/failure.hpp"
#include "apps/common/files/file_type.hpp"

namespace tiny {
namespace {

std::string_view advice(FileKind kind) {
  switch (kind) {
    case FileKind::Y4m: return "; tinyenc encodes that";
    case FileKind::Media: return "; ffmpeg decodes that";
    case FileKind::Text: return "; if it is assembler source, tinyasm turns it into a stream";
    default: return "";
  }
}

}  // namespace

StreamInput::StreamInput(const std::string& path) : file_(path) {
  if (file_.peek(1).empty())
    throw Failure(ExitStatus::BadInput, fmt::format("{}: byte 0: not a Tiny stream: the file is empty", file_.name()));
}

std::span<const std::uint8_t> StreamInput::next_piece() {
  const auto piece = file_.take_some();
  start_.insert(start_.end(), piece.begin(), piece.begin() + std::min(piece.size(), kSniffSize - start_.size()));
  return piece;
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
  }
  return fmt::format("{}: {}", file_.name(), error.text());
}

}  // namespace tiny
