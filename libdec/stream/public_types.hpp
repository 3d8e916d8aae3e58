// Conversions between the decoder's own types and those of the public header.
#pragma once

#include "libdec/picture/frame.hpp"
#include "syntax/sequence_header.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

inline tinydec::VideoFormat format_of(const SequenceHeader& s) {
  return {s.size.w,
          s.size.h,
          {s.fps_numerator, s.fps_denominator},
          {s.aspect_width, s.aspect_height},
          s.full_range,
          static_cast<tinydec::ChromaSiting>(s.chroma_siting),
          s.colour_primaries,
          s.transfer_characteristics,
          s.matrix_coefficients,
          s.samples.depth,
          static_cast<tinydec::ChromaFormat>(s.samples.chroma)};
}

inline SampleFormat samples_of(const tinydec::VideoFormat& format) {
  return {format.bit_depth, static_cast<ChromaFormat>(format.chroma_format)};
}

/// A view of `frame`, valid for as long as that lives.
inline tinydec::Picture as_picture(const Frame& frame, const tinydec::VideoFormat& format) {
  tinydec::Picture picture;
  picture.width = frame.size().w;
  picture.height = frame.size().h;
  picture.format = format;
  for (int p = 0; p < frame.planes(); ++p) {
    picture.planes[p] = {frame.plane(p).data, frame.plane(p).stride, frame.size(p).w, frame.size(p).h};
  }
  return picture;
}

inline ConstPlaneView view_of(const tinydec::Picture& picture, int plane) {
  return {picture.planes[plane].data, static_cast<int>(picture.planes[plane].stride),
          picture.format.bytes_per_sample() - 1};
}

}  // namespace tiny
