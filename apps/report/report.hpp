// tinydec --report: one HTML file that shows a stream's pictures, blocks and bits (docs/report.md).
#pragma once

#include "apps/common/command_line/picture_range.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/files/stream_input.hpp"
#include "tinydec/decoder.hpp"

namespace tiny::report {

/// A range without a count gets one that suits the picture size. Returns the number of faults, which it has logged.
std::int64_t write_report(StreamInput& stream, OutputFile& file, PictureRange range, const tinydec::Settings& decoder);

}  // namespace tiny::report
