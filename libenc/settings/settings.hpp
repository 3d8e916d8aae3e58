// All that a user can ask of the encoder, and where its results go.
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

/// From this picture on, the stream should have this rate on average.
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
  /// 2 turns on all that pays. By default it is 1, unless the format or another setting needs 2.
  std::optional<int> format_version{};
  int qp = 32;
  bool lossless = false;
  Preset preset = Preset::Medium;
  GopKind gop = GopKind::RandomAccess;
  int keyint = 64;  ///< The longest run of pictures from one key picture to the next; 0 means only the first is one.
  int threads = 0;  ///< 0 means one for each core. The stream does not depend on it.
  std::string cpu = "auto";         ///< Nor on this.
  Size slices{1, 1};                ///< Columns and rows; cut down to what the picture has room for.
  std::size_t slice_max_bytes = 0;  ///< Of a whole unit, or 0. Slices are then runs, cut to fit.
  int intra_refresh = 0;            ///< Pictures in one sweep of the intra column, or 0. Needs `GopKind::LowDelay`.
  double expected_loss = 0;         ///< The share of slices that will not arrive.
  Tune tune = Tune::Psnr;
  std::optional<int> lookahead{};   ///< Pictures that are seen beyond those being coded. See `pictures_ahead`.
  std::vector<Bitrate> bitrates{};  ///< In order, from picture 0. If there are any, `qp` does not count.
  double maxrate_kbps = 0;          ///< These two are a leaky bucket, or 0.
  double bufsize_kbit = 0;
  std::vector<std::int64_t> keys{};  ///< In order: pictures that must be key pictures.
  std::vector<Resize> resizes{};
  bool resizes_itself = false;
  /// A smaller picture gets a lower QP, so that a bit is worth the same error at the input's size.
  bool keeps_lambda = false;
  std::int64_t first_picture = 0;  ///< The number by which these lists know the first picture that is pushed.
  std::vector<Pin> pins{};
  /// If set, each picture carries the MD5 that this gives. It is called on any thread.
  std::function<std::array<std::uint8_t, 16>(const Frame&)> hash{};

  [[nodiscard]] bool is_low_delay() const { return gop == GopKind::LowDelay || gop == GopKind::LowDelayB; }
  [[nodiscard]] int pictures_ahead() const {
    return lookahead.value_or(is_low_delay() ? 0 : gop == GopKind::Intra ? 3 : 32);
  }
  /// Each picture is written before the next is seen.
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
  /// After each call, the bytes so far are a whole stream: no picture is missing before the last one.
  std::function<void(std::span<const std::uint8_t>)> bytes;
  /// In display order: the source at the coded size, and what a decoder will make of it. May be empty.
  std::function<void(const Frame& source, const Frame& reconstruction)> picture;
};

}  // namespace tiny
