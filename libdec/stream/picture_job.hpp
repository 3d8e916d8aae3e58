// Decodes one picture, a row of coding tree units at a time, in two halves that can run on different threads:
//
//   plan_row:         parse (syntax/), then derive modes and motion (planner.hpp)
//   reconstruct_row:  predict and add residuals (reconstruction.hpp), then run the loop filters (loop/)
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "libdec/block/planner.hpp"
#include "libdec/loop/wiener.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {

struct SliceData {
  SliceHeader header;
  std::vector<std::uint8_t> bytes;
  std::uint64_t offset = 0;  ///< Of the bytes, in the stream.
};

/// What a picture is decoded from, and to.
struct PictureTask {
  PictureContext context;
  std::vector<std::optional<SliceData>> slices;  ///< By index. A lost one is concealed.
  std::shared_ptr<DecodedPicture> output;
  bool needs_margin = true;  ///< False if no picture will be predicted from it.
};

/// One job serves picture after picture, and so keeps its memory.
class PictureJob {
 public:
  /// How many rows planning may be ahead of reconstruction.
  static constexpr int kPlans = 4;

  void start(PictureTask next, Observer* observer);
  /// Lets go of the pictures.
  void finish() { task = {}; }

  [[nodiscard]] int rows() const { return ctus_.h; }
  [[nodiscard]] const RowPlan& plan_of(int row) const { return plans_[row % kPlans]; }

  /// Each goes through the rows in order, and returns how many luma rows of motion, or of samples, are now final.
  int plan_row(int row);
  int reconstruct_row(int row);

  PictureTask task;
  std::vector<StreamError> errors;  ///< At most one for each slice. The rest of such a slice is concealed.

 private:
  struct ActiveSlice {
    ActiveSlice(const PictureContext& picture, const SliceData& data)
        : memory(picture, data.header),
          reader({picture.sequence, picture.header, data.header}, data.bytes, data.offset) {}
    SliceMemory memory;
    SliceReader<> reader;
  };

  void start_slice_row();
  void plan_ctu(std::optional<ActiveSlice>& slice, int column, int row, RowPlan& plan);

  Observer* observer_ = nullptr;
  Size ctus_;
  std::vector<std::optional<ActiveSlice>> active_;  ///< The slices that the current row runs through.
  int next_slice_ = 0;
  BlockLists syntax_;
  Planner planner_;
  std::array<RowPlan, kPlans> plans_;
  std::vector<WienerChoice> wiener_choices_;
  Deblocker deblocker_;
  WienerStage wiener_;
  int deblocked_rows_ = 0;
  int final_rows_ = 0;
};

}  // namespace tiny
