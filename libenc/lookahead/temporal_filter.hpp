// Blends an anchor picture with its neighbours in time, along their motion, before it is coded. What they do not share,
// such as noise, would cost bits and help no later picture.
#pragma once

#include "libenc/lookahead/gop_planner.hpp"
#include "libenc/dsp/thread_pool.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

/// `qp` is the user's. The more dependants a block has, the more it is blended.
Frame temporally_filtered(const Toolbox& tools, ThreadPool& pool, const PictureWindow& window,
                          const SourcePicture& picture, int radius, int qp);

}  // namespace tiny
