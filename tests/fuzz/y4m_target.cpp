// The video reader, on Y4M, raw video and foreign files.
#include <zlib.h>

#include "apps/common/failure.hpp"
#include "apps/common/video/video_reader.hpp"
#include "tests/apps/common/trickle.hpp"
#include "tests/fuzz/targets.hpp"

namespace tiny::fuzz {
namespace {

struct Outcome {
  std::int64_t pictures = 0;
  std::string refusal;
  uLong checksum = 0;
  bool operator==(const Outcome&) const = default;
};

void check_header_comes_back(const tinydec::VideoFormat& format) {
  const std::string line = y4m_header_line(format);
  MemorySource source(line);
  promise(y4m_header_line(VideoReader(source).format()) == line, "a header that we write reads back the same");
}

bool take_picture(VideoReader& reader, uLong& checksum) {
  if (std::int64_t{reader.format().width} * reader.format().height > kMostPixels) return reader.skip();
  const std::optional<Frame> frame = reader.read();
  for (int p = 0; frame && p < kPlanes; ++p) {
    for (int y = 0; y < frame->size(p).h; ++y) checksum = crc32(checksum, frame->plane(p).row(y), frame->size(p).w);
  }
  return frame.has_value();
}

Outcome read_video(ByteSource&& source, const VideoHints& hints, bool skip) {
  Outcome outcome;
  try {
    VideoReader reader(source, hints);
    if (skip) check_header_comes_back(reader.format());
    while (skip ? reader.skip() : take_picture(reader, outcome.checksum)) ++outcome.pictures;
  } catch (const Failure& failure) {
    outcome.refusal = failure.what();
  }
  return outcome;
}

}  // namespace

void y4m(Input file) {
  const VideoHints hints{.name = file.size() % 2 == 0 ? "video" : "video_5x3.yuv", .length = file.size()};
  Outcome whole = read_video(MemorySource(file), hints, false);
  promise(read_video(Trickle(as_text(file)), hints, false) == whole, "a slow pipe reads as a file does");
  whole.checksum = 0;
  promise(read_video(MemorySource(file), hints, true) == whole, "skipping finds the pictures that reading does");
}

}  // namespace tiny::fuzz
