#include "libenc/rate/lookahead_length.hpp"

namespace tiny {
namespace {

constexpr double kLookaheadBytes = 6e8;

/// An upper estimate of a `Frame`'s memory. Margins and whole blocks make it many times the samples of a thin picture.
double frame_bytes(Size size, int bytes_per_sample, double planes) {
  constexpr Size kMargins{192, 48};  // In samples, for both sides together.
  constexpr double kHugePageBytes = 2 << 20;
  const double bytes = planes * bytes_per_sample * (round_up(size.w, kMaxAreaSize) + kMargins.w) *
                       (round_up(size.h, kMaxAreaSize) + kMargins.h);
  // A large frame takes whole huge pages, and aligning them wastes half of one on average.
  return bytes < kHugePageBytes / 2 ? bytes : (std::ceil(bytes / kHugePageBytes) + 0.5) * kHugePageBytes;
}

/// The source picture, its pyramid and its analysis.
double waiting_picture_bytes(const tinydec::VideoFormat& format) {
  constexpr int kCoarsestLevel = 96;
  Size size{format.width, format.height};
  const double blocks = 1.0 * ceil_div(size.w, kAnalysisBlock) * ceil_div(size.h, kAnalysisBlock);
  const double planes = format.chroma_format == tinydec::ChromaFormat::Yuv444 ? 3 : 1.5;
  double bytes = blocks * (sizeof(BlockAnalysis) + 4 * sizeof(Visibility));
  bytes += frame_bytes(size, format.bytes_per_sample(), planes);
  while (std::max(size.w, size.h) > kCoarsestLevel) {
    size = {ceil_div(size.w, 2), ceil_div(size.h, 2)};
    bytes += frame_bytes(size, format.bytes_per_sample(), 1);
  }
  return bytes;
}

}  // namespace

EncoderSettings with_lookahead(EncoderSettings settings, const tinydec::VideoFormat& format, const Pass& pass) {
  const bool is_one_pass_abr = !settings.bitrates.empty() && !pass.is_first && !pass.is_second();
  const bool gains = is_one_pass_abr || settings.bufsize_kbit > 0;
  if (settings.lookahead || !gains || settings.gop != GopKind::RandomAccess) return settings;
  settings.lookahead = static_cast<int>(std::clamp<double>(kLookaheadBytes / waiting_picture_bytes(format),
                                                           settings.pictures_ahead(), kLongestLookahead));
  return settings;
}

}  // namespace tiny
