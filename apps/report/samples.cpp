#include "apps/report/samples.hpp"

namespace tiny::report {
namespace {

/// `guess` is called with a plane, a column and a row.
void write_frame(Chunk& chunk, const Frame& frame, auto guess) {
  for (int plane = 0; plane < frame.planes(); ++plane) {
    const Size size = frame.size(plane);
    std::vector<std::uint8_t> row;
    for (int y = 0; y < size.h; ++y, row.clear()) {
      for (int x = 0; x < size.w; ++x) {
        const int difference = frame.plane(plane)(x, y) - guess(plane, x, y);
        row.push_back(difference & 255);
        if (frame.format().depth > 8) row.push_back(difference >> 8 & 255);
      }
      chunk.write(row);
    }
  }
}

auto reader_of(const Frame& frame) {
  return [&frame](int plane, int x, int y) { return x < 0 || y < 0 ? 0 : frame.plane(plane)(x, y); };
}

}  // namespace

void write_samples(Chunk& chunk, const PictureRecord& picture, const Frame& without_flow) {
  const StageFrames& stages = *picture.picture->stages;
  const auto output = reader_of(picture.picture->frame);
  const auto unfiltered = reader_of(stages.unfiltered);
  const auto prediction = reader_of(stages.prediction);
  write_frame(chunk, picture.picture->frame,
              [&](int p, int x, int y) { return output(p, x - 1, y) + output(p, x, y - 1) - output(p, x - 1, y - 1); });
  write_frame(chunk, stages.unfiltered, output);
  write_frame(chunk, stages.prediction, unfiltered);
  write_frame(chunk, without_flow, prediction);
  write_frame(chunk, stages.residual, [&](int p, int x, int y) {
    return mid_grey(without_flow.format().depth) + unfiltered(p, x, y) - prediction(p, x, y);
  });
}

}  // namespace tiny::report
