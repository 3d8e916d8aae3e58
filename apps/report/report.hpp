// tinydec --report: one HTML file that shows a stream's pictures, blocks and bits (docs/report.md).
#pragma once

#include <string>

#include "apps/common/command_line/picture_range.hpp"
#include "apps/common/failure.hpp"
#include "tinydec/decoder.hpp"

namespace tiny::report {

/// A range with no count gets one that suits the size of the pictures. The faults are logged only with `log_faults`.
ExitStatus write_report(const std::string& input, const std::string& output, PictureRange range,
                        const tinydec::Settings& decoder, bool log_faults);

}  // namespace tiny::report
