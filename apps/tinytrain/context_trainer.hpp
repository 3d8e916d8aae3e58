// Trains the initial context probabilities of the arithmetic coder (specification: Contexts).
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "apps/inspect/sink.hpp"

namespace tiny {

class ContextTrainer {
 public:
  void begin_slice(PictureType type, int qp);
  void add(std::span<const Bin> bins);

  /// The text of syntax/trained_contexts.inc.
  [[nodiscard]] std::string table(int format_version) const;

 private:
  static constexpr int kQpSpan = kHighTrainingQp - kLowTrainingQp;
  /// The weight of the zeros and of the ones seen at each QP.
  using Counts = std::array<std::array<double, 2>, kQpSpan + 1>;

  static std::array<int, 2> likeliest_line(const Counts& counts);

  std::vector<std::array<Counts, 3>> counts_{kContextCount};  ///< By context, then picture type.
  /// The weight that the initial value still has in each context's fast and slow probability estimate.
  std::vector<std::array<double, 2>> left_;
  int type_ = 0;
  int qp_index_ = 0;
};

}  // namespace tiny
