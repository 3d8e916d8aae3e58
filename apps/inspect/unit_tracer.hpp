// Reads one unit with the decoder's own syntax, through hooks that tell a sink of every element.
#pragma once

#include <optional>

#include "apps/inspect/sink.hpp"
#include "libdec/block/observer.hpp"

namespace tiny {

/// Nothing if the unit is of another type, or has a fault.
std::optional<SequenceHeader> sequence_header_in(const Unit& unit);

/// Returns the fault in the unit's slice data, if any. At a fault in a header it only stops: `PictureAssembler` reports
/// those.
std::optional<StreamError> trace_unit(const TakenUnit& taken, Depth depth, Sink& sink);

}  // namespace tiny
