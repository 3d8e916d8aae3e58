// A prediction block as --blocks describes it.
#pragma once

#include <string_view>
#include <vector>

#include "apps/inspect/block_costs.hpp"
#include "apps/inspect/json_writer.hpp"

namespace tiny {

/// Its 4 to 10 taps; none for `kNoPass`.
std::span<const std::int16_t> taps_of(const Filter& filter);

/// The fields "x", "y", "w" and "h".
void write_area(JsonWriter& json, Rect area);

/// Those of skip, merge, affine, sbtmvp, ciip, smvd, bcw and weighted that an inter block uses.
std::vector<std::string_view> tools_of(const PictureContext& picture, const BlockRecord& block);

/// Writes the block's fields into an object that the caller opens and closes.
void write_block_fields(JsonWriter& json, const PictureRecord& picture, const CostedBlock& block);

}  // namespace tiny
