// What must hold for an element to be in the stream, so that an error can name the flag that hides it.
#pragma once

#include <string_view>

namespace tiny {

/// Empty for an element that its structure always has.
std::string_view condition_for(std::string_view element);

/// "sequence", "picture" or "slice". It is empty for an element that several of these statements can hold.
std::string_view statement_for(std::string_view element);

/// Whether version 2 gives an element of version 1 more values.
bool grows_in_version_2(std::string_view element);

}  // namespace tiny
