#include "apps/tinydec/decode.hpp"

#include "apps/common/command_line/progress.hpp"
#include "apps/common/files/stream_input.hpp"
#include "apps/common/log.hpp"
#include "apps/tinydec/picture_output.hpp"

namespace tiny {
namespace {

/// A badly damaged stream has thousands. -v shows them all.
constexpr std::int64_t kErrorsShown = 20;

class Decoding {
 public:
  explicit Decoding(const DecodeOptions& options)
      : options_(options), input_(options.input), output_(options), decoder_(options.settings) {}

  ExitStatus run() {
    for (bool more = true; more && !range_done() && !decoder_.stopped();) {
      more = send_piece();
      receive_pictures();
      if (options_.settings.conceal) report_errors();
    }
    // Without --conceal, a fault lies after all pictures that came out. A failed read is the cause of what follows it.
    if (!range_done() && read_failure_) {
      if (pictures_ > 0) output_.finish();
      std::rethrow_exception(read_failure_);
    }
    if (!range_done()) report_errors();
    // What is no stream at all leaves an existing output file alone.
    if (pictures_ > 0 || errors_ == 0) output_.finish();
    summarise();
    return errors_ > 0 ? ExitStatus::BadInput : verdict();
  }

 private:
  [[nodiscard]] bool range_done() const { return pictures_ >= options_.range.end(); }

  /// False at the end of the input. The pictures before a failed read are still wanted.
  bool send_piece() {
    std::span<const std::uint8_t> piece;
    try {
      piece = input_.next_piece();
    } catch (const Failure&) {
      read_failure_ = std::current_exception();
    }
    if (piece.empty()) {
      decoder_.flush();
    } else {
      decoder_.send(piece);
    }
    return !piece.empty();
  }

  void receive_pictures() {
    while (!range_done()) {
      const auto picture = decoder_.receive();
      if (!picture) return;
      if (pictures_ == 0) {
        const tinydec::VideoFormat& format = picture->format;
        log::detail("{}x{} at {}/{} pictures a second", format.width, format.height, format.frame_rate.numerator,
                    format.frame_rate.denominator);
      }
      pictures_ = picture->number + 1;
      concealed_ += picture->concealed && options_.range.contains(picture->number);
      output_.add(*picture);
      progress_.update(pictures_, input_.file().fraction_read());
    }
  }

  void report_errors() {
    while (const auto error = decoder_.take_error())
      log::write(++errors_ <= kErrorsShown ? log::Level::Error : log::Level::Detail, input_.describe(*error));
  }

  void summarise() const {
    if (errors_ > kErrorsShown && !log::shows(log::Level::Detail))
      log::error("{} more errors; -v shows them", errors_ - kErrorsShown);
    if (concealed_ > 0) log::info("pictures concealed in whole or in part: {}", concealed_);
    if (errors_ == 0 && options_.range.first > 0 && pictures_ <= options_.range.first)
      log::notice("--skip {} leaves nothing of the stream's {} pictures", options_.range.first, pictures_);
    log::detail("{} pictures in {:.3f} s, {:.0f} a second, with the {} kernels", pictures_, progress_.seconds(),
                pictures_ / progress_.seconds(),
                options_.settings.cpu == "auto" ? tinydec::cpu_targets().front() : options_.settings.cpu);
  }

  [[nodiscard]] ExitStatus verdict() const {
    if (const std::string mismatch = output_.mismatch(); !mismatch.empty())
      throw Failure(ExitStatus::BadInput, fmt::format("{}: MD5 mismatch: {}", input_.file().name(), mismatch));
    if (!options_.verify.empty()) log::detail("the MD5 matches");
    return ExitStatus::Success;
  }

  const DecodeOptions& options_;
  StreamInput input_;
  PictureOutput output_;
  tinydec::Decoder decoder_;
  Progress progress_;
  std::int64_t pictures_ = 0;  ///< Received so far, skipped ones included.
  std::int64_t concealed_ = 0;
  std::int64_t errors_ = 0;
  std::exception_ptr read_failure_;
};

}  // namespace

ExitStatus decode(const DecodeOptions& options) {
  try {
    return Decoding(options).run();
  } catch (const ClosedPipe&) {
    if (options.verify.empty()) throw;
    // Status 0 would say that the MD5 matched.
    throw Failure(ExitStatus::FileError, "the output pipe was closed before the MD5 could be verified");
  }
}

}  // namespace tiny
