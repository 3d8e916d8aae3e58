// `tinyasm --repair`: makes a legal stream of a text that has been cut or changed (docs/assembler.md).
#pragma once

#include <cstdint>
#include <vector>

#include "apps/common/files/byte_source.hpp"

namespace tiny {

/// Throws `Failure` at a syntax error in the text, or if the stream breaks a rule that has no repair.
std::vector<std::uint8_t> assemble_with_repairs(ByteSource& text, std::int64_t max_pixels);

}  // namespace tiny
