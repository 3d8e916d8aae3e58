#include "libenc/picture/wavefront.hpp"

#include <atomic>

#include "libenc/search/tree_search.hpp"

namespace tiny {
namespace {

class Wavefront {
 public:
  Wavefront(PictureWork& picture, std::span<const SliceHeader> slices)
      : picture_(picture),
        slices_(slices),
        grid_(ctu_grid(picture.context.sequence, picture.context.header.size)),
        ctus_(static_cast<std::size_t>(grid_.w) * grid_.h),
        progress_(grid_.h),
        histories_(slices.size()) {
    for (const SliceHeader& slice : slices) {
      handovers_.emplace_back(SliceHeaders{picture.context.sequence, picture.context.header, slice});
      SliceShape({picture.context.sequence, picture.context.header, slice}).for_each_ctu([&](int column, int row) {
        ctus_[row * grid_.w + column] = {column, row, slice.index, {}};
      });
    }
  }

  std::vector<CodedCtu> run(ThreadPool& pool) {
    pool.for_each(grid_.h, [&](int row) {
      try {
        for (int column = 0; column < grid_.w;) column = search_slice_row(column, row);
      } catch (...) {
        failed_ = true;
        report(row, grid_.w);
        throw;
      }
      report(row, grid_.w);  // A row that gave up must not keep the next one waiting.
    });
    return std::move(ctus_);
  }

 private:
  void report(int row, int columns) {
    progress_[row] = columns;
    progress_[row].notify_all();
  }

  void wait_for(int row, int columns) {
    for (int done = 0; row >= 0 && (done = progress_[row]) < std::min(columns, grid_.w);) progress_[row].wait(done);
  }

  /// Searches the part of a row that belongs to one slice, and returns the column after it.
  int search_slice_row(int first, int row) {
    const PictureContext& context = picture_.context;
    CodedCtu* ctus = &ctus_[static_cast<std::size_t>(row) * grid_.w];
    const SliceHeader& slice = slices_[ctus[first].slice];
    SliceState syntax({context.sequence, context.header, slice});
    const int end = syntax.shape.last_column(row) + 1;
    const auto search = std::make_unique<TreeSearch>(picture_, slice);
    // Under the history rule, a block's MPM list depends on the whole slice so far, so rows cannot overlap.
    const bool serial = context.sequence.mpm_rule == MpmRule::History;
    wait_for(row - 1, serial ? grid_.w : std::max(first, syntax.shape.first_column(row - 1)) + 2);
    if (serial) search->history() = histories_[slice.index];
    // The true context states are known only when the slice is written. RDO starts from those of the row above.
    Probabilities probabilities = handovers_[slice.index].for_next_substream();
    for (int column = first; column < end; ++column) {
      wait_for(row - 1, column + 2);
      if (failed_) return grid_.w;
      CodedCtu& ctu = ctus[column];
      search->search_ctu(column, row, probabilities, ctu.blocks);
      for (const CodedCtu* neighbour :
           {row > syntax.shape.first.y ? &ctu - grid_.w : nullptr, column > first ? &ctu - 1 : nullptr}) {
        if (neighbour == nullptr) continue;
        for (const CodingUnit& unit : neighbour->blocks.units) syntax.remember(unit);
      }
      update_contexts(probabilities, syntax, column, row, ctu.blocks);
      handovers_[slice.index].after_ctu(column, row, probabilities);
      if (serial) histories_[slice.index] = search->history();
      report(row, column + 1);
    }
    return end;
  }

  PictureWork& picture_;
  std::span<const SliceHeader> slices_;
  Size grid_;
  std::vector<CodedCtu> ctus_;
  std::vector<std::atomic<int>> progress_;  ///< The number of finished CTUs in each row.
  std::atomic<bool> failed_ = false;
  std::vector<ContextHandover> handovers_;
  std::vector<ModeHistory> histories_;
};

}  // namespace

std::vector<CodedCtu> search_picture(PictureWork& picture, std::span<const SliceHeader> slices, ThreadPool& pool) {
  return Wavefront(picture, slices).run(pool);
}

}  // namespace tiny
