// The encoder's interface: push source pictures in, get stream bytes and reconstructed pictures back.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libdec/picture/frame.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

enum class Preset { Fast, Medium, Slow };
enum class GopKind { RandomAccess, LowDelay, Intra };

/// From this picture on, in display order, pictures are coded at this size.
struct Resize {
  std::int64_t picture = 0;
  Size size;
};

/// A header element held at one value, both spelt as in the specification.
struct Pin {
  std::string name;
  std::string value;
};

struct EncoderSettings {
  /// 2 turns on all that pays. By default it is 1, unless the format or another setting needs 2.
  std::optional<int> format_version;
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
  std::vector<Resize> resizes;
  std::int64_t first_picture = 0;  ///< The number by which `resizes` know the first picture that is pushed.
  std::vector<Pin> pins;
  /// If set, each picture carries the MD5 that this gives. It is called on any thread.
  std::function<std::array<std::uint8_t, 16>(const Frame&)> hash;
};

/// A header element that a `Pin` can name, with its legal values and its meaning in words.
struct Pinnable {
  std::string name;
  std::string values;
  std::string meaning;
};
std::vector<Pinnable> pinnable_elements();

/// Both are called on the thread that calls `push` or `finish`.
struct EncoderOutput {
  /// After each call, the bytes so far are a whole stream: no picture is missing before the last one.
  std::function<void(std::span<const std::uint8_t>)> bytes;
  /// In display order: the source at the coded size, and what a decoder will make of it. May be empty.
  std::function<void(const Frame& source, const Frame& reconstruction)> picture;
};

class Encoder {
 public:
  /// Throws std::invalid_argument, with a message for the user, if the settings cannot work with this format.
  Encoder(const tinydec::VideoFormat& format, const EncoderSettings& settings, EncoderOutput output);
  ~Encoder();

  /// What the stream says, which pins can have changed.
  [[nodiscard]] tinydec::VideoFormat format() const;

  /// Takes the next picture in display order, of the format's size and samples.
  void push(Frame source);
  /// Codes the pictures that are still waiting.
  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tiny
