// tinydec's command line.
#pragma once

#include <optional>
#include <string>

#include "apps/common/command_line/picture_range.hpp"
#include "apps/common/video/video_writer.hpp"
#include "apps/inspect/inspect.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

/// When pictures change size: keep each as it is, or resample it to the size in the first sequence header.
enum class OutputSize { Native, Sequence };

struct DecodeOptions {
  std::string input;
  std::string output;  ///< Empty if no video is to be written.
  VideoFileFormat format = VideoFileFormat::Yuv;
  std::optional<OutputSize> output_size;  ///< By default `Sequence` for Y4M, and `Native` for raw video and MD5s.
  bool md5 = false;
  bool frame_md5 = false;
  std::string verify;  ///< An MD5, the name of a list of them, or empty.
  bool ignore_hash = false;
  Views views;
  std::string report;  ///< The page to write, or empty.
  PictureRange range;
  tinydec::Settings settings = program_settings();
  tinydec::Settings report_settings;  ///< The same, with a lower limit on the size of pictures.

  [[nodiscard]] bool checks_hashes() const { return !ignore_hash && settings.stage == tinydec::Stage::Final; }
  [[nodiscard]] bool needs_video() const { return !output.empty() || md5 || frame_md5 || !verify.empty(); }
  [[nodiscard]] bool video_takes_standard_output() const {
    return output == "-" || (!output.empty() && same_output(output, "-"));
  }
  /// The files that no output may overwrite.
  [[nodiscard]] std::vector<std::string> inputs() const { return {input, verify}; }
};

/// Nothing if --help or --version has been answered. Throws `Failure` on wrong usage.
std::optional<DecodeOptions> parse_decode_options(int argc, const char* const* argv);

}  // namespace tiny
