#include "apps/common/files/stream_input.hpp"

#include <fmt/format.h>

#include "apps/common/files/file_type.hpp"
#include "apps/common/log.hpp"
#include "syntax/unit_syntax.hpp"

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

StreamInput::StreamInput(const std::string& path, EarliestFault* earliest, bool goes_on)
    : file_(path), earliest_(earliest), goes_on_(goes_on), unwrapper_(goes_on) {
  if (file_.peek(1).empty())
    throw Failure(ExitStatus::BadInput, fmt::format("{}: byte 0: not a Tiny stream: the file is empty", file_.name()));
}

std::span<const std::uint8_t> StreamInput::next_piece() {
  std::span<const std::uint8_t> piece;
  while (piece.empty() && !ended_ && !unwrapper_.stopped()) {
    piece = file_.take_some();
    ended_ = piece.empty();
    piece = unwrapper_.unwrap(piece);
  }
  ts::Demultiplexer& transport = unwrapper_.demultiplexer;
  // A fault that ends the stream waits until the bytes before it have been taken.
  for (; !transport.faults.empty() && (goes_on_ || piece.empty()); transport.faults.pop_front()) {
    if (transport.has_given_up())
      throw Failure(ExitStatus::BadInput, fmt::format("{}: {}", file_.name(), transport.faults[0].message));
    if (!goes_on_)
      throw Failure(ExitStatus::BadInput, describe(transport.faults[0]) + "; tinydec --conceal decodes the rest");
    report(transport.faults[0]);
  }
  if (start_.empty() && !piece.empty() && transport.pictures_missed() > 0)
    log::notice("{}: joined midway: {} pictures come before the first that can be decoded", file_.name(),
                transport.pictures_missed());
  start_.insert(start_.end(), piece.begin(), piece.begin() + std::min(piece.size(), kSniffSize - start_.size()));
  return piece;
}

// Not `piece = next_piece()` in a `try`: g++ 12 drops the value that `piece` had before, even if the call throws.
std::span<const std::uint8_t> StreamInput::next_piece_or_end() try {
  return next_piece();
} catch (const Failure& failure) {
  read_failure_ = failure;
  return {};
}

void StreamInput::for_each_unit(const std::function<bool(const NalUnit&, std::span<const std::uint8_t>)>& take) try {
  const UnitLimits limits = unit_limits({8192, 4352});
  for (NalUnitSplitter splitter;;) {
    if (const std::optional<NalUnit> unit = splitter.next(limits)) {
      if (!take(*unit, unit->bytes())) return;
    } else if (splitter.ended()) {
      return;
    } else {
      const auto piece = next_piece();
      piece.empty() ? splitter.end_input() : splitter.append(piece);
    }
  }
} catch (const StreamError& error) {
  throw Failure(ExitStatus::BadInput, describe({error.what(), error.offset, -1, error.element}));
}

void StreamInput::report(const tinydec::Error& error) {
  ++faults_;
  if (earliest_ != nullptr) return earliest_->offer(error.offset, describe(error));
  log::write(faults_ <= kFaultsShown ? log::Level::Error : log::Level::Detail, describe(error));
}

void StreamInput::sum_up(std::int64_t pictures, std::int64_t first) const {
  if (faults_ > kFaultsShown && !log::shows(log::Level::Detail))
    log::error("{} more errors; -v shows them", faults_ - kFaultsShown);
  if (faults_ == 0 && !read_failure_ && first > 0 && pictures <= first)
    log::notice("--skip {} leaves nothing of the stream's {} pictures", first, pictures);
}

std::string StreamInput::describe(const tinydec::Error& error) {
  if (error.offset == 0) {
    std::vector<std::uint8_t> start = start_;
    const auto more = file_.peek(unwrapper_.is_transport_stream() ? 0 : kSniffSize - start.size());
    start.insert(start.end(), more.begin(), more.end());
    const FileType type = sniff(start);
    if (type.kind != FileKind::Unknown && type.kind != FileKind::TinyStream) {
      return fmt::format("{}: byte 0: not a Tiny stream: it looks like {}{}", file_.name(), type.description,
                         advice(type.kind));
    }
  }
  if (error.element == "unit_type" || (error.offset == 0 && error.element == "sync_word")) {
    return fmt::format("{}: {}; if the stream has lost its start, tinydec --conceal decodes the rest", file_.name(),
                       error.text());
  }
  return fmt::format("{}: {}", file_.name(), error.text());
}

}  // namespace tiny
