// Random legal streams, for testing decoders where no encoder would go.
#pragma once

#include <cstdint>
#include <vector>

namespace tiny {

/// A few small pictures. The same seed gives the same bytes on every machine.
std::vector<std::uint8_t> random_stream(std::uint64_t seed, int format_version = 1);

}  // namespace tiny
