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

// A decoder that has been moved from has no state.
void Decoder::send(std::span<const std::uint8_t> bytes) {
  if (state_) state_->send(bytes);
}
void Decoder::flush() {
  if (state_) state_->flush();
}
void Decoder::skip_to(std::int64_t picture) {
  if (state_) state_->skip_to(picture);
}
std::optional<Picture> Decoder::receive() { return state_ ? state_->receive() : std::nullopt; }
std::optional<Picture> Decoder::receive_in_bulk() {
  return state_ ? state_->receive(State::Starved::AskForMore) : std::nullopt;
}
std::int64_t Decoder::position() const { return state_ ? state_->position() : 0; }
std::optional<VideoFormat> Decoder::first_format() const { return state_ ? state_->first_format() : std::nullopt; }
std::optional<Error> Decoder::take_error() { return state_ ? state_->take_error() : std::nullopt; }
bool Decoder::stopped() const { return !state_ || state_->stopped(); }

}  // namespace tinydec
