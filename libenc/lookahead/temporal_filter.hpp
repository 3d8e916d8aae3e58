// Motion-compensated temporal filtering (MCTF): blends a picture with its neighbours in time before it is coded. What
// they do not share, such as noise, would cost bits and help to predict no other picture.
#pragma once

#include "libenc/dsp/thread_pool.hpp"
#include "libenc/lookahead/gop_planner.hpp"
#include "libenc/settings/toolbox.hpp"

namespace tiny {

/// `qp` is the picture's base QP. The higher a block's MB-tree propagation, the more strongly it is filtered.
Frame temporally_filtered(const Toolbox& tools, ThreadPool& pool, const PictureWindow& window,
                          const SourcePicture& picture, int radius, int qp);

}  // namespace tiny
