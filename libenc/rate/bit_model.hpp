// Predicts the bits of the pictures in the lookahead at any QP, and learns from each picture that is coded.
//
// A picture's bits have three parts:
//
//   headers      a constant
//   residual     the lookahead's SATD over the quantiser step, times what such SATD cost in similar pictures
//   refinement   if the picture is quantised more finely than its references, the detail that they lack
//
// Refinement is all that a still scene costs, and the lookahead cannot see it, since it compares source pictures.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "libenc/lookahead/source_picture.hpp"
#include "libenc/rate/vbv.hpp"
#include "libenc/settings/settings.hpp"

namespace tiny {

/// The prediction for a run of pictures in coding order. A precision is 2^(-QP / kQpPerHalving), as a mean of blocks.
struct Forecast {
  struct Picture {
    double residual = 0;          ///< In bits at QP 0.
    double inherited = 0;         ///< The bits that the references save, at a precision of 1.
    double inherited_share = 0;   ///< The share of the intra SATD that the references predict.
    double precision = 1;         ///< At a base QP of 0.
    double coded_precision = 0;   ///< The highest among the references that are coded.
    std::vector<int> references;  ///< The places in the run of those that are not.
    double scale = 1;             ///< How many times its usual bits the picture gets, for being on another link.
    double vbv_weight = 1;        ///< What each of its bits takes from the VBV.

    [[nodiscard]] double refinement(double own_precision, double reference_precision) const;
    [[nodiscard]] double precision_reached(double own_precision, double reference_precision) const;
  };

  /// The bits of each picture, if all have this base QP.
  [[nodiscard]] std::vector<double> bits(double qp) const { return bits(qp, std::nullopt); }
  /// Their sum, where a picture that would not fit `vbv` is taken to be coded just coarsely enough.
  [[nodiscard]] double total_bits(double qp) const;

  std::vector<Picture> pictures;
  std::optional<Vbv> vbv{};

 private:
  [[nodiscard]] std::vector<double> bits(double qp, std::optional<Vbv> limit) const;
};

class BitModel {
 public:
  explicit BitModel(const EncoderSettings& settings) : settings_(settings) {}

  /// Sums up the lookahead's analysis. Call it whenever MB-tree has changed that.
  void analyse(std::span<SourcePicture* const> coming);
  [[nodiscard]] Forecast forecast(std::span<SourcePicture* const> coming) const;
  /// Learns from a picture that has been coded at its `qp`, even if it is then coded again.
  void learn(const SourcePicture& picture, double bits);
  /// The latest attempt at the picture is final, so others will be predicted from it.
  void commit(const SourcePicture& picture);

 private:
  /// What makes two pictures similar.
  struct Traits {
    int layer = 0;  ///< 0 for an I picture, and otherwise 1 + the temporal layer.
    double log_satd = 0;
    double weighted_satd = 0;  ///< Each block's SATD times its precision at a base QP of 0.
  };
  struct Summary {
    Traits traits;
    Traits as_intra;
    double inherited_satd = 0;
    double inherited_share = 0;
    double precision = 1;
    double measured_factor = 0;  ///< What an attempt at this very picture gave for `factor`, or 0.
  };
  struct Observation {
    std::int64_t number = 0;
    Traits traits;
    double factor = 1;
  };

  /// The bits that similar pictures took, over those that a model which has learnt nothing predicts.
  [[nodiscard]] double factor(const Traits& traits) const;
  [[nodiscard]] Forecast::Picture predict(const SourcePicture& picture) const;

  const EncoderSettings& settings_;
  std::map<std::int64_t, Summary> summaries_;       ///< Of the pictures that are not coded, by their number.
  std::map<std::int64_t, double> coded_precision_;  ///< Of the latest that are.
  std::deque<Observation> observations_;            ///< The newest comes first.
};

}  // namespace tiny
