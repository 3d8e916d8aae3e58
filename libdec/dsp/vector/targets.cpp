// Finds which vector kernels this processor can run, and fills the table of kernels with them.
#include "libdec/dsp/kernels.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "libdec/dsp/vector/targets.hpp"
// Highway comes after the choice of its targets.
#include <hwy/detect_targets.h>

namespace tiny {
namespace {

constexpr std::array<std::string_view, kTargets> kTargetNames{"avx3", "avx2", "sse4", HWY_ARCH_WASM ? "wasm" : "neon",
                                                              "scalar"};

std::string_view name_of(Target target) { return kTargetNames[static_cast<int>(target)]; }

/// Asks the compiler's library and not Highway's, whose shared object takes milliseconds to load (it calibrates a
/// timer).
std::vector<Target> runnable_targets() {
  std::vector<Target> targets;
#if HWY_ARCH_X86
  __builtin_cpu_init();
  const bool sse4 =
      __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("aes");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx3 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                    __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (avx3 && (HWY_TARGETS & HWY_AVX3) != 0) targets.push_back(Target::Avx3);
  if (avx2 && (HWY_TARGETS & HWY_AVX2) != 0) targets.push_back(Target::Avx2);
  if (sse4 && (HWY_TARGETS & HWY_SSE4) != 0) targets.push_back(Target::Sse4);
#elif defined(TINY_STATIC_TARGET)
  targets.push_back(Target::Static);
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
  for (const auto use : {use_vector_interpolation, use_vector_chroma, use_vector_inter, use_vector_flow,
                         use_vector_intra, use_vector_transform, use_vector_deblocking, use_vector_wiener}) {
    use(chosen, kernels);
  }
  return kernels;
}

}  // namespace tiny
