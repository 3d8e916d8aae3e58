#include "apps/tinyenc/encode.hpp"

#include <cmath>
#include <filesystem>

#include "apps/common/command_line/progress.hpp"
#include "apps/common/failure.hpp"
#include "apps/common/files/input_file.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/log.hpp"
#include "apps/common/video/picture_md5.hpp"
#include "apps/common/video/video_reader.hpp"
#include "apps/common/video/video_writer.hpp"
#include "apps/tinyenc/stats_file.hpp"
#include "apps/tinyenc/summary.hpp"
#include "syntax/unit_syntax.hpp"
#include "transport/writer.hpp"

namespace tiny {
namespace {

constexpr double kRateTolerance = 5;  ///< In percent.
constexpr double kSecondsToSettle = 10;
constexpr int kDeepestHierarchy = 8;  ///< Usually 4, but a group that is cut around flashes is less even.

VideoHints hints_for(const EncodeOptions& options, const InputFile& input) {
  return {input.name(),         input.size(),  options.size,  options.frame_rate, options.settings.lossless,
          options.pixel_format, options.depth, options.chroma};
}

/// Compares the pictures of a second pass, one by one, with those of the first. A difference throws `Failure`.
class SameVideoCheck {
 public:
  SameVideoCheck(const EncodeOptions& options, const StatsFile& stats) : options_(options), stats_(stats) {}

  void add(const Frame& picture, const tinydec::VideoFormat& format) {
    if (count_ == stats_.pictures.size()) refuse(fmt::format("this one has more than {} pictures", count_));
    if (std::exchange(format_, y4m_header_line(format)) != y4m_header_line(format)) ++sequence_;
    const StatsFile::Picture& first = stats_.pictures[count_];
    if (first.fingerprint != fingerprint_of(picture, format) || first.sequence != sequence_)
      refuse(fmt::format("picture {} differs", count_));
    ++count_;
  }
  void finish() const {
    if (count_ < stats_.pictures.size())
      refuse(fmt::format("that has {} pictures, and this one {}", stats_.pictures.size(), count_));
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw Failure(ExitStatus::BadInput,
                  fmt::format("{}: the stats file belongs to another video: {}", options_.stats, cause));
  }

  const EncodeOptions& options_;
  const StatsFile& stats_;
  std::string format_;
  std::int64_t sequence_ = -1;
  std::size_t count_ = 0;
};

/// Reads the whole input once before it is coded.
void check_whole_input(const EncodeOptions& options, const StatsFile& stats) {
  InputFile input(options.input);
  VideoReader reader(input, hints_for(options, input));
  SameVideoCheck check(options, stats);
  while (reader.pictures_passed() < options.range.first && reader.skip()) continue;
  while (reader.pictures_passed() < options.range.end()) {
    const std::optional<Frame> picture = reader.read();
    if (!picture) break;
    check.add(*picture, reader.format());
  }
  check.finish();
}

class Encoding {
 public:
  Encoding(const EncodeOptions& options, Outcome& outcome)
      : options_(options),
        outcome_(outcome),
        input_(options.input),
        stream_file_(options.output, Content::Binary, {options.input}),
        reader_(input_, hints_for(options, input_)) {
    if (options.pass == 1) stats_output_.emplace(options.stats, Content::Text, std::vector{options.input});
    if (options.pass == 2) prepare_second_pass();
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
      if (same_video_) same_video_->add(*picture, format);
      if (std::exchange(coded_format, y4m_header_line(format)) != y4m_header_line(format)) start_sequence();
      if (stats_output_) stats_.pictures.push_back({sequence_, {}, fingerprint_of(*picture, format)});
      encoder_->push(std::move(*picture));
    }
    if (same_video_ && is_wanted()) {
      same_video_->finish();
      if (held_back_) write_bytes(*std::exchange(held_back_, std::nullopt));
    }
    if (is_wanted()) finish_sequence();
    if (is_wanted()) notice_what_was_idle();
    if (is_wanted() && stats_output_ && !read_failure_) outcome_.attempt([this] { write_stats(); });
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
  /// No output may be touched if the stats belong to another video. A pipe cannot be read twice to find that out, so
  /// the stream is then held in memory until the input has ended.
  void prepare_second_pass() {
    stats_ = StatsFile::read(options_.stats, options_.settings);
    same_video_.emplace(options_, stats_);
    if (std::error_code error; options_.input != "-" && std::filesystem::is_regular_file(options_.input, error)) {
      check_whole_input(options_, stats_);
    } else if (options_.reconstruction.empty()) {
      held_back_.emplace();
    } else {
      throw Failure(ExitStatus::Usage, "--pass 2 with --recon needs a file as its input, not a pipe");
    }
  }

  void write_stats() {
    stats_output_->write(stats_.text(options_.settings));
    stats_output_->close();
  }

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
    for (std::size_t i = 0; i < rate.stats.size(); ++i)
      stats_.pictures[stats_.pictures.size() - rate.stats.size() + i].stats = rate.stats[i];
    // A first pass keeps its QP steady, and does not try to land on the rate.
    const double miss = options_.pass == 1 ? 0 : 100 * (rate.share_spent - 1);
    if (rate.overflow) {
      log::error("--maxrate cannot be met: even at the coarsest QP, picture {} overflows --bufsize", *rate.overflow);
      outcome_.fail(ExitStatus::BadInput);
    } else if (miss > kRateTolerance && rate.out_of_reach) {
      log::error("--bitrate cannot be met: even at the coarsest QP, the stream is {:.0f}% over it", miss);
      outcome_.fail(ExitStatus::BadInput);
    } else if (miss > kRateTolerance && rate.seconds >= kSecondsToSettle) {
      log::error("--bitrate is not met: the stream is {:.0f}% over it", miss);
      outcome_.fail(ExitStatus::BadInput);
    } else if (miss < -kRateTolerance && rate.needs_no_more) {
      log::notice("the stream is {:.0f}% under --bitrate: the video needs no more", -miss);
    } else if (miss < -kRateTolerance && rate.capped) {
      log::notice("the stream is {:.0f}% under --bitrate: --bufsize is too small for its largest pictures", -miss);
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
    output.bytes = [this](std::span<const std::uint8_t> bytes) {
      if (!held_back_) return write_bytes(bytes);
      held_back_->insert(held_back_->end(), bytes.begin(), bytes.end());
    };
    output.picture = [this](const Frame& source, const Frame& coded) { take_picture(source, coded); };
    ++sequence_;
    Pass pass{.is_first = options_.pass == 1};
    if (options_.pass == 2) pass.first = stats_.of_sequence(sequence_);
    encoder_.emplace(reader_.format(), settings, std::move(output), std::move(pass));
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
  std::int64_t sequence_ = -1;
  StatsFile stats_;  ///< What a first pass has measured so far, or what a second pass has read.
  std::optional<OutputFile> stats_output_;
  std::optional<SameVideoCheck> same_video_;
  std::optional<std::vector<std::uint8_t>> held_back_;  ///< The stream, until a pipe has proved to be the same video.
  bool stream_failed_ = false;
  bool resized_ = false;
  Progress progress_;
  Summary summary_;
  std::optional<Failure> read_failure_;
};

}  // namespace

void encode(const EncodeOptions& options, Outcome& outcome) try {
  Encoding(options, outcome).run();
} catch (const UncodablePicture& fault) {
  throw Failure(ExitStatus::BadInput, fault.what());
} catch (const std::invalid_argument& fault) {
  throw Failure(ExitStatus::Usage, fault.what());  // The settings cannot work with this video.
}

}  // namespace tiny
