// The instruction sets that vector kernels are compiled for, and how one is chosen at run time.
// Include this before any header of Highway, since it tells Highway which targets to leave out.
//
// A file of kernels includes itself once for each target, through <hwy/foreach_target.h>. Each pass defines a function
// that fills a table, in a namespace of its own, and TINY_FILL_FOR_TARGET calls one of these. Highway's own dispatch is
// not used, because its choice holds for the whole process.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

// NEON << 1 is NEON without AES, which has a name only in later versions of Highway.
#define HWY_DISABLED_TARGETS \
  (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_NEON << 1 | HWY_WASM | HWY_EMU128 | HWY_SCALAR))

// Arm and WebAssembly have one instruction set each, so there is nothing to detect.
#if (defined(__aarch64__) || defined(__wasm_simd128__)) && !defined(HWY_COMPILE_ONLY_SCALAR)
#define HWY_COMPILE_ONLY_STATIC
#define TINY_STATIC_TARGET
#define TINY_CHOOSE_STATIC(function) &HWY_STATIC_DISPATCH(function)
#else
#define TINY_CHOOSE_STATIC(function) nullptr
#endif

/// False in Highway's pass for CPUs without vectors, where the scalar kernels serve.
#define TINY_VECTOR_PASS (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128)

/// Calls `function(table)` as compiled for `target`. It does nothing for `Target::Scalar`.
#define TINY_FILL_FOR_TARGET(target, function, table) \
  ::tiny::fill_for_target(                            \
      target, table,                                  \
      {HWY_CHOOSE_AVX3(function), HWY_CHOOSE_AVX2(function), HWY_CHOOSE_SSE4(function), TINY_CHOOSE_STATIC(function)})

namespace tiny {

/// The fastest first. `Static` is NEON or WebAssembly's SIMD.
enum class Target : std::uint8_t { Avx3, Avx2, Sse4, Static, Scalar };
inline constexpr int kTargets = 5;

/// The target of this name, in either case, or the fastest for "auto".
/// Throws std::invalid_argument for one that this machine cannot run.
Target target_named(std::string_view name);

template <typename Table>
void fill_for_target(Target target, Table& table, const std::array<void (*)(Table&), kTargets>& versions) {
  if (const auto fill = versions[static_cast<int>(target)]) fill(table);
}

struct Kernels;
void use_vector_interpolation(Target target, Kernels& kernels);
void use_vector_chroma(Target target, Kernels& kernels);
void use_vector_inter(Target target, Kernels& kernels);
void use_vector_flow(Target target, Kernels& kernels);
void use_vector_intra(Target target, Kernels& kernels);
void use_vector_transform(Target target, Kernels& kernels);
void use_vector_deblocking(Target target, Kernels& kernels);
void use_vector_wiener(Target target, Kernels& kernels);

}  // namespace tiny
