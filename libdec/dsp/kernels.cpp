#include "libdec/dsp/kernels.hpp"

#include <stdexcept>

namespace tiny {

std::vector<std::string> kernel_targets() { return {"scalar"}; }

Kernels kernels_for(std::string_view target) {
  if (target != "auto" && target != "scalar") throw std::invalid_argument("unknown CPU target");
  Kernels kernels{};
  use_scalar_inter(kernels);
  use_scalar_flow(kernels);
  use_scalar_intra(kernels);
  use_scalar_transform(kernels);
  use_scalar_loop(kernels);
  return kernels;
}

}  // namespace tiny
