// Trains the MPM table of `mpm_rule=table`: the intra modes that are most frequent when both neighbours share a mode.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <string>

#include "apps/inspect/recorder.hpp"

namespace tiny {

class ModeTrainer {
 public:
  void add(const PictureRecord& picture) {
    for (const BlockRecord& block : picture.blocks) {
      if (block.unit.kind == CuMode::Intra && block.mpm.offers[1].repeat)
        ++counts_[block.mpm.offers[0].mode][block.mode];
    }
  }

  /// The text of libdec/intra/trained_mpm_table.inc.
  [[nodiscard]] std::string table() const {
    std::string text =
        "// For each mode that both neighbours have, the other modes that most often follow. Written by tinytrain.\n";
    for (int shared = 0; shared < kIntraModes; ++shared) {
      std::array<int, kIntraModes> modes{};
      std::iota(modes.begin(), modes.end(), 0);
      std::ranges::stable_sort(modes, std::greater(),
                               [&](int mode) { return mode == shared ? -1 : counts_[shared][mode]; });
      text += fmt::format("{{{}, {}, {}}},\n", modes[0], modes[1], modes[2]);
    }
    return text;
  }

 private:
  std::array<std::array<std::int64_t, kIntraModes>, kIntraModes> counts_{};
};

}  // namespace tiny
