#include "apps/tinyenc/encode.hpp"

#include "apps/common/command_line/progress.hpp"
#include "apps/common/failure.hpp"
#include "apps/common/files/input_file.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/log.hpp"
#include "apps/common/video/video_reader.hpp"
#include "apps/common/video/video_writer.hpp"
#include "apps/tinyenc/summary.hpp"

namespace tiny {
namespace {

class Encoding {
 public:
  explicit Encoding(const EncodeOptions& options)
      : options_(options),
        input_(options.input),
        stream_file_(options.output, Content::Binary, {options.input}),
        reader_(input_, {input_.name(), input_.size(), options.size, options.frame_rate, options.settings.lossless}) {
    if (options.reconstruction.empty()) return;
    recon_file_.emplace(options.reconstruction, Content::Binary, std::vector{options.input});
    recon_writer_.emplace(*recon_file_, format_for_name(options.reconstruction));
  }

  void run() {
    for (const std::string& notice : reader_.notices()) log::notice("{}: {}", input_.name(), notice);
    const tinydec::VideoFormat& format = reader_.format();
    log::detail("{}x{} at {}/{} pictures a second", format.width, format.height, format.frame_rate.numerator,
                format.frame_rate.denominator);
    // No output is touched until there is a picture to code.
    std::optional<Frame> picture = first_picture();
    Encoder encoder = make_encoder();
    for (; picture; picture = next_picture()) encoder.push(std::move(*picture));
    encoder.finish();
    stream_file_.close();
    if (recon_file_) recon_file_->close();
    if (read_failure_) {
      throw Failure(read_failure_->status(),
                    fmt::format("{}; the pictures before it are coded", read_failure_->what()));
    }
    log::info("{}", summary_.text(format.frame_rate, progress_.seconds()));
  }

 private:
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

  Encoder make_encoder() {
    EncoderOutput output;
    output.bytes = [this](std::span<const std::uint8_t> bytes) { write_bytes(bytes); };
    output.picture = [this](const Frame& source, const Frame& coded) { take_picture(source, coded); };
    try {
      return {reader_.format(), options_.settings, std::move(output)};
    } catch (const std::invalid_argument& fault) {
      throw Failure(ExitStatus::Usage, fault.what());
    }
  }

  void write_bytes(std::span<const std::uint8_t> bytes) {
    summary_.add_bytes(bytes.size());
    stream_file_.write(bytes);
    stream_file_.flush();  // An interrupted run leaves a stream, and a live one is not held up.
  }

  void take_picture(const Frame& source, const Frame& reconstruction) {
    summary_.add_picture(source, reconstruction);
    progress_.update(summary_.pictures(), fraction_done());
    if (!recon_writer_) return;
    // Sizes follow tinydec's defaults, so that the two files can be compared.
    const tinydec::Picture picture = as_picture(reconstruction, reader_.format());
    const bool is_y4m = format_for_name(options_.reconstruction) == VideoFileFormat::Y4m;
    try {
      recon_writer_->write(is_y4m ? at_size(picture, {picture.format.width, picture.format.height}) : picture);
    } catch (const ClosedPipe&) {
      recon_writer_.reset();  // Whoever watched has left, but the stream is still wanted.
    }
  }

  [[nodiscard]] std::optional<double> fraction_done() const {
    const std::int64_t end = std::min(options_.range.end(), reader_.expected_pictures().value_or(PictureRange::kAll));
    if (end >= PictureRange::kAll || end <= options_.range.first) return input_.fraction_read();
    return 1.0 * summary_.pictures() / (end - options_.range.first);
  }

  const EncodeOptions& options_;
  InputFile input_;
  OutputFile stream_file_;
  VideoReader reader_;
  std::optional<OutputFile> recon_file_;
  std::optional<VideoWriter> recon_writer_;
  Progress progress_;
  Summary summary_;
  std::optional<Failure> read_failure_;
};

}  // namespace

void encode(const EncodeOptions& options) { Encoding(options).run(); }

}  // namespace tiny
