#include "libenc/settings/pins.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "bitstream/bits.hpp"

namespace tiny {
namespace {

/// These follow from the input and the stream's structure, or have options of their own.
constexpr auto kNotPinnable =
    words("format_version", "bit_depth", "chroma_format", "width", "height", "padding", "key_picture_flag",
          "picture_type", "display_order", "reference_flag", "keep_for", "size_override_flag", "picture_width",
          "picture_height", "ref_count", "ref_delta", "ref_scaled_flag", "picture_tag", "slice_index", "slice_start",
          "slice_length", "filter_coeff_delta", "filter_weight");

struct PinHooks : PlainHooks {
  void before(const auto& /*engine*/, const Element& element, std::int64_t& value) const {
    value = element.range.nearest(pins->value_for(element).value_or(value));
  }
  static constexpr bool kSupplies = true;
  const Pins* pins = nullptr;
};

/// For an element of version 2, `inferred` is the value that version 1 infers.
struct KnownElement : Element {
  std::int64_t inferred = 0;
};

struct ListingHooks : PlainHooks {
  void before(const auto& /*engine*/, const Element& element, std::int64_t& value) const {
    const std::string_view name = element.name.text;
    if (std::ranges::count(kNotPinnable, name) == 0 &&
        std::ranges::none_of(*list, [&](const Element& e) { return e.name.text == name; })) {
      list->push_back({element, value});
    }
  }
  std::vector<KnownElement>* list = nullptr;
};

/// Lists the pinnable elements, by writing headers in which every element appears at its widest range.
std::vector<KnownElement> pinnable(int format_version = kFormatVersion) {
  std::vector<KnownElement> list;
  BasicCoder<BitWriter, ListingHooks> c({}, {{}, &list});
  SequenceHeader sequence;
  sequence.size = {kMaxPictureSide, kMaxPictureSide};
  sequence.format_version = format_version;
  sequence.log2_ctu_size = 6;
  sequence.temporal_mv_enabled = sequence.filters.reuse_enabled = sequence.scaled_references_enabled = true;
  sequence.weighted_enabled = sequence.bdof.enabled = sequence.deblocking_enabled = sequence.wiener_enabled = true;
  sequence_header(c, sequence);
  if (sequence.since_version_2()) sequence.filters.idx_bits = 3;
  PictureHeader picture;
  picture.key = false;
  picture.size = sequence.size;
  picture.window_flag = true;
  picture.lists[0] = {1, {{{.weighted = true}}}};
  picture.filters.set = kIndexForEachPass;
  picture.wiener[0].count = 1;
  for (const PictureType type : {PictureType::P, PictureType::B}) {
    picture.type = type;
    picture_header(c, sequence, picture);
  }
  SliceHeader slice;
  slice.type = SliceHeaderType::Full;
  slice_header(c, sequence, picture, slice);
  return list;
}

/// The entries of `bdof_waives` can be pinned one by one. Every other array is pinned as a whole.
bool is_one_waiver(std::string_view name) {
  return std::ranges::count(words("bdof_waives[0]", "bdof_waives[1]", "bdof_waives[2]", "bdof_waives[3]"), name) > 0;
}

std::int64_t parse(const Element& element, const Pin& pin) {
  std::int64_t value = std::ranges::find(element.words, pin.value) - element.words.begin();
  const char* end = pin.value.data() + pin.value.size();
  const bool understood = !element.words.empty() || (!pin.value.empty() && pin.value.size() < 12 &&
                                                     std::from_chars(pin.value.data(), end, value).ptr == end);
  if (understood && element.range.admits(value)) return value;
  throw std::invalid_argument("--set " + pin.name + " cannot be '" + pin.value + "'; expected " +
                              element.legal_values());
}

}  // namespace

std::vector<Element> pinnable_elements() {
  const std::vector<KnownElement> known = pinnable();
  return {known.begin(), known.end()};
}

Pins::Pins(const std::vector<Pin>& pins) {
  const std::vector<KnownElement> known = pinnable();
  const std::vector<KnownElement> of_version_1 = pinnable(1);
  for (const Pin& pin : pins) {
    const auto is_pinned = [&](const Element& e) {
      return e.name.text == (is_one_waiver(pin.name) ? "bdof_waives" : pin.name);
    };
    const auto element = std::ranges::find_if(known, is_pinned);
    if (element == known.end()) {
      throw std::invalid_argument("--set: '" + pin.name +
                                  "' is no header element that can be pinned; --list-settings shows them");
    }
    const std::int64_t value = values_[pin.name] = parse(*element, pin);
    const auto old = std::ranges::find_if(of_version_1, is_pinned);
    const bool in_version_1 = old != of_version_1.end() ? old->range.admits(value) : value == element->inferred;
    if (first_of_version_2_.empty() && !in_version_1) first_of_version_2_ = pin.name + "=" + pin.value;
    if (old != of_version_1.end() || !in_version_1) carried_[pin.name] = false;
  }
  // Pinning an element also pins the flag that enables it, unless the user has pinned that flag.
  const auto implies = [&](std::string_view prefix, const char* flag, std::int64_t value) {
    const auto found = values_.lower_bound(prefix);
    if (found != values_.end() && found->first.starts_with(prefix)) values_.emplace(flag, value);
  };
  implies("window_", "window_flag", 1);
  implies("window_", "scaled_references_enabled_flag", 1);
  implies("ref_weight_delta", "ref_weighted_flag", 1);
  implies("ref_offset", "ref_weighted_flag", 1);
  implies("slice_qp", "slice_header_type", 1);
  implies("filter_reuse_flag", "filter_reuse_enabled_flag", 1);
  for (const char* name : {"filter_idx", "filter_idx_v", "filter_idx_h", "filter_coeffs_flag", "filter_reuse_flag"}) {
    if (values_.contains(name)) values_.emplace("filter_set", 1);
  }
  for (const PinName name : std::array<PinName, 3>{"filter_idx", "filter_idx_v", "filter_idx_h"}) {
    if ((*this)[name]) values_.emplace("filter_coeffs_rule", static_cast<int>(FilterCoeffsRule::Taps));
    if ((*this)[name] >= FilterSettings().choices()) values_.emplace("filter_idx_bits", 3);
  }
}

std::optional<std::int64_t> Pins::value_for(const Element& element) const {
  auto found = values_.find(element.name.text + ('[' + std::to_string(element.name.index) + ']'));
  if (found == values_.end()) found = values_.find(element.name.text);
  if (found == values_.end()) return std::nullopt;
  const auto carried = carried_.find(found->first);
  if (carried != carried_.end() && element.range.admits(found->second)) carried->second = true;
  return found->second;
}

std::vector<std::string> Pins::idle() const {
  std::vector<std::string> names;
  for (const auto& [name, carried] : carried_) {
    if (!carried) names.push_back(name);
  }
  return names;
}

std::optional<std::int64_t> Pins::operator[](PinName name) const {
  const auto found = values_.find(name.text);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

void Pins::apply(SequenceHeader& header) const {
  BasicCoder<BitWriter, PinHooks> c({}, {{}, this});
  sequence_header(c, header);
}

void Pins::apply(const SequenceHeader& sequence, PictureHeader& header) const {
  // A header that sends no size gets the sequence's, so the sequence is given the picture's size here.
  SequenceHeader sized = sequence;
  sized.size = header.size;
  BasicCoder<BitWriter, PinHooks> c({}, {{}, this});
  picture_header(c, sized, header);
}

void Pins::apply(const SequenceHeader& sequence, const PictureHeader& picture, SliceHeader& header) const {
  BasicCoder<BitWriter, PinHooks> c({}, {{}, this});
  slice_header(c, sequence, picture, header);
}

}  // namespace tiny
