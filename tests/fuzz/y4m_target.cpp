// The video reader, on Y4M, raw video and foreign files.
#include <zlib.h>

#include "apps/common/failure.hpp"
#include "apps/common/video/video_reader.hpp"
#include "tests/apps/common/trickle.hpp"
#include "tests/fuzz/targets.hpp"

namespace tiny::fuzz {
namespace {

struct Reading {
  std::int64_t pictures = 0;
  std::string refusal;
  uLong checksum = 0;
  bool operator==(const Reading&) const = default;
};

void check_header_comes_back(const tinydec::VideoFormat& format) {
  const std::string line = y4m_header_line(format);
  MemorySource source(line);
  promise(y4m_header_line(VideoReader(source, {.lossless = true}).format()) == line,
          "a header that we write reads back the same");
}

bool take_picture(VideoReader& reader, uLong& checksum) {
  if (std::int64_t{reader.format().width} * reader.format().height > kMostPixels) return reader.skip();
  const std::optional<Frame> frame = reader.read();
  for (int p = 0; frame && p < frame->planes(); ++p) {
    for (int y = 0; y < frame->size(p).h; ++y)
      checksum = crc32(checksum, frame->plane(p).at(0, y).data, frame->size(p).w << frame->plane(p).wide);
  }
  return frame.has_value();
}

Reading read_video(ByteSource&& source, const VideoHints& hints, bool skip) {
  Reading outcome;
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
  // A raw file is checked against its format when it is read, but not when it is skipped. These formats fit any bytes.
  constexpr std::array kFormats{"yuv420p", "nv21", "uyvy422", "p010be", "yuva444p16le", "gray"};
  const VideoHints hints{.name = file.size() % 2 == 0 ? "video" : "video_5x3.yuv",
                         .length = file.size(),
                         .pixel_format = pixel_format_named(kFormats[file.size() / 2 % kFormats.size()]),
                         .depth = file.size() % 5 < 2 ? 10 : 8,
                         .chroma = static_cast<ChromaFormat>(file.size() % 7 % 3)};
  Reading whole = read_video(MemorySource(file), hints, false);
  promise(read_video(Trickle(as_text(file)), hints, false) == whole, "a slow pipe reads as a file does");
  whole.checksum = 0;
  if (whole.refusal.find("samples beyond") != std::string::npos) return;
  promise(read_video(MemorySource(file), hints, true) == whole, "skipping finds the pictures that reading does");
}

}  // namespace tiny::fuzz
