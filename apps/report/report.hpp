// tinydec --report: one HTML file that shows a stream's pictures, blocks and bits (docs/report.md).
#pragma once

#include <string>

#include "apps/common/command_line/picture_range.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/files/stream_input.hpp"
#include "tinydec/decoder.hpp"

namespace tiny::report {

/// A range with no count gets one that suits the size of the pictures. Returns how many faults it met and logged.
std::int64_t write_report(StreamInput& stream, OutputFile& file, PictureRange range, const tinydec::Settings& decoder);

}  // namespace tiny::report
