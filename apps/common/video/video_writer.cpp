#include "apps/common/video/video_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "apps/common/failure.hpp"
#include "apps/common/log.hpp"
#include "apps/common/parse.hpp"
#include "apps/common/video/y4m.hpp"
#include "libscale/resample.hpp"

namespace tiny {
namespace {

constexpr std::string_view kForeignExtensions =
    "mp4 m4v mov mkv webm avi flv wmv ogv mpg mpeg mxf 3gp ts m2ts ivf obu av1 264 h264 265 h265 hevc 266 vvc "
    "png apng jpg jpeg gif bmp tif tiff webp avif ppm pgm rgb";

}  // namespace

bool has_extension(const std::string& path, std::string_view extensions) {
  std::string name = lower_case(path);
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  return std::ranges::any_of(split(extensions, " "),
                             [&](std::string_view one) { return name.ends_with("." + std::string(one)); });
}

void notice_misleading_video_name(const std::string& path, std::string_view y4m_command) {
  if (!has_extension(path, kForeignExtensions)) return;
  log::notice("{0} gets uncompressed video, whatever its name says; to convert, use: {1} | ffmpeg -i - {0}", path,
              y4m_command);
}

void notice_misleading_stream_name(const std::string& path) {
  if (has_extension(path, "ts"))
    return log::notice("{} gets a bare stream, whatever its name says; tinyasm --to-ts puts one into packets", path);
  if (!has_extension(path, kForeignExtensions) && !has_extension(path, "y4m yuv")) return;
  log::notice(
      "{0} gets a Tiny stream, whatever its name says, and only tinydec reads that; to convert one, use: "
      "tinydec STREAM --format y4m -o - | ffmpeg -i - {0}",
      path);
}

VideoFileFormat format_for_name(const std::string& path) {
  return has_extension(path, "y4m") ? VideoFileFormat::Y4m : VideoFileFormat::Yuv;
}

std::array<tinydec::Plane, 3> planes_in_bytes(const tinydec::Picture& picture) {
  std::array planes = picture.planes;
  for (tinydec::Plane& plane : planes) plane.width *= picture.format.bytes_per_sample();
  return planes;
}

tinydec::Picture at_size(const tinydec::Picture& picture, Size size) {
  const Size own{picture.width, picture.height};
  if (own == size) return picture;
  std::array<ConstPlaneView, kPlanes> planes;
  for (int p = 0; p < kPlanes; ++p) planes[p] = view_of(picture, p);
  const auto frame = std::make_shared<const Frame>(resample(planes, samples_of(picture.format), own, size));
  tinydec::Picture resized = as_picture(*frame, picture.format);
  resized.number = picture.number;
  resized.concealed = picture.concealed;
  resized.storage = frame;
  return resized;
}

void VideoWriter::write(const tinydec::Picture& picture) {
  tinydec::VideoFormat format = picture.format;
  format.width = picture.width;
  format.height = picture.height;
  const std::string header = y4m_header_line(format);
  const bool first = first_header_.empty();
  if (first) {
    first_header_ = header;
    first_samples_ = samples_of(format);
    first_size_ = {picture.width, picture.height};
  }
  check_for_change(picture, header);
  const Uninterrupted guard = file_.in_one_piece();
  if (format_ == VideoFileFormat::Y4m) file_.write(fmt::format("{}{}\n", first ? header : "", kY4mPictureMark));
  for (const tinydec::Plane& plane : planes_in_bytes(picture)) file_.write(plane);
  file_.flush();
}

void VideoWriter::check_for_change(const tinydec::Picture& picture, const std::string& header) {
  if (header == first_header_) return;
  if (const SampleFormat samples = samples_of(picture.format); samples != first_samples_) {
    const std::string change = fmt::format("the samples change from {} to {} at picture {}", describe(first_samples_),
                                           describe(samples), picture.number);
    if (format_ == VideoFileFormat::Y4m)
      throw Failure(ExitStatus::Usage, change + ", which Y4M cannot hold; use raw output, or --skip and --frames");
    if (!std::exchange(samples_noticed_, true)) log::notice("{}; the raw output keeps each picture's own", change);
  } else if (const Size size{picture.width, picture.height}; size != first_size_) {
    const std::string change = fmt::format("the size changes from {}x{} to {}x{} at picture {}", first_size_.w,
                                           first_size_.h, size.w, size.h, picture.number);
    if (format_ == VideoFileFormat::Y4m)
      throw Failure(ExitStatus::Usage, change + ", which Y4M cannot hold; use --output-size sequence, or raw output");
    if (std::exchange(change_noticed_, true)) return;
    log::notice("{}; the raw output keeps each picture's own size, and --output-size sequence would give them all one",
                change);
  } else if (format_ == VideoFileFormat::Y4m && !std::exchange(change_noticed_, true)) {
    const auto tags = [](const std::string& line) {
      return line.substr(line.find(" F") + 1, line.size() - line.find(" F") - 2);
    };
    log::notice("the format changes to '{}' at picture {}, but Y4M cannot change: the file keeps '{}'", tags(header),
                picture.number, tags(first_header_));
  }
}

}  // namespace tiny
