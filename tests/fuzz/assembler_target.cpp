// The assembler, and the decoder on what it writes.
#include "apps/tinyasm/assembler.hpp"
#include "apps/tinyasm/lexer.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny::fuzz {
namespace {

std::optional<Bytes> try_to_assemble(std::string_view text, bool checked) {
  try {
    return assemble(text, {checked, kMostPixels});
  } catch (const TextError&) {  // Any other exception would lack a line and a column.
    return std::nullopt;
  }
}

}  // namespace

void assembler(Input text) {
  const std::optional<Bytes> stream = try_to_assemble(as_text(text), true);
  const std::optional<Bytes> unchecked = try_to_assemble(as_text(text), false);
  if (!stream) return;
  promise(unchecked == stream, "--unchecked does not change a legal stream");
  const tinydec::Settings settings{.threads = 1, .any_format = true};
  const auto errors = decoded(*stream, settings).errors;
  promise(errors.empty(), "a text that assembles is a stream that decodes");
  promise(try_to_assemble(disassembled(*stream, settings), true) == stream, "a stream survives text and back");
}

}  // namespace tiny::fuzz
