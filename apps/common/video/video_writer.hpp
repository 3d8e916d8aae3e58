// Writes pictures as raw YUV or as Y4M.
#pragma once

#include <string>

#include "apps/common/files/output_file.hpp"
#include "libdec/stream/public_types.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

enum class VideoFileFormat { Yuv, Y4m };

/// Whether the name ends in one of the space-separated `extensions`, in either case and with or without .gz.
bool has_extension(const std::string& path, std::string_view extensions);
/// Y4M for a name that ends in .y4m or .y4m.gz, in either case; raw for any other.
VideoFileFormat format_for_name(const std::string& path);

/// These two give a notice if a name such as out.mp4 suggests a format that we do not write, and show how to convert
/// with ffmpeg. `y4m_command` writes the same video to standard output.
void notice_misleading_video_name(const std::string& path, std::string_view y4m_command);
void notice_misleading_stream_name(const std::string& path);

/// The picture's planes, with their widths in bytes instead of samples.
std::array<tinydec::Plane, 3> planes_in_bytes(const tinydec::Picture& picture);

/// The picture itself if it has this size, or else a resampled copy.
tinydec::Picture at_size(const tinydec::Picture& picture, Size size);

class VideoWriter {
 public:
  VideoWriter(OutputFile& file, VideoFileFormat format) : file_(file), format_(format) {}

  /// Writes and flushes one picture. The first gives the Y4M header. A change of size, depth or chroma format throws
  /// `Failure` under Y4M, which cannot hold it. Other changes that the file cannot record get a notice.
  void write(const tinydec::Picture& picture);

 private:
  void check_for_change(const tinydec::Picture& picture, const std::string& header);

  OutputFile& file_;
  VideoFileFormat format_;
  Size first_size_;
  SampleFormat first_samples_;
  std::string first_header_;
  bool change_noticed_ = false;
  bool samples_noticed_ = false;
};

}  // namespace tiny
