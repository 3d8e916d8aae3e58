#include "apps/tinydec/decode.hpp"

#include <algorithm>
#include <filesystem>

#include "apps/common/log.hpp"
#include "apps/common/video/video_writer.hpp"
#include "apps/tinydec/md5_check.hpp"

namespace tiny {
namespace {

class VideoOutput : public PictureOutput {
 public:
  explicit VideoOutput(const DecodeOptions& options)
      : file_(options.output, Content::Binary, options.inputs()),
        writer_(file_, options.format),
        resizes_(options.output_size ? options.output_size == OutputSize::Sequence
                                     : options.format == VideoFileFormat::Y4m) {
    notice_misleading_video_name(options.output, "tinydec IN --format y4m -o -");
  }

  bool add(const tinydec::Picture& picture, const tinydec::VideoFormat& first_format) override {
    writer_.write(resizes_ ? at_size(picture, {first_format.width, first_format.height}) : picture);
    return !file_.abandoned();
  }

  void finish(bool /*intact*/) override { file_.close(); }

 private:
  OutputFile file_;
  VideoWriter writer_;
  bool resizes_;
};

ExpectedMd5s expected_for(const DecodeOptions& options) {
  // Only a line for raw output is about the samples; one for out.y4m or out.yuv.gz would be about that file.
  // One for in.yuv is likelier to be about them than one for in.bin, which md5sum may have listed beside it.
  std::vector<std::string> files{std::filesystem::path(options.input).replace_extension(".yuv"), options.input};
  if (options.output.ends_with(".yuv")) files.insert(files.begin(), options.output);
  return expected_md5s(options.verify, files);
}

}  // namespace

Decoding::Decoding(const DecodeOptions& options, EarliestFault* earliest)
    : options_(options),
      input_(options.input, earliest, options.settings.conceal),
      hashes_(hash_checker(input_.file().name())),
      decoder_(options.settings) {
  const ExpectedMd5s expected = options.verify.empty() ? ExpectedMd5s() : expected_for(options);
  if (!options.output.empty()) outputs_.emplace_back(std::make_unique<VideoOutput>(options));
  if (options.md5 || options.frame_md5) outputs_.emplace_back(md5_printer(options));
  if (!options.verify.empty()) outputs_.emplace_back(md5_verifier(options, expected));
  // An MD5 of the whole video vouches for the whole file, so then --skip must not pass over anything unread.
  if (expected.video.empty()) decoder_.skip_to(options.range.first);
}

void Decoding::run(Outcome& outcome) {
  for (bool more = true; more && wants_more() && !decoder_.stopped();) {
    const std::span<const std::uint8_t> piece = input_.next_piece_or_end();
    more = !piece.empty();
    more ? decoder_.send(piece) : decoder_.flush();
    receive_pictures();
    if (options_.settings.conceal) report_errors();
  }
  // Without --conceal, a fault lies after all pictures that came out. A failed read is the cause of what follows it.
  const bool read_failed = input_.read_failure() && wants_more();
  if (read_failed) outcome.attempt([this] { throw Failure(*input_.read_failure()); });
  if (!read_failed && wants_more()) report_errors();
  const bool intact = input_.faults() == 0 && !read_failed;
  if (!intact) outcome.fail(ExitStatus::BadInput);

  const std::int64_t pictures = decoder_.position();
  input_.sum_up(pictures, options_.range.first);
  // What is no stream at all leaves an existing output file alone.
  if (intact || pictures > 0) {
    for (OutputThread& output : outputs_) outcome.attempt([&] { output.finish(intact); });
    outcome.attempt([&] { hashes_.finish(intact); });
  }
  if (concealed_ > 0) log::info("pictures concealed in whole or in part: {}", concealed_);
  if (const auto format = decoder_.first_format()) {
    log::detail("{}x{} at {}/{} pictures a second", format->width, format->height, format->frame_rate.numerator,
                format->frame_rate.denominator);
  }
  log::detail("{} pictures in {:.3f} s, {:.0f} a second, with the {} kernels", pictures, progress_.seconds(),
              pictures / progress_.seconds(),
              options_.settings.cpu == "auto" ? tinydec::cpu_targets().front() : options_.settings.cpu);
}

bool Decoding::wants_more() const {
  return decoder_.position() < options_.range.end() &&
         (outputs_.empty() || std::ranges::any_of(outputs_, &OutputThread::wants_more));
}

void Decoding::receive_pictures() {
  while (wants_more()) {
    const auto picture = input_.has_more_at_hand() ? decoder_.receive_in_bulk() : decoder_.receive();
    if (!picture) return;
    progress_.update(decoder_.position(), input_.file().fraction_read());
    if (!options_.range.contains(picture->number)) continue;
    concealed_ += picture->concealed;
    if (picture->md5 && options_.checks_hashes()) hashes_.push(*picture, picture->format);
    for (OutputThread& output : outputs_) output.push(*picture, *decoder_.first_format());
  }
}

void Decoding::report_errors() {
  while (const auto error = decoder_.take_error()) input_.report(*error);
}

}  // namespace tiny
