// Validates the encoder's settings and builds the sequence header (SPS): which tools are on, unless pinned otherwise.
#pragma once

#include "libenc/settings/pins.hpp"
#include "libenc/settings/presets.hpp"

namespace tiny {

/// Throws std::invalid_argument if the settings cannot work.
SequenceHeader choose_sequence(const tinydec::VideoFormat& format, const EncoderSettings& settings, const Pins& pins);

}  // namespace tiny
