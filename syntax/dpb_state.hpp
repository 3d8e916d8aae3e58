// The rules of the decoded picture buffer (DPB): output by picture order count (POC), and which references are legal
// (specification: Picture order and references). They need only headers, so the decoder and tinyasm share them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "syntax/picture_header.hpp"

namespace tiny {

inline constexpr int kMaxDpbSize = 16;

/// A reference may be 1/8 to 2 times the current size, on each axis.
constexpr bool can_scale(Size reference, Size current) {
  return 8 * reference.w >= current.w && reference.w <= 2 * current.w && 8 * reference.h >= current.h &&
         reference.h <= 2 * current.h;
}

std::string size_text(Size size);

struct Violation {
  const char* element;
  std::string cause;
};

/// Pictures are output in POC order, each as soon as it and all before it are decoded. A picture stays in the DPB until
/// it has been output, and a reference picture until the `keep_for` pictures after it have been output too.
class DpbState {
 public:
  struct Entry {
    int poc = 0;
    int until = 0;  ///< The entry is dropped once the picture with this POC has been output.
    bool is_reference = false;
    Size window{};
  };

  /// The rule that this picture would break by coming next, if any. The next three functions are parts of this check.
  [[nodiscard]] std::optional<Violation> check(const PictureHeader& picture) const;
  [[nodiscard]] bool is_repeat(int poc) const { return poc < next_shown_ || find(poc) != nullptr; }
  [[nodiscard]] bool is_full() const { return std::ssize(entries_) >= kMaxDpbSize; }
  [[nodiscard]] std::optional<Violation> check_reference(const PictureHeader& picture, ReferenceSyntax ref) const;
  /// The rule that the coded video sequence would break by ending here, if any.
  [[nodiscard]] std::optional<Violation> check_end() const;

  void add(const PictureHeader& picture);
  void add(const Entry& picture);
  /// Stops waiting for the missing pictures before `poc`.
  void skip_to(int poc);
  void drop_oldest() { entries_.erase(entries_.begin()); }

  /// The POC of the next picture to output.
  [[nodiscard]] int next_shown() const { return next_shown_; }
  /// The pictures in the DPB, in POC order.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] const Entry* find(int poc) const;
  /// The first picture in the DPB that has not been output, if any.
  [[nodiscard]] const Entry* first_waiting() const;

 private:
  std::vector<Entry> entries_;
  int next_shown_ = 0;
};

}  // namespace tiny
