// The public interface of the Tiny decoder: send it bytes, receive pictures.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tinydec {

/// The newest bitstream format version that this library decodes.
inline constexpr int kFormatVersion = 2;

/// Which stage of the pipeline the pictures show. The residual is offset by mid-grey.
enum class Stage { Final, Prediction, Residual, Unfiltered };

struct Settings {
  int threads = 0;           ///< 0 means one for each core that the process may use. The calling thread is one.
  std::string cpu = "auto";  ///< "auto", or one of `cpu_targets()`.
  bool conceal = false;      ///< Go on past damage, and stand in for what is lost.
  bool ignore_crc = false;
  std::int64_t max_pixels = std::int64_t{8192} * 4352;  ///< Larger pictures are refused.
  Stage stage = Stage::Final;
  /// Set this if the caller handles `VideoFormat::bit_depth` and `chroma_format`; else all but 8-bit 4:2:0 is refused.
  bool any_format = false;
  /// Appended to the error about a picture that is too large, so that a program can name its own option.
  std::string max_pixels_advice = "max_pixels raises it";
};

/// The kernel sets that this machine can run: the fastest first, "scalar" last.
std::vector<std::string> cpu_targets();

struct Ratio {
  std::uint32_t numerator = 0;
  std::uint32_t denominator = 0;
};

/// Where a chroma sample lies among its four luma samples. In Y4M: C420jpeg, C420mpeg2, C420paldv.
enum class ChromaSiting : std::uint8_t { Centre, Left, TopLeft };

/// 4:0:0 is grey: its chroma planes are empty.
enum class ChromaFormat : std::uint8_t { Yuv420, Yuv400, Yuv444 };

/// What a sequence header says about showing its pictures.
struct VideoFormat {
  int width = 0;
  int height = 0;
  Ratio frame_rate{25, 1};
  Ratio sample_aspect{0, 0};  ///< 0:0 if unknown.
  bool full_range = false;
  ChromaSiting chroma_siting = ChromaSiting::Centre;
  int colour_primaries = 2;  ///< These three are code points of ITU-T H.273, where 2 is "unspecified".
  int transfer_characteristics = 2;
  int matrix_coefficients = 2;
  int bit_depth = 8;  ///< 8, or 10 in the low bits of a `std::uint16_t`.
  ChromaFormat chroma_format = ChromaFormat::Yuv420;

  [[nodiscard]] int bytes_per_sample() const { return bit_depth > 8 ? 2 : 1; }
};

struct Plane {
  const std::uint8_t* data = nullptr;
  std::ptrdiff_t stride = 0;  ///< Bytes from one row to the next.
  int width = 0;              ///< In samples.
  int height = 0;
};

/// A decoded picture. Its samples stay valid for as long as any copy of it lives, even after the decoder is gone.
struct Picture {
  std::int64_t number = 0;  ///< In display order, from 0, across the whole stream.
  int width = 0;            ///< Its own size, which can differ from the one in `format`.
  int height = 0;
  std::array<Plane, 3> planes;  ///< Y, Cb, Cr.
  VideoFormat format;
  bool concealed = false;  ///< Some or all of it stands in for lost data.
  std::shared_ptr<const void> storage;
  /// The MD5 that the stream gives for the final picture as raw video, if any. The library does not check it.
  std::optional<std::array<std::uint8_t, 16>> md5{};
};

struct Error {
  std::string message;        ///< The cause, in words.
  std::uint64_t offset = 0;   ///< Bytes from the start of the stream.
  std::int64_t picture = -1;  ///< The picture's number, or -1 if the fault lies in none.
  std::string element;        ///< The syntax element at fault, or empty.

  /// All of the above on one line.
  [[nodiscard]] std::string text() const;
};

/// Decodes one stream. Use it from one thread at a time. It prints nothing, and no stream makes it throw.
class Decoder {
 public:
  Decoder();
  /// Throws std::invalid_argument if `settings.cpu` names no target of this machine.
  explicit Decoder(const Settings& settings);
  /// A decoder that has been moved from is `stopped`, with no picture and no error, until it is assigned to.
  Decoder(Decoder&&) noexcept;
  Decoder& operator=(Decoder&&) noexcept;
  ~Decoder();

  /// Copies the next piece of the stream, of any size. Memory stays flat if `receive` is drained between calls.
  void send(std::span<const std::uint8_t> bytes);

  /// Says that the stream has ended, so that `receive` hands out all that is left.
  /// Bytes sent after this are ignored, and `take_error` says so.
  void flush();

  /// The next picture in display order. If there is none, send more; after `flush`, all have been handed out. With any
  /// number of threads, a picture comes out as soon as the bytes sent so far allow. Under `conceal`, the decoder stops
  /// waiting for the rest of a NAL unit once an intact one has arrived inside it.
  std::optional<Picture> receive();

  /// Like `receive`, for a caller that has more bytes at hand. It asks for them as long as threads could start on
  /// further pictures, which is faster. Call `receive` before waiting for input.
  std::optional<Picture> receive_in_bulk();

  /// Seeks forwards: pictures before this number are not handed out. A coded video sequence that lies wholly before it
  /// is skipped by its headers alone, so damage in its slices goes unseen. To seek backwards, start a new decoder.
  void skip_to(std::int64_t picture);

  /// How many pictures have been handed out or skipped. At the end, the length of the stream.
  [[nodiscard]] std::int64_t position() const;

  /// The format in the stream's first sequence header, once `receive` has come across it.
  [[nodiscard]] std::optional<VideoFormat> first_format() const;

  /// The oldest error not yet taken. Without `conceal` there is at most one. With it, the first 1000 untaken are kept.
  std::optional<Error> take_error();

  /// True once an error has ended decoding and the pictures before it have been received. More bytes are ignored.
  [[nodiscard]] bool stopped() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tinydec
