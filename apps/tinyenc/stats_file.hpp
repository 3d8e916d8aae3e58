// The stats file, in which `--pass 1` tells `--pass 2` what each picture cost. It is text:
//
//   tinyenc stats 1                      the version of this format
//   gop 0 keyint 64                      the options that decide which pictures are anchors and key pictures
//   0 31250 18344 5d41402abc4b00b0       for each picture in display order: sequence, 1000 * QP, bits and fingerprint
//   end 1                                the number of pictures
#pragma once

#include <string>
#include <vector>

#include "libenc/encoder.hpp"

namespace tiny {

struct StatsFile {
  struct Picture {
    std::int64_t sequence = 0;  ///< Counts the changes of format, where Y4M files were joined.
    PictureStats stats;
    std::string fingerprint;
  };

  /// Throws `Failure` if the file is not a whole stats file, or if the first pass had another GOP structure.
  static StatsFile read(const std::string& path, const EncoderSettings& settings);
  [[nodiscard]] std::string text(const EncoderSettings& settings) const;

  [[nodiscard]] std::vector<PictureStats> of_sequence(std::int64_t sequence) const;

  std::vector<Picture> pictures;
};

/// A short hash of a source picture's samples and size.
std::string fingerprint_of(const Frame& picture, const tinydec::VideoFormat& format);

}  // namespace tiny
