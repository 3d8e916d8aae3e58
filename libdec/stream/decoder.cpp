// The public interface, over `tiny::StreamDecoder`.
#include "tinydec/decoder.hpp"

#include "libdec/stream/stream_decoder.hpp"

namespace tinydec {

static_assert(kFormatVersion == tiny::kFormatVersion);

std::vector<std::string> cpu_targets() { return tiny::kernel_targets(); }

std::string Error::text() const {
  std::string line = "byte " + std::to_string(offset);
  if (picture >= 0) line += ", picture " + std::to_string(picture);
  if (!element.empty()) line += ", " + element;
  return line + ": " + message;
}

struct Decoder::State : tiny::StreamDecoder {
  using StreamDecoder::StreamDecoder;
};

Decoder::Decoder() : Decoder(Settings()) {}
Decoder::Decoder(const Settings& settings) : state_(std::make_unique<State>(settings)) {}
Decoder::Decoder(Decoder&&) noexcept = default;
Decoder& Decoder::operator=(Decoder&&) noexcept = default;
Decoder::~Decoder() = default;

void Decoder::send(std::span<const std::uint8_t> bytes) { state_->send(bytes); }
void Decoder::flush() { state_->flush(); }
std::optional<Picture> Decoder::receive() { return state_->receive(); }
std::optional<Error> Decoder::take_error() { return state_->take_error(); }
bool Decoder::stopped() const { return state_->stopped(); }

}  // namespace tinydec
