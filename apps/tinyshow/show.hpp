// The small views of the lessons (docs/lessons/README.md). The course's page runs this same code on each edit.
#pragma once

#include <span>
#include <string_view>

#include "apps/common/files/output_file.hpp"

namespace tiny {

/// Assembles `text`, and writes the view of it that `words` ask for. A fault in the stream is a line of the view.
/// Throws `Failure` at a fault in the text or in the words.
void show(std::string_view text, std::span<const std::string_view> words, OutputFile& out);

}  // namespace tiny
