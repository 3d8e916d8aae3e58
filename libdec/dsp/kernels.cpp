#include "libdec/dsp/kernels.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "libdec/dsp/vector/targets.hpp"
// Highway comes after the choice of its targets.
#include <hwy/targets.h>

namespace tiny {
namespace {

constexpr std::array<std::string_view, kTargets> kTargetNames{"avx3", "avx2", "sse4", "neon", "scalar"};

std::string_view name_of(Target target) { return kTargetNames[static_cast<int>(target)]; }

std::vector<Target> runnable_targets() {
  std::vector<Target> targets;
#if defined(__aarch64__)
  targets.push_back(Target::Neon);
#else
  const std::int64_t runnable = hwy::SupportedTargets() & HWY_TARGETS;
  if ((runnable & HWY_AVX3) != 0) targets.push_back(Target::Avx3);
  if ((runnable & HWY_AVX2) != 0) targets.push_back(Target::Avx2);
  if ((runnable & HWY_SSE4) != 0) targets.push_back(Target::Sse4);
#endif
  targets.push_back(Target::Scalar);
  return targets;
}

}  // namespace

std::vector<std::string> kernel_targets() {
  std::vector<std::string> names;
  for (const Target target : runnable_targets()) names.emplace_back(name_of(target));
  return names;
}

Target target_named(std::string_view name) {
  std::string lower(name);
  std::ranges::transform(lower, lower.begin(), [](unsigned char letter) { return std::tolower(letter); });
  std::string valid = "auto";
  for (const Target target : runnable_targets()) {
    if (lower == "auto" || lower == name_of(target)) return target;
    valid.append(", ").append(name_of(target));
  }
  throw std::invalid_argument("unknown CPU target '" + std::string(name) + "'; this machine runs: " + valid);
}

Kernels kernels_for(std::string_view target) {
  const Target chosen = target_named(target);
  Kernels kernels{};
  for (const auto use : {use_scalar_inter, use_scalar_flow, use_scalar_intra, use_scalar_transform, use_scalar_loop}) {
    use(kernels);
  }
  for (const auto use : {use_vector_interpolation, use_vector_inter, use_vector_flow, use_vector_intra,
                         use_vector_transform, use_vector_deblocking, use_vector_wiener}) {
    use(chosen, kernels);
  }
  return kernels;
}

}  // namespace tiny
