#include "apps/tinyenc/encode.hpp"

#include <cmath>

#include "apps/common/command_line/progress.hpp"
#include "apps/common/failure.hpp"
#include "apps/common/files/input_file.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/log.hpp"
#include "apps/common/video/picture_md5.hpp"
#include "apps/common/video/video_reader.hpp"
#include "apps/common/video/video_writer.hpp"
#include "apps/tinyenc/summary.hpp"
#include "syntax/unit_syntax.hpp"
#include "transport/writer.hpp"

namespace tiny {
namespace {

constexpr double kRateTolerance = 5;  ///< In percent.
constexpr double kSecondsToSettle = 10;
constexpr int kDeepestHierarchy = 8;  ///< Usually 4, but a group that is cut around flashes is less even.

class Encoding {
 public:
  Encoding(const EncodeOptions& options, Outcome& outcome)
      : options_(options),
        outcome_(outcome),
        input_(options.input),
        stream_file_(options.output, Content::Binary, {options.input}),
        reader_(input_, {input_.name(), input_.size(), options.size, options.frame_rate, options.settings.lossless,
                         options.pixel_format, options.depth, options.chroma}) {
    if (options.transport) {
      transport_.emplace([this](ts::Bytes bytes) { stream_file_.write(bytes); },
                         options.settings.gop == GopKind::RandomAccess ? kDeepestHierarchy : 0);
    } else {
      notice_misleading_stream_name(options.output);
    }
    if (options.reconstruction.empty()) return;
    recon_file_.emplace(options.reconstruction, Content::Binary, std::vector{options.input});
    recon_writer_.emplace(*recon_file_, format_for_name(options.reconstruction));
    notice_misleading_video_name(options.reconstruction, "tinydec STREAM --format y4m -o -");
  }

  void run() {
    log_notices();
    const tinydec::VideoFormat& format = reader_.format();
    log::detail("{}x{} at {}/{} pictures a second", format.width, format.height, format.frame_rate.numerator,
                format.frame_rate.denominator);
    // No output is touched until there is a picture to code.
    std::string coded_format;
    for (std::optional<Frame> picture = first_picture(); picture && is_wanted(); picture = next_picture()) {
      log_notices();
      if (std::exchange(coded_format, y4m_header_line(format)) != y4m_header_line(format)) start_sequence();
      encoder_->push(std::move(*picture));
    }
    if (is_wanted()) finish_sequence();
    if (is_wanted()) notice_what_was_idle();
    on_stream([this] {
      if (transport_) transport_->finish();
      if (transport_ && transport_->changed_rate()) log::notice("{}", ts::kChangedRate);
      stream_file_.close();
    });
    if (recon_writer_) outcome_.attempt([this] { recon_file_->close(); });
    if (read_failure_) {
      throw Failure(read_failure_->status(),
                    fmt::format("{}; the pictures before it are coded", read_failure_->what()));
    }
    if (is_wanted() && !stream_failed_)
      log::info("{}", summary_.text(progress_.seconds(), reader_.converts() || resized_));
  }

 private:
  [[nodiscard]] bool is_wanted() const {
    return !(stream_failed_ || stream_file_.abandoned()) || (recon_writer_ && !recon_file_->abandoned());
  }

  /// A write that fails ends the stream, but not the reconstruction.
  void on_stream(const std::function<void()>& write) {
    if (!stream_failed_) stream_failed_ = !outcome_.attempt(write);
  }

  void notice_what_was_idle() const {
    for (const std::string& name : encoder_->idle_pins())
      log::notice("--set {} had no effect: no header of this stream can carry that value", name);
    const auto notice_late = [this](const char* option, std::int64_t picture) {
      if (picture >= summary_.pictures())
        log::notice("{} {} is never reached: the last picture is {}", option, picture, summary_.pictures() - 1);
    };
    const EncoderSettings& settings = options_.settings;
    if (!settings.keys.empty()) notice_late("--key-at", settings.keys.back());
    if (!settings.bitrates.empty()) notice_late("--bitrate-at", settings.bitrates.back().picture);
    if (!settings.resizes.empty()) notice_late("--resize-at", settings.resizes.back().picture);
  }

  void log_notices() {
    for (const std::string& notice : reader_.take_notices()) log::notice("{}: {}", input_.name(), notice);
  }

  Frame first_picture() {
    while (reader_.pictures_passed() < options_.range.first && reader_.skip()) continue;
    if (auto picture = reader_.read()) return std::move(*picture);
    if (reader_.pictures_passed() == 0)
      throw Failure(ExitStatus::BadInput, fmt::format("{}: it has no pictures", input_.name()));
    throw Failure(ExitStatus::Usage, fmt::format("--skip {} leaves nothing of the {} pictures in {}",
                                                 options_.range.first, reader_.pictures_passed(), input_.name()));
  }

