// The MD5s of the raw YUV: printed for --md5 and --frame-md5, and compared for --verify.
#pragma once

#include <memory>

#include "apps/tinydec/md5_list.hpp"
#include "apps/tinydec/options.hpp"
#include "apps/tinydec/picture_output.hpp"

namespace tiny {

std::unique_ptr<PictureOutput> md5_printer(const DecodeOptions& options);

/// Its `finish` throws `Failure` at a mismatch, or if there was nothing to compare.
std::unique_ptr<PictureOutput> md5_verifier(const DecodeOptions& options, ExpectedMd5s expected);

}  // namespace tiny
