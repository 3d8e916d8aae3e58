#include "apps/common/video/video_writer.hpp"

#include <fmt/core.h>

#include "apps/common/failure.hpp"
#include "apps/common/parse.hpp"
#include "apps/common/video/y4m.hpp"
#include "libdec/picture/resample.hpp"

namespace tiny {

VideoFileFormat format_for_name(const std::string& path) {
  const std::string name = lower_case(path);
  return name.ends_with(".y4m") || name.ends_with(".y4m.gz") ? VideoFileFormat::Y4m : VideoFileFormat::Yuv;
}

tinydec::Picture as_picture(const Frame& frame, const tinydec::VideoFormat& format) {
  tinydec::Picture picture;
  picture.width = frame.size().w;
  picture.height = frame.size().h;
  picture.format = format;
  for (int p = 0; p < kPlanes; ++p)
    picture.planes[p] = {frame.plane(p).data, frame.plane(p).stride, frame.size(p).w, frame.size(p).h};
  return picture;
}

tinydec::Picture at_size(const tinydec::Picture& picture, Size size) {
  const Size own{picture.width, picture.height};
  if (own == size) return picture;
  std::array<ConstPlaneView, kPlanes> planes;
  for (int p = 0; p < kPlanes; ++p) planes[p] = {picture.planes[p].data, picture.planes[p].stride};
  const auto frame = std::make_shared<const Frame>(resample(planes, own, size));
  tinydec::Picture resized = as_picture(*frame, picture.format);
  resized.number = picture.number;
  resized.concealed = picture.concealed;
  resized.storage = frame;
  return resized;
}

void VideoWriter::write(const tinydec::Picture& picture) {
  if (format_ == VideoFileFormat::Y4m) {
    const Size size{picture.width, picture.height};
    if (!header_size_) {
      tinydec::VideoFormat format = picture.format;
      format.width = size.w;
      format.height = size.h;
      file_.write(y4m_header_line(format));
      header_size_ = size;
    }
    if (size != *header_size_) {
      throw Failure(ExitStatus::Usage,
                    fmt::format("picture {} changes the size from {}x{} to {}x{}, which Y4M cannot hold; "
                                "use --output-size sequence, or raw output",
                                picture.number, header_size_->w, header_size_->h, size.w, size.h));
    }
    file_.write(kY4mPictureMark);
    file_.write("\n");
  }
  for (const tinydec::Plane& plane : picture.planes) file_.write(plane);
}

}  // namespace tiny
