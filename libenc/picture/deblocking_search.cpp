#include "libenc/picture/deblocking_search.hpp"

namespace tiny {

void choose_deblocking(PictureWork& work, Deblocker& deblocker) {
  PictureHeader& header = work.context.header;
  Frame trial(header.size, work.source.format());
  const auto cost_of = [&](int delta) {
    header.deblocking_delta = delta;
    deblocker.set_limits();
    copy_area(work.output->frame, trial, {0, 0, header.coded_size().w, header.coded_size().h});
    for (int top = 0; top < header.size.h; top += kBandHeight) deblocker.filter_band(trial, top);
    double cost = signed_golomb_bits(delta);
    for_each_area({0, 0, header.size.w & ~7, header.size.h & ~7}, [&](Rect luma) {
      const Lambda lambda(work, luma);
      for (int p = 0; p < trial.planes(); ++p) {
        const Rect area = trial.format().in_plane(luma, p);
        cost += lambda.inverse[p] * work.tools.measures.sse(work.source.plane(p).at(area.x, area.y),
                                                            trial.plane(p).at(area.x, area.y), {area.w, area.h});
      }
    });
    return cost;
  };
  int best = 0;
  double least = cost_of(0);
  const Range legal = deblocking_deltas(work.context.sequence);
  for (const int step : {1, -1}) {
    // Keep stepping in this direction for as long as each step lowers the cost.
    for (int delta = step; best == delta - step && legal.admits(delta); delta += step) {
      const double cost = cost_of(delta);
      if (cost < least) best = delta;
      least = std::min(least, cost);
    }
  }
  header.deblocking_delta = best;
  deblocker.set_limits();
}

}  // namespace tiny
