// What the decoder derived for one picture, and its samples, as two chunks.
#pragma once

#include <string>

#include "apps/common/files/output_file.hpp"
#include "apps/inspect/recorder.hpp"

namespace tiny::report {

/// "<prefix>-record" is `PictureRecord` of page/types.js, as JSON. For "<prefix>-samples", see samples.hpp.
void write_picture_chunks(OutputFile& output, const std::string& prefix, const PictureRecord& picture);

}  // namespace tiny::report
