// The disassembler: a sink that writes text which assembles to the same bytes (docs/assembler.md).
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "apps/inspect/walker.hpp"

namespace tiny {

class Disassembler : public Sink {
 public:
  /// `write` gets the text a line at a time.
  explicit Disassembler(std::function<void(std::string_view)> write) : write_(std::move(write)) {}

  void begin_unit(const TracedUnit& traced) override;
  void enter(const Structure& structure) override;
  void element(const TracedElement& element) override;
  void leave() noexcept override;
  void end_unit() override { end_line(); }
  void fault(const tinydec::Error& error) override;

 private:
  struct Open {
    Structure structure;
    int indent = 0;      ///< Of the lines inside it.
    bool named = false;  ///< Whether a line has been started for it, or for one around it that it shares.
  };

  [[nodiscard]] bool can_share_line() const;
  void start_line(int indent, std::string_view head);
  void add(std::string_view item);
  void end_line();

  std::function<void(std::string_view)> write_;
  bool started_ = false;
  std::vector<Open> open_;
  std::string line_;
  int line_indent_ = 0;
  std::size_t line_owner_ = 0;  ///< How many structures were open when the line began; 0 once the innermost has ended.
  bool line_has_name_ = false;
};

}  // namespace tiny
