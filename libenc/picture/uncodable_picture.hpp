// The failure of a picture whose content cannot be coded within the settings.
#pragma once

#include <stdexcept>

namespace tiny {

/// Its message is for the user. Unlike `std::invalid_argument`, it does not mean that the settings are wrong as such.
class UncodablePicture : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace tiny
