// Decodes one picture, a row of coding tree units at a time. Each row goes through these stages, perhaps on several
// threads.
#pragma once

#include <map>

#include "libdec/loop/wiener.hpp"
#include "libdec/stream/row_parser.hpp"

namespace tiny {

enum class RowStage {
  Open,         ///< Bits to syntax, as far as the next row depends on it (row_parser.hpp).
  Parse,        ///< The rest of the row, under `wavefront_flag`.
  Plan,         ///< Syntax to modes, vectors and QPs (block/planner.hpp).
  Reconstruct,  ///< Prediction plus residual (block/reconstruction.hpp).
  Filter,       ///< The loop filters (loop/).
  Done,
};

/// What a picture is decoded from, and to.
struct CodedPicture {
  PictureContext context;
  std::vector<QueuedSlice> slices;  ///< In order. Those that are lost are concealed.
  std::shared_ptr<DecodedPicture> output;
  bool needs_margin = true;  ///< False if no picture will be predicted from it.
};

/// One job serves picture after picture, and so keeps its memory.
class PictureJob {
 public:
  explicit PictureJob(int rows_in_flight) : slots_(rows_in_flight) {}

  void start(CodedPicture next, Observer* observer);
  /// Lets go of the pictures.
  void finish() { coded = {}; }

  [[nodiscard]] int rows() const { return ctus_.h; }
  /// A row may be opened only when the one so many above it is done.
  [[nodiscard]] int rows_in_flight() const { return static_cast<int>(slots_.size()); }
  [[nodiscard]] const RowPlan& plan_of(int row) const { return slots_[row % slots_.size()].plan; }

  /// Each stage but `Parse` takes the rows one by one, in order.
  void run(RowStage stage, int row);
  /// How many luma rows have their final samples. It belongs to the `Filter` stage.
  [[nodiscard]] int final_rows() const { return final_rows_; }

  CodedPicture coded;
  /// By the index of their slice, and so in stream order. A substream has at most one, and its rest is concealed.
  std::multimap<int, StreamError> errors;

 private:
  struct Slot {
    ParsedRow parsed;
    RowPlan plan;
  };

  [[nodiscard]] Rect area_of(int row) const;
  void plan_row(int row, ParsedRow& parsed, RowPlan& plan);
  void filter_row(int row);

  Observer* observer_ = nullptr;
  Size ctus_;
  std::vector<Slot> slots_;
  RowParser parser_;
  Planner planner_;
  std::vector<WienerChoice> wiener_choices_;
  Deblocker deblocker_;
  WienerStage wiener_;
  int deblocked_rows_ = 0;
  int final_rows_ = 0;
};

}  // namespace tiny
