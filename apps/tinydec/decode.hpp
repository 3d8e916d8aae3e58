// tinydec's main job: from the input's bytes, through the public decoder interface, to the outputs.
#pragma once

#include "apps/common/failure.hpp"
#include "apps/tinydec/options.hpp"

namespace tiny {

ExitStatus decode(const DecodeOptions& options);

}  // namespace tiny
