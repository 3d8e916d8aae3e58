// Decodes one picture, a CTU row at a time. Each row goes through the stages below, which may run on different threads.
#pragma once

#include <map>

#include "libdec/loop/wiener.hpp"
#include "libdec/stream/row_parser.hpp"

namespace tiny {

enum class RowStage {
  Open,         ///< Parses as much of the row as the next row depends on; without WPP, all of it (row_parser.hpp).
  Parse,        ///< Version 2: under WPP, parses the rest of the row.
  Plan,         ///< Syntax to modes, vectors and QPs (block/planner.hpp).
  Reconstruct,  ///< Prediction plus residual (block/reconstruction.hpp).
  Filter,       ///< The loop filters (loop/).
  Done,
};

/// The input of a picture's job, and the picture that receives its output.
struct CodedPicture {
  PictureContext context;
  std::vector<QueuedSlice> slices;  ///< In stream order. CTUs that lie in none of them are concealed.
  std::shared_ptr<DecodedPicture> output;
  bool needs_margin = true;  ///< False if no picture will be predicted from it.
};

/// A job is reused for picture after picture, so that its buffers are allocated only once.
class PictureJob {
 public:
  explicit PictureJob(int rows_in_flight) : slots_(rows_in_flight) {}

  void start(CodedPicture next, Observer* observer);
  /// Releases the output picture and its references.
  void finish() { coded = {}; }

  [[nodiscard]] int rows() const { return ctus_.h; }
  /// Row r may be opened only when row r - rows_in_flight() is done.
  [[nodiscard]] int rows_in_flight() const { return static_cast<int>(slots_.size()); }
  [[nodiscard]] const RowPlan& plan_of(int row) const { return slots_[row % slots_.size()].plan; }

  /// Each stage but `Parse` takes the rows one by one, in order.
  void run(RowStage stage, int row);
  /// How many luma rows have their final samples. Only the thread that runs the `Filter` stage may call this.
  [[nodiscard]] int final_rows() const { return final_rows_; }

  CodedPicture coded;
  /// Errors in slice data, by slice index and so in stream order. A substream has at most one; its rest is concealed.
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
