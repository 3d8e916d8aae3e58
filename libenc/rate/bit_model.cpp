#include "libenc/rate/bit_model.hpp"

#include <numeric>

#include "libenc/lookahead/mbtree.hpp"
#include "libenc/rate/qp_scale.hpp"

namespace tiny {
namespace {

constexpr double kHeaderBits = 150;
/// The bits for each unit of SATD at QP 0 before anything is learnt: for I pictures, and then for each temporal layer.
constexpr std::array kBitsPerSatd{1.2, 1.4, 1.15, 1.05, 0.9, 0.75};
/// An inter picture whose SATD for each sample is above `kNoisySatd` is mostly noise. No transform compacts noise, so
/// its bits are multiplied by 1 + the excess / `kSatdPerNoiseFactor`.
constexpr double kNoisySatd = 25;
constexpr double kSatdPerNoiseFactor = 10;
constexpr double kMostNoiseFactor = 4;

// The weight of an observation is 1 if it is the newest, and of the same layer and SATD as the picture to predict.
constexpr std::size_t kMostObservations = 192;
constexpr double kWeightKept = 0.985;  ///< With each newer observation.
constexpr double kOtherLayerWeight = 0.01;
constexpr double kOtherTypeWeight = 0.002;  ///< Between an I picture and an inter picture.
constexpr double kPriorWeight = 0.01;       ///< Of `kBitsPerSatd` itself.
constexpr double kSimilarOctaves = 0.6;     ///< A SATD that differs by this many doublings quarters the weight.

constexpr int kFarthestReference = 64;  ///< In pictures.

}  // namespace

double Forecast::Picture::refinement(double own_precision, double reference_precision) const {
  return inherited * std::max(0.0, own_precision - reference_precision);
}

double Forecast::Picture::precision_reached(double own_precision, double reference_precision) const {
  return own_precision + inherited_share * std::max(0.0, reference_precision - own_precision);
}

std::vector<double> Forecast::bits(double qp, std::optional<Vbv> limit) const {
  const double base = bits_at(1, qp);
  std::vector<double> result;
  std::vector<double> reached;
  for (const Picture& picture : pictures) {
    double reference = picture.coded_precision;
    for (const int place : picture.references) reference = std::max(reference, reached[place]);
    double own = base * picture.scale * picture.precision;
    const double residual_per_precision = picture.residual / picture.precision;
    double payload = own * residual_per_precision + picture.refinement(own, reference);
    if (limit) {
      const double most = std::max(0.0, limit->fullness() / (Vbv::kCaution * picture.vbv_weight) - kHeaderBits);
      if (payload > most) {
        // The precision that takes `most` bits is the lower of those with and without refinement.
        own = std::min(most / residual_per_precision,
                       (most + picture.inherited * reference) / (residual_per_precision + picture.inherited));
        payload = most;
      }
      limit->take((kHeaderBits + payload) * picture.vbv_weight);
    }
    result.push_back(kHeaderBits + payload);
    reached.push_back(picture.precision_reached(own, reference));
  }
  return result;
}

double Forecast::total_bits(double qp) const {
  const std::vector<double> each = bits(qp, vbv);
  return std::accumulate(each.begin(), each.end(), 0.0);
}

void BitModel::analyse(std::span<SourcePicture* const> coming) {
  for (const SourcePicture* picture : coming) {
    const Grid<float> qps = block_qps(*picture, settings_, 0);
    const bool is_intra = picture->type == PictureType::I;
    double satd = 0;
    double weighted = 0;
    double intra_satd = 0;
    double intra_weighted = 0;
    for (std::size_t i = 0; const BlockAnalysis& block : picture->analysis.cells) {
      const double precision = bits_at(1, qps.cells[i++]);
      const int intra = block.intra_cost + kAnalysisBlock;
      const int best = is_intra ? intra : std::min(block.intra_cost, block.inter_cost) + kAnalysisBlock;
      satd += best;
      weighted += best * precision;
      intra_satd += intra;
      intra_weighted += intra * precision;
    }
    const double area = picture->area_share();
    const auto samples = static_cast<double>(qps.cells.size() * kAnalysisBlock * kAnalysisBlock);
    if (!is_intra)
      weighted *= std::clamp(1 + (satd / samples - kNoisySatd) / kSatdPerNoiseFactor, 1.0, kMostNoiseFactor);
    summaries_[picture->number] = {.traits = {is_intra ? 0 : 1 + picture->layer, portable_log2(satd), weighted * area},
                                   .as_intra = {0, portable_log2(intra_satd), intra_weighted * area},
                                   .inherited_satd = (intra_satd - satd) * area,
                                   .inherited_share = 1 - satd / intra_satd,
                                   .precision = intra_weighted / intra_satd};
  }
}

double BitModel::factor(const Traits& traits) const {
  double sum = kPriorWeight;
  double weights = kPriorWeight;
  double recency = 1;
  for (const Observation& seen : observations_) {
    const double apart = (seen.traits.log_satd - traits.log_satd) / kSimilarOctaves;
    double weight = recency / ((1 + apart * apart) * (1 + apart * apart));
    if (seen.traits.layer != traits.layer)
      weight *= seen.traits.layer == 0 || traits.layer == 0 ? kOtherTypeWeight : kOtherLayerWeight;
    // What much simpler pictures have cost, such as black ones, says little about this one.
    weight *= std::min(1.0, seen.traits.weighted_satd / traits.weighted_satd);
    sum += weight * seen.factor;
    weights += weight;
    recency *= kWeightKept;
  }
  return sum / weights;
}

Forecast::Picture BitModel::predict(const SourcePicture& picture) const {
  const Summary& summary = summaries_.at(picture.number);
  const double usual = factor(summary.traits);
  const double correction = summary.measured_factor > 0 ? summary.measured_factor / usual : 1;
  Forecast::Picture result;
  result.residual = correction * usual * kBitsPerSatd[summary.traits.layer] * summary.traits.weighted_satd;
  result.inherited =
      correction * factor(summary.as_intra) * kBitsPerSatd[0] * summary.inherited_satd * summary.inherited_share;
  result.inherited_share = summary.inherited_share;
  result.precision = summary.precision;
  for (const std::vector<int>& list : picture.deltas) {
    for (const int delta : list) {
      const auto coded = coded_precision_.find(picture.number - delta);
      if (coded != coded_precision_.end()) result.coded_precision = std::max(result.coded_precision, coded->second);
    }
  }
  return result;
}

Forecast BitModel::forecast(std::span<SourcePicture* const> coming) const {
  Forecast result;
  std::map<std::int64_t, int> places;
  for (int place = 0; const SourcePicture* picture : coming) {
    Forecast::Picture& own = result.pictures.emplace_back(predict(*picture));
    for (const std::vector<int>& list : picture->deltas) {
      for (const int delta : list) {
        if (const auto found = places.find(picture->number - delta); found != places.end())
          own.references.push_back(found->second);
      }
    }
    places[picture->number] = place++;
  }
  return result;
}

void BitModel::learn(const SourcePicture& picture, double bits) {
  Summary& summary = summaries_.at(picture.number);
  summary.measured_factor = 0;
  std::erase_if(observations_, [&](const Observation& seen) { return seen.number == picture.number; });
  // The residual and the refinement cannot be told apart, so both are taken to be off by the same ratio.
  const double predicted = Forecast{{predict(picture)}}.total_bits(picture.qp) - kHeaderBits;
  summary.measured_factor = factor(summary.traits) * std::max(bits - kHeaderBits, 0.1 * bits) / predicted;
  // A picture that is little more than its headers says nothing about the cost of a residual.
  if (std::max(predicted, bits - kHeaderBits) < kHeaderBits / 4) return;
  observations_.push_front({picture.number, summary.traits, summary.measured_factor});
  if (observations_.size() > kMostObservations) observations_.pop_back();
}

void BitModel::commit(const SourcePicture& picture) {
  const Forecast::Picture own = predict(picture);
  coded_precision_[picture.number] = own.precision_reached(bits_at(own.precision, picture.qp), own.coded_precision);
  coded_precision_.erase(coded_precision_.begin(), coded_precision_.lower_bound(picture.number - kFarthestReference));
  summaries_.erase(picture.number);
}

}  // namespace tiny
