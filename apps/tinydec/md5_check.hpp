// The MD5s of the raw YUV: printed for --md5 and --frame-md5, and compared for --verify and with those in the stream.
#pragma once

#include <memory>

#include "apps/tinydec/md5_list.hpp"
#include "apps/tinydec/options.hpp"
#include "apps/tinydec/picture_output.hpp"

namespace tiny {

/// Its `finish` throws `Failure` for the first picture that differs from its own MD5.
std::unique_ptr<PictureOutput> hash_checker(const std::string& name);

std::unique_ptr<PictureOutput> md5_printer(const DecodeOptions& options);

/// Its `finish` throws `Failure` at a mismatch, or if there was nothing to compare.
std::unique_ptr<PictureOutput> md5_verifier(const DecodeOptions& options, ExpectedMd5s expected);

}  // namespace tiny
