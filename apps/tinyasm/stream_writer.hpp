// Writes NAL units whose values an `Author` supplies one by one, and checks the rules that span several units. The
// assembler's author reads the values from text, and that of --random draws them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "apps/inspect/structure.hpp"
#include "syntax/dpb_state.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {

class Author {
 public:
  virtual ~Author() = default;

  virtual void enter(const Structure& /*structure*/) {}
  virtual void leave() noexcept {}
  /// The value to write. `usual` is legal, and is the element's default.
  virtual std::int64_t choose(const Element& element, std::int64_t usual) = 0;
  /// The value that a decoder will read, which differs from the chosen one if the code cannot express that.
  virtual void written(const Element& /*element*/, std::int64_t /*value*/) {}
  /// The unit has no more elements. The rules that span units are checked next.
  virtual void end_unit() {}
  /// A rule is broken. If this throws, the writer stays as it was before the unit; if it returns, writing goes on.
  virtual void refuse(const Violation& violation) = 0;
};

using Payload = std::vector<std::uint8_t>;

class StreamWriter {
 public:
  /// Larger pictures throw `TooLarge`, whatever the author lets pass.
  explicit StreamWriter(std::int64_t max_pixels) : max_pixels_(max_pixels) {}
  struct TooLarge : Violation {};

  Payload write(NalUnitType type, Author& author);
  /// The rule, if any, that forbids a unit of this type next. To check the end of the stream, pass `Sequence`.
  [[nodiscard]] std::optional<Violation> check_next(NalUnitType type) const;

  /// The latest headers, or the one being written.
  [[nodiscard]] const SequenceHeader& sequence() const { return sequence_; }
  [[nodiscard]] const PictureHeader& picture() const { return picture_; }
  [[nodiscard]] const DpbState& dpb() const { return dpb_; }
  [[nodiscard]] bool is_slice_due() const { return next_place_ < places_.total; }

 private:
  struct Hooks;

  Payload write_sequence(Author& author);
  Payload write_picture(Author& author);
  Payload write_slice(Author& author);
  void check_area(Size size, const char* element) const;
  [[nodiscard]] std::int64_t header_default(Name name, int list, std::int64_t initial) const;
  [[nodiscard]] int nearest_reference(int list, int rank) const;

  std::int64_t max_pixels_;
  bool started_ = false;
  SequenceHeader sequence_;
  PictureHeader picture_;
  DpbState dpb_;
  SlicePlace places_;  ///< Of any slice of the picture.
  int next_place_ = 0;
  std::uint64_t slice_bytes_ = 0;
};

}  // namespace tiny
