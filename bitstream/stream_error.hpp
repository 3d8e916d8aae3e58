// The one exception that a bad stream raises, at any layer.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

namespace tiny {

struct StreamError : std::runtime_error {
  StreamError(const std::string& cause, std::uint64_t at_byte, std::string in_element = {})
      : std::runtime_error(cause), offset(at_byte), element(std::move(in_element)) {}

  std::uint64_t offset;  ///< Bytes from the start of the stream.
  std::string element;   ///< The syntax element at fault, or empty.
};

}  // namespace tiny
