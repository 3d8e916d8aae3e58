// A prediction block as --blocks describes it.
#pragma once

#include <string_view>
#include <vector>

#include "apps/inspect/json_writer.hpp"
#include "apps/inspect/recorder.hpp"

namespace tiny {

/// The filter's 4 to 10 taps; none for `kNoPass`.
std::span<const std::int16_t> taps_of(const Filter& filter);

/// Where a vector points between samples: "a" to "o", "whole", or "fine" off the quarter grid.
std::string position_name(MotionVector mv);

/// The fields "x", "y", "w" and "h".
void write_area(JsonWriter& json, Rect area);

/// The names of the tools that an inter block uses, such as "skip", "merge", "affine" and "bcw".
std::vector<std::string_view> tools_of(const PictureContext& picture, const BlockRecord& block);

/// Writes the block's fields into an object that the caller opens and closes.
void write_block_fields(JsonWriter& json, const PictureRecord& picture, const BlockRecord& record);

}  // namespace tiny