  std::optional<Frame> next_picture() {
    if (reader_.pictures_passed() >= options_.range.end()) return std::nullopt;
    try {
      return reader_.read();
    } catch (const Failure& failure) {
      read_failure_ = failure;
      return std::nullopt;
    }
  }

  /// A stream that misses its rate is still whole, so it is written.
  void finish_sequence() {
    const RateResult rate = encoder_->finish();
    const double miss = 100 * (rate.share_spent - 1);
    if (rate.overflow) {
      log::error("--maxrate cannot be met: even at the coarsest QP, picture {} overflows --bufsize", *rate.overflow);
      outcome_.fail(ExitStatus::BadInput);
    } else if (miss > kRateTolerance && rate.out_of_reach) {
      log::error("--bitrate cannot be met: even at the coarsest QP, the stream is {:.0f}% over it", miss);
      outcome_.fail(ExitStatus::BadInput);
    } else if (miss > kRateTolerance && rate.seconds >= kSecondsToSettle) {
      log::error("--bitrate is not met: the stream is {:.0f}% over it", miss);
      outcome_.fail(ExitStatus::BadInput);
    } else if (std::abs(miss) > kRateTolerance) {
      log::notice("the stream is {:.0f}% {} --bitrate: the video is too short for it to settle{}", std::abs(miss),
                  miss > 0 ? "over" : "under", miss > 0 ? "" : ", or needs no more");
    }
  }

  /// The input's format can change where Y4M files were joined. A sequence header then says so.
  void start_sequence() {
    if (encoder_) finish_sequence();
    EncoderSettings settings = options_.settings;
    settings.first_picture = summary_.pictures();
    if (options_.hash)
      settings.hash = [format = reader_.format()](const Frame& frame) {
        return Md5().add(as_picture(frame, format)).digest();
      };
    EncoderOutput output;
    output.bytes = [this](std::span<const std::uint8_t> bytes) { write_bytes(bytes); };
    output.picture = [this](const Frame& source, const Frame& coded) { take_picture(source, coded); };
    encoder_.emplace(reader_.format(), settings, std::move(output));
  }

  void write_bytes(std::span<const std::uint8_t> bytes) {
    summary_.add_bytes(bytes.size());
    on_stream([&] {
      transport_ ? write_packets(bytes) : stream_file_.write(bytes);
      stream_file_.flush();  // An interrupted run leaves a valid stream, and a live one is not held up.
    });
  }

  void write_packets(std::span<const std::uint8_t> whole_pictures) {
    NalUnitSplitter splitter;
    splitter.append(whole_pictures);
    while (const auto unit = splitter.next(unit_limits({kMaxPictureSide, kMaxPictureSide}))) transport_->add(*unit);
    transport_->end_picture();
  }

  void take_picture(const Frame& source, const Frame& reconstruction) {
    const tinydec::VideoFormat format = encoder_->format();
    const Size size{format.width, format.height};
    tinydec::Picture picture = as_picture(reconstruction, format);
    picture.number = summary_.pictures();
    resized_ = resized_ || source.size() != size;
    summary_.add_picture(source, reconstruction, format.frame_rate);
    progress_.update(summary_.pictures(), fraction_done());
    if (!recon_writer_) return;
    // Sizes follow tinydec's defaults, so that the two files can be compared.
    const bool is_y4m = format_for_name(options_.reconstruction) == VideoFileFormat::Y4m;
    if (!outcome_.attempt([&] { recon_writer_->write(is_y4m ? at_size(picture, size) : picture); }))
      recon_writer_.reset();  // The stream is still wanted.
  }

  [[nodiscard]] std::optional<double> fraction_done() const {
    const std::int64_t end = std::min(options_.range.end(), reader_.expected_pictures().value_or(PictureRange::kAll));
    if (end >= PictureRange::kAll || end <= options_.range.first) return input_.fraction_read();
    return 1.0 * summary_.pictures() / (end - options_.range.first);
  }

  const EncodeOptions& options_;
  Outcome& outcome_;
  InputFile input_;
  OutputFile stream_file_;
  VideoReader reader_;
  std::optional<OutputFile> recon_file_;
  std::optional<VideoWriter> recon_writer_;
  std::optional<ts::Writer> transport_;
  std::optional<Encoder> encoder_;
  bool stream_failed_ = false;
  bool resized_ = false;
  Progress progress_;
  Summary summary_;
  std::optional<Failure> read_failure_;
};

}  // namespace

void encode(const EncodeOptions& options, Outcome& outcome) try {
  Encoding(options, outcome).run();
} catch (const std::invalid_argument& fault) {
  throw Failure(ExitStatus::Usage, fault.what());  // The settings cannot work with this video.
}

}  // namespace tiny
