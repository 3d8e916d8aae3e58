// What the fuzzers run on each input (docs/robustness.md). Refusing an input is fine; a broken promise throws.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>

namespace tiny::fuzz {

using Input = std::span<const std::uint8_t>;

/// Larger pictures are refused or skipped: under the sanitizers they would take most of the time.
inline constexpr std::int64_t kMostPixels = 128 * 128;

void y4m(Input file);
void assembler(Input text);
void decoder(Input stream);
void gzip(Input file);
void md5_list(Input file);
void report(Input stream);
void transport(Input file);

inline void promise(bool kept, const std::string& what) {
  if (!kept) throw std::logic_error("broken promise: " + what);
}

}  // namespace tiny::fuzz
