// The manual's example as release 1.0 had it, and a use of each name in that header. This file never changes.
#include <cstdio>
#include <tinydec/decoder.hpp>

void write_ready_pictures(tinydec::Decoder& decoder) {
  while (const auto picture = decoder.receive()) {
    for (const tinydec::Plane& plane : picture->planes) {
      for (int y = 0; y < plane.height; ++y) std::fwrite(plane.data + y * plane.stride, 1, plane.width, stdout);
    }
  }
}

int main() {
  tinydec::Decoder decoder;
  std::uint8_t piece[4096];
  while (!decoder.stopped()) {
    const std::size_t size = std::fread(piece, 1, sizeof piece, stdin);
    if (size == 0) break;
    decoder.send({piece, size});
    write_ready_pictures(decoder);
  }
  decoder.flush();  // Pictures that wait for their turn in display order come out now.
  write_ready_pictures(decoder);

  if (const auto error = decoder.take_error()) {
    std::fprintf(stderr, "%s\n", error->text().c_str());
    return 1;
  }
  return 0;
}

bool uses_every_name(const tinydec::Picture& picture, const tinydec::Error& error) {
  const tinydec::Settings settings{1, tinydec::cpu_targets().back(), true, true, 99, tinydec::Stage::Unfiltered};
  const tinydec::VideoFormat format{16, 8, {25, 1}, {1, 1}, true, tinydec::ChromaSiting::TopLeft, 1, 1, 1};
  const auto [data, stride, width, height] = picture.planes[2];
  const std::uint8_t* sample = data + stride * (height - 1) + width - 1;
  return tinydec::Decoder(settings).stopped() || tinydec::kFormatVersion < 1 || picture.number < *sample ||
         picture.width * picture.height <
             format.frame_rate.numerator * 1.0 / picture.format.sample_aspect.denominator ||
         picture.concealed || !picture.storage || error.message == error.element || error.offset > 0 ||
         error.picture > 0;
}
