// The sinks behind --info, --trace, --stats and --blocks (docs/inspecting.md), each in the .cpp file of that name.
#pragma once

#include <memory>

#include "apps/common/files/output_file.hpp"
#include "apps/inspect/sink.hpp"

namespace tiny {

std::unique_ptr<Sink> info_view(OutputFile& output, bool json);
std::unique_ptr<Sink> trace_view(OutputFile& output, bool json);
/// These two need the walk's records.
std::unique_ptr<Sink> stats_view(OutputFile& output, bool json);
std::unique_ptr<Sink> blocks_view(OutputFile& output);

}  // namespace tiny
