#include "apps/tinydec/picture_output.hpp"

#include "apps/common/log.hpp"

namespace tiny {

PictureOutput::PictureOutput(const DecodeOptions& options) : options_(options), md5_check_(options) {
  if (!options.output.empty()) {
    file_.emplace(options.output, Content::Binary, std::vector{options.input, options.verify});
    writer_.emplace(*file_, options.format);
    writing_.emplace([this](const tinydec::Picture& picture) {
      writer_->write(picture);
      file_->flush();  // A player at the end of a pipe gets each picture whole, at once.
    });
  }
  if (options.md5 || options.frame_md5 || !options.verify.empty())
    hashing_.emplace([this](const tinydec::Picture& picture) { md5_check_.add(picture); });
}

void PictureOutput::add(const tinydec::Picture& picture) {
  if (!sequence_size_) sequence_size_ = Size{picture.format.width, picture.format.height};
  if (!options_.range.contains(picture.number)) return;

  const bool is_y4m = options_.format == VideoFileFormat::Y4m;
  const bool hash_resized = hashing_ && options_.output_size == OutputSize::Sequence;
  const bool write_resized = writing_ && (options_.output_size ? options_.output_size == OutputSize::Sequence : is_y4m);
  const tinydec::Picture resized = hash_resized || write_resized ? at_size(picture, *sequence_size_) : picture;
  if (writing_ && !is_y4m && !write_resized) notice_size_change(picture);
  if (writing_) writing_->push(write_resized ? resized : picture);
  if (hashing_) hashing_->push(hash_resized ? resized : picture);
}

/// Raw YUV does not record sizes, so a player would show noise from this picture on.
void PictureOutput::notice_size_change(const tinydec::Picture& picture) {
  const Size size{picture.width, picture.height};
  if (last_size_ && *last_size_ != size && !size_change_noticed_) {
    log::notice(
        "the size changes from {}x{} to {}x{} at picture {}; the raw output keeps each picture's own size, "
        "and --output-size sequence would give them all one",
        last_size_->w, last_size_->h, size.w, size.h, picture.number);
    size_change_noticed_ = true;
  }
  last_size_ = size;
}

void PictureOutput::finish() {
  if (writing_) writing_->finish();
  if (file_) file_->close();
  if (hashing_) hashing_->finish();
  md5_check_.finish();
}

}  // namespace tiny
