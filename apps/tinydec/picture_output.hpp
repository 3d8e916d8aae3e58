// Where decoded pictures go: into the video file and the MD5s, each at its size and on its own thread.
#pragma once

#include <optional>

#include "apps/common/files/output_file.hpp"
#include "apps/common/video/video_writer.hpp"
#include "apps/tinydec/md5_check.hpp"
#include "apps/tinydec/options.hpp"
#include "apps/tinydec/picture_worker.hpp"

namespace tiny {

class PictureOutput {
 public:
  explicit PictureOutput(const DecodeOptions& options);

  /// Takes every picture of the stream, and passes on those in the range.
  void add(const tinydec::Picture& picture);
  /// Waits for the threads, completes the file and prints the MD5.
  void finish();
  /// After `finish`: how the pictures differ from what --verify expects, or empty.
  [[nodiscard]] std::string mismatch() const { return md5_check_.mismatch(); }

 private:
  void notice_size_change(const tinydec::Picture& picture);

  const DecodeOptions& options_;
  std::optional<Size> sequence_size_;
  std::optional<Size> last_size_;
  bool size_change_noticed_ = false;
  std::optional<OutputFile> file_;
  std::optional<VideoWriter> writer_;
  Md5Check md5_check_;
  // These come last, so that their threads end before what they use is gone.
  std::optional<PictureWorker> writing_;
  std::optional<PictureWorker> hashing_;
};

}  // namespace tiny
