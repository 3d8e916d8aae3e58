// All that the blocks of one picture share: its headers, its references and its filters.
#pragma once

#include "libdec/dsp/kernels.hpp"
#include "libdec/picture/decoded_picture.hpp"
#include "syntax/picture_header.hpp"

namespace tiny {

/// An entry of a reference list, and the picture that it names.
struct Reference : ReferenceSyntax {
  std::shared_ptr<const DecodedPicture> picture;
};

/// An extra entry after the real ones of list 0: the picture from which lost slices are concealed.
inline constexpr int kConcealmentRefIdx = kMaxListLength;

/// A value for each place in the two reference lists.
template <typename T>
using PerReference = std::array<std::array<T, kMaxListLength + 1>, 2>;

struct PictureFilters;

struct PictureContext {
  const Kernels* kernels = nullptr;
  SequenceHeader sequence;
  PictureHeader header;
  PerReference<Reference> references;
  std::shared_ptr<const PictureFilters> filters;  ///< See inter/switched_filters.hpp.
  bool conceals = false;

  [[nodiscard]] const Reference& reference(const Motion& motion, int list) const {
    return references[list][motion.ref_idx[list]];
  }
  [[nodiscard]] bool uses_scaled(const Motion& motion) const {
    if (!sequence.scaled_references_enabled) return false;
    return (motion.uses(0) && reference(motion, 0).scaled) || (motion.uses(1) && reference(motion, 1).scaled);
  }

  /// The collocated picture, whose motion TMVP reads, or null if there is none.
  [[nodiscard]] const DecodedPicture* collocated() const {
    if (!sequence.temporal_mv_enabled || header.type == PictureType::I) return nullptr;
    const Reference& ref = references[header.collocated_list][0];
    const bool usable = ref.picture->has_motion && !ref.scaled && ref.picture->frame.size() == header.size;
    return usable ? ref.picture.get() : nullptr;
  }
  /// The picture whose motion is used to conceal a lost slice, or null if there is none.
  [[nodiscard]] const DecodedPicture* concealment_motion() const {
    const DecodedPicture* nearest = references[0][kConcealmentRefIdx].picture.get();
    return conceals && nearest->has_motion && nearest->frame.size() == header.size ? nearest : nullptr;
  }
};

}  // namespace tiny
