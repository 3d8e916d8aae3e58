#include "apps/tinydec/md5_check.hpp"

#include <fmt/core.h>

#include <cstdio>

namespace tiny {

void Md5::add(const tinydec::Picture& picture) {
  for (const tinydec::Plane& plane : picture.planes)
    for (int y = 0; y < plane.height; ++y) MD5Update(&context_, plane.data + y * plane.stride, plane.width);
}

std::string Md5::hex() const {
  MD5_CTX copy = context_;
  char digits[MD5_DIGEST_STRING_LENGTH];
  return MD5End(&copy, digits);
}

Md5Check::Md5Check(const DecodeOptions& options)
    : options_(options),
      video_on_standard_output_(!options.output.empty() && same_output(options.output, "-")),
      next_picture_(options.range.first) {
  if (options.verify.empty()) return;
  // Only a line for raw output is about the samples; one for out.y4m or out.yuv.gz would be about that file.
  std::vector<std::string> files{options.input};
  if (options.output.ends_with(".yuv")) files.insert(files.begin(), options.output);
  expected_ = expected_md5s(options.verify, files);
}

void Md5Check::add(const tinydec::Picture& picture) {
  if (options_.md5 || !expected_.video.empty()) video_.add(picture);
  if (!options_.frame_md5 && expected_.pictures.empty()) return;
  Md5 md5;
  md5.add(picture);
  if (options_.frame_md5) print_line(md5.hex(), fmt::format("picture {}", picture.number));
  if (!expected_.pictures.empty() && picture_mismatch_.empty()) compare_picture(picture.number, md5.hex());
  next_picture_ = picture.number + 1;
}

void Md5Check::compare_picture(std::int64_t number, const std::string& md5) {
  const auto listed = expected_.pictures.find(number);
  if (listed == expected_.pictures.end()) {
    picture_mismatch_ = fmt::format("picture {} is not in the list", number);
  } else if (listed->second != md5) {
    picture_mismatch_ = fmt::format("picture {} has {}, but {} was expected", number, md5, listed->second);
  }
}

void Md5Check::finish() const {
  if (options_.md5) print_line(video_.hex(), "-");
}

std::string Md5Check::mismatch() const {
  if (!picture_mismatch_.empty()) return picture_mismatch_;
  const auto unseen = expected_.pictures.lower_bound(next_picture_);
  if (unseen != expected_.pictures.end() && options_.range.contains(unseen->first))
    return fmt::format("picture {} is in the list but not in the stream", unseen->first);
  if (expected_.video.empty() || expected_.video == video_.hex()) return "";
  return fmt::format("the video has {}, but {} was expected", video_.hex(), expected_.video);
}

void Md5Check::print_line(const std::string& md5, const std::string& name) const {
  const std::string line = fmt::format("{}  {}\n", md5, name);
  if (video_on_standard_output_) {
    std::fputs(line.c_str(), stderr);
  } else {
    print(line);
  }
}

}  // namespace tiny
