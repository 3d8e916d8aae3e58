// The rules that tie the pictures of one key period together (specification: Picture order and references).
// They need headers only, so the assembler can hold a text to them as well as the decoder a stream.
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

/// Pictures are shown in display order, each as soon as it and all before it are decoded. A picture is held until it
/// has been shown, and a reference until the `keep_for` pictures after it have been shown too.
class DpbState {
 public:
  struct Entry {
    int poc = 0;
    int until = 0;  ///< Dropped once the picture of this order has been shown.
    bool is_reference = false;
    Size window{};
  };

  /// What forbids this picture to come next, if anything. `check` asks the questions below it in turn.
  [[nodiscard]] std::optional<Violation> check(const PictureHeader& picture) const;
  [[nodiscard]] bool is_repeat(int poc) const { return poc < next_shown_ || find(poc) != nullptr; }
  [[nodiscard]] bool is_full() const { return std::ssize(entries_) >= kMaxDpbSize; }
  [[nodiscard]] std::optional<Violation> check_reference(const PictureHeader& picture, ReferenceSyntax ref) const;
  /// What forbids the period to end here, if anything.
  [[nodiscard]] std::optional<Violation> check_end() const;

  void add(const PictureHeader& picture);
  void add(const Entry& picture);
  /// Gives up on the pictures before `poc` that have not come.
  void skip_to(int poc);
  void drop_oldest() { entries_.erase(entries_.begin()); }

  /// All pictures before this one have been shown.
  [[nodiscard]] int next_shown() const { return next_shown_; }
  /// In display order.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] const Entry* find(int poc) const;
  /// The first held picture that has not been shown, if any.
  [[nodiscard]] const Entry* first_waiting() const;

 private:
  std::vector<Entry> entries_;
  int next_shown_ = 0;
};

}  // namespace tiny
