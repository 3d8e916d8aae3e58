// The candidate list that merge, AMVP and affine motion share. It also logs how it was built, for the inspection tools.
#pragma once

#include "libdec/picture/block_map.hpp"
#include "libdec/picture/motion_fast.hpp"

namespace tiny {

/// `Plain` is an entry of the list that the block would have had without affine motion.
enum class CandidateSource : std::uint8_t { Neighbour, Temporal, Mean, Zero, Plain, History };
enum class CandidateFate : std::uint8_t { Listed, Repeat, Unavailable, Intra, SameUnit, NotAffine, OtherReference };

// clang-format off
template <> inline constexpr auto kWords<CandidateSource> =
    words("neighbour", "temporal", "mean", "zero", "plain", "history");
template <> inline constexpr auto kWords<CandidateFate> =
    words("listed", "repeat", "unavailable", "intra", "same_unit", "not_affine", "other_reference");
// clang-format on

struct CandidateStep {
  CandidateSource source;
  CandidateFate fate;
  std::uint16_t entry;  ///< The candidate's index in the list, or for a repeat the index of the entry that it equals.
};

template <typename Candidate, int kMost>
class Candidates {
 public:
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const Candidate& operator[](int i) const { return entries_[i]; }
  [[nodiscard]] const Candidate* begin() const { return entries_.data(); }
  [[nodiscard]] const Candidate* end() const { return entries_.data() + size_; }
  [[nodiscard]] std::span<const CandidateStep> steps() const { return std::span(steps_).first(step_count_); }

  void add(CandidateSource source, const Candidate& candidate) {
    steps_[step_count_++] = {source, CandidateFate::Listed, static_cast<std::uint16_t>(size_)};
    entries_[size_++] = candidate;
  }

  void add_if_new(CandidateSource source, const Candidate& candidate) {
    for (int i = 0; i < size_; ++i) {
      if (!same_bits(entries_[i], candidate)) continue;
      steps_[step_count_++] = {source, CandidateFate::Repeat, static_cast<std::uint16_t>(i)};
      return;
    }
    add(source, candidate);
  }

  void pass_over(CandidateSource source, CandidateFate why) { steps_[step_count_++] = {source, why, 0}; }

 private:
  std::array<Candidate, kMost> entries_;
  std::array<CandidateStep, kMost + 12> steps_;  // Five neighbours, five of HMVP, TMVP and the mean may add nothing.
  int size_ = 0;
  int step_count_ = 0;
};

/// The positions of the spatial candidates, in order: left, above, above-right, below-left, above-left.
constexpr std::array<Point, 5> motion_neighbours(Rect b) {
  return {{{b.x - 1, b.bottom() - 1},
           {b.right() - 1, b.y - 1},
           {b.right(), b.y - 1},
           {b.x - 1, b.bottom()},
           {b.x - 1, b.y - 1}}};
}

}  // namespace tiny
