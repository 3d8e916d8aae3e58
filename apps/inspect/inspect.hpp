// tinydec's bitstream analysis options (--info, --trace, --blocks and --stats): declares, checks and runs them.
#pragma once

#include <optional>
#include <string>

#include "apps/common/command_line/command_line.hpp"
#include "apps/common/command_line/program.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/files/stream_input.hpp"
#include "apps/inspect/sink.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

struct Views {
  bool info = false;
  std::optional<Depth> trace;
  bool blocks = false;
  bool stats = false;
  bool json = false;

  [[nodiscard]] int count() const { return info + trace.has_value() + blocks + stats; }
};

void declare_views(CommandLine& line, Views& views);
/// Refuses what cannot go together. Each view reads the input anew, and so do the `other_readers`.
void check_views(const CommandLine& line, const Views& views, const std::string& input, int other_readers);

/// Writes each view in turn, and logs the faults that it meets.
void inspect(const std::string& input, const Views& views, PictureRange range, const tinydec::Settings& decoder,
             OutputFile& output, EarliestFault* earliest, Outcome& outcome);

}  // namespace tiny
