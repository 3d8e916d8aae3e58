#include "apps/common/files/gzip.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include "apps/common/failure.hpp"

namespace tiny {
namespace {

constexpr int kGzipWindow = MAX_WBITS + 16;  // The 16 asks zlib for a gzip wrapper.
constexpr int kMemoryLevel = 8;
constexpr std::size_t kPackedPieceSize = std::size_t{256} << 10;

}  // namespace

bool starts_with_gzip(ByteSource& source) {
  // Raw video can start with anything, so the method and the reserved flags count as well as the signature.
  const auto start = source.peek(4);
  return start.size() == 4 && start[0] == 0x1f && start[1] == 0x8b && start[2] == Z_DEFLATED && start[3] < 32;
}

GzipReader::GzipReader(ByteSource& packed, std::string name)
    : packed_(packed), name_(std::move(name)), stream_(std::make_unique<z_stream>()) {
  if (inflateInit2(stream_.get(), kGzipWindow) != Z_OK) throw std::bad_alloc();
}

GzipReader::~GzipReader() { inflateEnd(stream_.get()); }

/// Gives zlib input if it has none. False at the end of the file.
bool GzipReader::feed() {
  for (;;) {
    // Like gzip itself, pass over zeros that pad a member.
    for (; between_members_ && stream_->avail_in > 0 && *stream_->next_in == 0; --stream_->avail_in) ++stream_->next_in;
    if (stream_->avail_in > 0) return true;
    const auto piece = packed_.take_some();
    if (piece.empty()) return false;
    stream_->next_in = piece.data();
    stream_->avail_in = piece.size();
  }
}

std::size_t GzipReader::read_some(std::span<std::uint8_t> into) {
  stream_->next_out = into.data();
  stream_->avail_out = into.size();
  while (stream_->avail_out == into.size()) {
    if (!fault_.empty()) {
      throw Failure(ExitStatus::BadInput, fmt::format("{}: the gzip data is {} at byte {}", name_, fault_,
                                                      packed_.position() - stream_->avail_in));
    }
    const bool draining = output_waits_;
    if (!draining && !feed() && between_members_) break;
    const int result = inflate(stream_.get(), Z_NO_FLUSH);
    output_waits_ = result == Z_OK && stream_->avail_out == 0;
    if (draining && result == Z_BUF_ERROR) continue;
    between_members_ = result == Z_STREAM_END;
    if (result == Z_STREAM_END) inflateReset(stream_.get());  // Files joined with cat have further members.
    if (result == Z_MEM_ERROR) throw std::bad_alloc();
    if (result < 0) fault_ = result == Z_BUF_ERROR ? "cut short" : "damaged";
  }
  return into.size() - stream_->avail_out;
}

GzipWriter::GzipWriter(Sink sink)
    : sink_(std::move(sink)), stream_(std::make_unique<z_stream>()), packed_(kPackedPieceSize) {
  // Video gains little from the slower levels.
  if (deflateInit2(stream_.get(), Z_BEST_SPEED, Z_DEFLATED, kGzipWindow, kMemoryLevel, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
}

GzipWriter::~GzipWriter() { deflateEnd(stream_.get()); }

void GzipWriter::write(std::span<const std::uint8_t> bytes) { compress(bytes, Z_NO_FLUSH); }

void GzipWriter::finish() { compress({}, Z_FINISH); }

std::array<std::uint8_t, 10> GzipWriter::flush() {
  compress({}, Z_SYNC_FLUSH);
  // An empty last block (RFC 1951), then the CRC-32 and the length (RFC 1952).
  std::array<std::uint8_t, 10> ending{3, 0};
  for (int i = 0; i < 4; ++i) {
    ending[2 + i] = stream_->adler >> 8 * i & 0xFF;
    ending[6 + i] = stream_->total_in >> 8 * i & 0xFF;
  }
  return ending;
}

void GzipWriter::compress(std::span<const std::uint8_t> bytes, int mode) {
  stream_->next_in = bytes.data();
  stream_->avail_in = bytes.size();
  do {
    stream_->next_out = packed_.data();
    stream_->avail_out = packed_.size();
    deflate(stream_.get(), mode);
    sink_(std::span(packed_).first(packed_.size() - stream_->avail_out));
  } while (stream_->avail_out == 0);
}

}  // namespace tiny
