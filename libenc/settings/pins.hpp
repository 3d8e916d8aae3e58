// Pins: header elements that the user fixes with `--set NAME=VALUE`. To apply them, a header's syntax is run with a
// coder that replaces the value of each pinned element that it meets.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "libenc/settings/settings.hpp"
#include "syntax/slice_header.hpp"

namespace tiny {

/// The elements that `--set` can name, each at its widest range.
std::vector<Element> pinnable_elements();

/// The name of a pin that the encoder looks up. A name that is not in `kAll` does not compile, and a test checks `kAll`
/// against `pinnable_elements`.
struct PinName {
  static constexpr auto kAll = words("qp", "slice_qp", "lossless_flag", "constrained_intra_flag", "selective_dc_flag",
                                     "filter_set", "filter_coeffs_flag", "filter_idx", "filter_idx_v", "filter_idx_h",
                                     "ref_weighted_flag", "deblocking_delta", "wiener_count", "mpm_count");
  // NOLINTNEXTLINE(google-explicit-constructor)
  consteval PinName(const char* name) : text(kAll.at(std::ranges::find(kAll, name) - kAll.begin())) {}
  std::string_view text;
};

class Pins {
 public:
  /// Throws std::invalid_argument for a name that cannot be pinned, or a value that it cannot have.
  explicit Pins(const std::vector<Pin>& pins);

  [[nodiscard]] std::optional<std::int64_t> operator[](PinName name) const;
  /// The pinned value of an element that is being written, if it has one. Marks the pin as used if the value is legal.
  [[nodiscard]] std::optional<std::int64_t> value_for(const Element& element) const;
  /// The user's pins that are still unused: no header has sent the element, or none could take that value.
  [[nodiscard]] std::vector<std::string> idle() const;

  /// The first pin that needs format version 2, as NAME=VALUE; or empty.
  [[nodiscard]] const std::string& first_of_version_2() const { return first_of_version_2_; }

  /// Overwrites the pinned elements. If the rest of the header rules a value out, the nearest legal one is used.
  void apply(SequenceHeader& header) const;
  void apply(const SequenceHeader& sequence, PictureHeader& header) const;
  void apply(const SequenceHeader& sequence, const PictureHeader& picture, SliceHeader& header) const;

 private:
  std::map<std::string, std::int64_t, std::less<>> values_;
  mutable std::map<std::string, std::atomic<bool>> carried_;
  std::string first_of_version_2_;
};

}  // namespace tiny
