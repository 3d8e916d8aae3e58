// The encoder's settings (preset, GOP structure, QP or bit rate, VBV, slices, resizing), and its output callbacks.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libdec/picture/frame.hpp"
#include "syntax/picture_header.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

inline constexpr int kLongestLookahead = 250;

enum class Preset { Fast, Medium, Slow };
enum class GopKind { RandomAccess, LowDelay, LowDelayB, Intra };
enum class Tune { Psnr, Ssim };

/// From this picture on, in display order, pictures are coded at this size.
struct Resize {
  std::int64_t picture = 0;
  Size size;
  WindowOffsets window{};
};

/// The average bit rate from this picture on.
struct Bitrate {
  std::int64_t picture = 0;
  double kbps = 0;
};

/// A header element held at one value, both spelt as in the specification.
struct Pin {
  std::string name;
  std::string value;
};

struct EncoderSettings {
  /// Version 2 turns on all of its tools that save bits. The default is 1, unless the format or a setting needs 2.
  std::optional<int> format_version{};
  int qp = 32;
  bool lossless = false;
  Preset preset = Preset::Medium;
  GopKind gop = GopKind::RandomAccess;
  int keyint = 64;           ///< The longest distance between key (IDR) pictures; 0 means that only the first is one.
  int threads = 0;           ///< 0 means one for each core. The stream does not depend on it.
  std::string cpu = "auto";  ///< The SIMD target. The stream does not depend on it.
  Size slices{1, 1};         ///< Columns and rows of slices, reduced if the picture is too small.
  std::size_t slice_max_bytes = 0;  ///< The limit on a slice's NAL unit, or 0. Slices are then runs of CTUs.
  int intra_refresh = 0;            ///< The intra refresh cycle in pictures, or 0. Needs a low-delay GOP.
  double expected_loss = 0;         ///< The probability that a slice is lost.
  Tune tune = Tune::Psnr;
  bool fast_decode = false;         ///< Spends more bits to save decoding time.
  std::optional<int> lookahead{};   ///< In pictures. `pictures_ahead` has the default.
  std::vector<Bitrate> bitrates{};  ///< In order, from picture 0. If there are any, `qp` is ignored.
  double maxrate_kbps = 0;          ///< The VBV's rate and size, or both 0.
  double bufsize_kbit = 0;
  std::vector<std::int64_t> keys{};  ///< Forced key pictures, in rising order.
  std::vector<Resize> resizes{};
  bool resizes_itself = false;
  /// Lowers the QP of a downscaled picture, so that lambda stays the same when measured at the input's size.
  bool keeps_lambda = false;
  std::int64_t first_picture = 0;  ///< The number that the lists above give to the first picture that is pushed.
  std::vector<Pin> pins{};
  /// If set, each picture carries the MD5 that this gives. It is called on any thread.
  std::function<std::array<std::uint8_t, 16>(const Frame&)> hash{};

  [[nodiscard]] bool is_low_delay() const { return gop == GopKind::LowDelay || gop == GopKind::LowDelayB; }
  [[nodiscard]] int pictures_ahead() const {
    return lookahead.value_or(is_low_delay() ? 0 : gop == GopKind::Intra ? 3 : 32);
  }
  /// Zero latency: each picture is written before the next one is pushed.
  [[nodiscard]] bool is_live() const { return is_low_delay() && pictures_ahead() == 0; }
  /// The stream should recover from a loss without a key picture.
  [[nodiscard]] bool heals() const { return intra_refresh > 0 || expected_loss > 0; }
  [[nodiscard]] double highest_kbps() const {
    return bitrates.empty() ? 0 : std::ranges::max(bitrates, {}, &Bitrate::kbps).kbps;
  }
  [[nodiscard]] bool controls_rate() const { return !bitrates.empty() || bufsize_kbit > 0; }
};

/// Both are called on the thread that calls `Encoder::push` or `finish`.
struct EncoderOutput {
  /// After each call, the bytes so far are a valid stream, with no gap in display order.
  std::function<void(std::span<const std::uint8_t>)> bytes;
  /// In display order: the source at the coded size, and what a decoder will make of it. May be empty.
  std::function<void(const Frame& source, const Frame& reconstruction)> picture;
};

}  // namespace tiny
