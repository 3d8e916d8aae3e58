// The encoder's interface: push source pictures in, and get stream bytes and reconstructed pictures back.
#pragma once

#include <memory>

#include "libenc/picture/uncodable_picture.hpp"
#include "libenc/rate/rate_control.hpp"
#include "libenc/settings/settings.hpp"

namespace tiny {

class Encoder {
 public:
  /// Throws std::invalid_argument, with a message for the user, if the settings cannot work with this format.
  Encoder(const tinydec::VideoFormat& format, const EncoderSettings& settings, EncoderOutput output, Pass pass = {});
  ~Encoder();

  /// The format that the sequence header gives. Pins can make it differ from the input's.
  [[nodiscard]] tinydec::VideoFormat format() const;

  /// Takes the next picture in display order. It must have the format's size, depth and chroma format.
  /// This and `finish` throw `UncodablePicture`.
  void push(Frame source);
  /// Codes the pictures that are still waiting.
  RateResult finish();
  /// The names of the pins whose values no header has carried so far.
  [[nodiscard]] std::vector<std::string> idle_pins() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tiny
