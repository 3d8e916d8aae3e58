// The syntax tree of a picture, as columns of numbers that deflate well. page/syntax.js reads them back.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "apps/inspect/json_writer.hpp"
#include "apps/report/chunk.hpp"

namespace tiny::report {

class SyntaxColumns {
 public:
  void enter(const Structure& structure);
  void element(const TracedElement& element);
  void leave() noexcept;

  /// Writes the chunks "<prefix>-terms" and so on, and starts a new tree.
  void move_to(OutputFile& output, const std::string& prefix);
  /// The list that the column of terms points into, from 1. It serves all trees.
  void write_terms(JsonWriter& json) const;

 private:
  /// What the nodes of one name share.
  struct Term {
    std::string_view name;
    std::string_view role;  ///< "structure", "bits", "arithmetic", or "dependent" for a level that has a state.
    Words words;
  };

  void write_term(const Term& term, int index);

  std::vector<Term> terms_;
  std::map<std::tuple<std::string_view, std::string_view, std::size_t>, int> term_numbers_;
  std::vector<Rect> open_{{}};
  int ends_due_ = 0;  ///< Ends of structures, written with the next node because `leave` must not throw.
  std::size_t owner_ = 0;

  Chunk term_column_;                       ///< For each node its term and index, and 0 where a structure ends.
  Chunk area_column_;                       ///< For each structure, its place within the one around it, size and shift.
  Chunk value_column_;                      ///< This and those below have an entry for each element.
  Chunk fine_cost_column_{Texture::Noisy};  ///< The cost in 1/100 bit: its low byte, as it is,
  Chunk coarse_cost_column_{Texture::Noisy};  ///< and the rest.
  Chunk owner_column_;                        ///< The block that is charged, as a change from the element before.
  Chunk state_column_;                        ///< For each "dependent" element, the state of the quantiser.
};

}  // namespace tiny::report
