#include "apps/tinydec/md5_check.hpp"

#include <fmt/format.h>

#include "apps/common/failure.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/log.hpp"
#include "apps/common/video/picture_md5.hpp"
#include "apps/common/video/video_writer.hpp"

namespace tiny {
namespace {

tinydec::Picture as_hashed(const DecodeOptions& options, const tinydec::Picture& picture,
                           const tinydec::VideoFormat& first) {
  return options.output_size == OutputSize::Sequence ? at_size(picture, {first.width, first.height}) : picture;
}

class Printer : public PictureOutput {
 public:
  explicit Printer(const DecodeOptions& options) : options_(options) {
    if (options.video_takes_standard_output()) {
      lines_.emplace(OutputFile::StandardError());
    } else {
      lines_.emplace("-", Content::Text, options.inputs());
    }
  }

  bool add(const tinydec::Picture& decoded, const tinydec::VideoFormat& first_format) override {
    const tinydec::Picture picture = as_hashed(options_, decoded, first_format);
    if (options_.md5) video_.add(picture);
    if (options_.frame_md5) lines_->write(fmt::format("{}  picture {}\n", Md5().add(picture).hex(), picture.number));
    lines_->flush();
    return !lines_->abandoned();
  }

  void finish(bool /*intact*/) override {
    if (options_.md5) lines_->write(video_.hex() + "  -\n");
    lines_->close();
  }

 private:
  const DecodeOptions& options_;
  std::optional<OutputFile> lines_;
  Md5 video_;
};

class Verifier : public PictureOutput {
 public:
  Verifier(const DecodeOptions& options, ExpectedMd5s expected)
      : options_(options), expected_(std::move(expected)), next_picture_(options.range.first) {}

  bool add(const tinydec::Picture& decoded, const tinydec::VideoFormat& first_format) override {
    const tinydec::Picture picture = as_hashed(options_, decoded, first_format);
    if (!expected_.video.empty()) video_.add(picture);
    if (!expected_.pictures.empty() && picture_mismatch_.empty()) compare(picture.number, Md5().add(picture).hex());
    next_picture_ = picture.number + 1;
    return true;
  }

  void finish(bool intact) override {
    if (!intact) return;  // The fault has failed the check already, and explains any difference.
    const std::string name = options_.input == "-" ? "standard input" : options_.input;
    if (next_picture_ == options_.range.first) {
      throw Failure(ExitStatus::BadInput,
                    fmt::format("{}: nothing was verified: there is no picture {}", name, next_picture_));
    }
    if (const std::string cause = mismatch(); !cause.empty())
      throw Failure(ExitStatus::BadInput, fmt::format("{}: MD5 mismatch: {}", name, cause));
    log::detail("the MD5 matches");
  }

 private:
  void compare(std::int64_t number, const std::string& md5) {
    const auto listed = expected_.pictures.find(number);
    if (listed == expected_.pictures.end()) {
      picture_mismatch_ = fmt::format("picture {} is not in the list", number);
    } else if (listed->second != md5) {
      picture_mismatch_ = fmt::format("picture {} has {}, but {} was expected", number, md5, listed->second);
    }
  }

  /// The first difference, in words; or empty.
  [[nodiscard]] std::string mismatch() const {
    if (!picture_mismatch_.empty()) return picture_mismatch_;
    const auto unseen = expected_.pictures.lower_bound(next_picture_);
    if (unseen != expected_.pictures.end() && options_.range.contains(unseen->first))
      return fmt::format("picture {} is in the list but not in the stream", unseen->first);
    if (expected_.video.empty() || expected_.video == video_.hex()) return "";
    const bool ranged = options_.range.end() != PictureRange::kAll;
    return fmt::format("the video has {}, but {} was expected{}", video_.hex(), expected_.video,
                       ranged ? "; with --skip or --frames, the MD5 is that of their range alone" : "");
  }

  const DecodeOptions& options_;
  ExpectedMd5s expected_;
  std::int64_t next_picture_;
  Md5 video_;
  std::string picture_mismatch_;
};

class HashChecker : public PictureOutput {
 public:
  explicit HashChecker(std::string name) : name_(std::move(name)) {}

  bool add(const tinydec::Picture& picture, const tinydec::VideoFormat& /*first_format*/) override {
    const Md5::Digest found = Md5().add(picture).digest();
    if (!picture.md5 || found == *picture.md5) return true;
    mismatch_ = fmt::format("{}: hash mismatch: picture {} has the MD5 {}, but the stream says {}", name_,
                            picture.number, Md5::hex(found), Md5::hex(*picture.md5));
    return false;
  }

  void finish(bool intact) override {
    if (intact && !mismatch_.empty()) throw Failure(ExitStatus::BadInput, mismatch_);
  }

 private:
  std::string name_;
  std::string mismatch_;
};

}  // namespace

std::unique_ptr<PictureOutput> hash_checker(const std::string& name) { return std::make_unique<HashChecker>(name); }

std::unique_ptr<PictureOutput> md5_printer(const DecodeOptions& options) { return std::make_unique<Printer>(options); }

std::unique_ptr<PictureOutput> md5_verifier(const DecodeOptions& options, ExpectedMd5s expected) {
  return std::make_unique<Verifier>(options, std::move(expected));
}

}  // namespace tiny
