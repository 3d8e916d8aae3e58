#include "libenc/lookahead/zoom.hpp"

#include "libenc/dsp/portable_math.hpp"
#include "libenc/lookahead/motion_field.hpp"

namespace tiny {

double zoom_between(const Toolbox& tools, const SourcePicture& picture, const SourcePicture& earlier) {
  const Grid<FoundVector> field = motion_field(tools, picture, earlier);
  // The model is mv = (model[0], model[1]) + model[2] * position. Each round refits it without the last fit's outliers.
  std::array<double, 3> model{};
  int agreeing = 0;
  for (const double tolerance : {HUGE_VAL, 128.0, 48.0, 16.0, 8.0}) {
    LeastSquares<3> fit;
    agreeing = 0;
    for (int row = 0; row < field.size.h; ++row) {
      for (int column = 0; column < field.size.w; ++column) {
        const MotionVector mv = field.at(column, row).mv;
        const double x = 16 * kAnalysisBlock * (column - 0.5 * field.size.w);
        const double y = 16 * kAnalysisBlock * (row - 0.5 * field.size.h);
        if (std::abs(mv.x - model[0] - model[2] * x) + std::abs(mv.y - model[1] - model[2] * y) > tolerance) continue;
        ++agreeing;
        fit.add({{{{1}, {0, 1}, {x, y, x * x + y * y}}}, {1.0 * mv.x, 1.0 * mv.y, mv.x * x + mv.y * y}});
      }
    }
    model = fit.solve();
  }
  return 2 * agreeing > std::ssize(field.cells) && std::abs(model[2]) < 0.25 ? 1 / (1 + model[2]) : 1;
}

}  // namespace tiny
