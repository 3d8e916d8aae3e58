// Writes the data of a slice, for the encoder and for the assembler. It mirrors slice_reader.hpp.
#pragma once

#include <optional>
#include <vector>

#include "syntax/slice_data.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {

template <typename Hooks = PlainHooks>
class SliceWriter {
 public:
  explicit SliceWriter(const SliceHeaders& headers, Hooks hooks = Hooks())
      : shape(headers), headers_(headers), hooks_(hooks), handover_(headers) {}

  /// Takes the slice's CTUs in order. If the hooks supply the values, `wiener` and `blocks` are filled in.
  void write_ctu(int column, int row, WienerChoice& wiener, BlockLists& blocks) {
    if (column == shape.first_column(row) && shape.starts_substream(row)) {
      if (coder_) lengths_.push_back(end_substream());
      coder_.emplace(AdaptiveEngine(ArithmeticEncoder(), handover_.for_next_substream()), hooks_);
      state_.emplace(headers_);
    }
    coding_tree_unit(*coder_, *state_, column, row, wiener, blocks);
    handover_.after_ctu(column, row, coder_->engine.probabilities);
  }

  [[nodiscard]] const Probabilities& probabilities() const {
    return coder_ ? coder_->engine.probabilities : handover_.for_next_substream();
  }

  /// Appends all that follows the slice header to `payload`.
  void finish(std::vector<std::uint8_t>& payload) {
    end_substream();
    BasicCoder<BitWriter> offsets;
    if (!lengths_.empty()) row_offsets(offsets, lengths_);
    payload.insert(payload.end(), offsets.engine.bytes().begin(), offsets.engine.bytes().end());
    payload.insert(payload.end(), data_.begin(), data_.end());
  }

  const SliceShape shape;

 private:
  std::uint32_t end_substream() {
    const std::vector<std::uint8_t> substream = coder_->engine.finish();
    data_.insert(data_.end(), substream.begin(), substream.end());
    return substream.size();
  }

  SliceHeaders headers_;
  Hooks hooks_;
  ContextHandover handover_;
  std::optional<BasicCoder<AdaptiveEngine<ArithmeticEncoder>, Hooks>> coder_;
  std::optional<SliceState> state_;
  std::vector<std::uint32_t> lengths_;
  std::vector<std::uint8_t> data_;
};

}  // namespace tiny
