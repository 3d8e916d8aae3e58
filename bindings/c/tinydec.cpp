// The C interface, over the C++ one.
#include "tinydec/tinydec.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "tinydec/decoder.hpp"
#include "transport/unwrapper.hpp"

namespace {

tinydec_format format_in_c(const tinydec::VideoFormat& f) {
  return {f.width,
          f.height,
          {f.frame_rate.numerator, f.frame_rate.denominator},
          {f.sample_aspect.numerator, f.sample_aspect.denominator},
          f.bit_depth,
          static_cast<int>(f.chroma_format),
          static_cast<int>(f.chroma_siting),
          f.full_range,
          f.colour_primaries,
          f.transfer_characteristics,
          f.matrix_coefficients};
}

struct OwnedPicture : tinydec_picture {
  explicit OwnedPicture(tinydec::Picture from)
      : tinydec_picture{}, picture(std::move(from)), own_format(format_in_c(picture.format)) {
    number = picture.number;
    format = &own_format;
    for (int p = 0; const tinydec::Plane& plane : picture.planes) {
      data[p] = plane.data;
      stride[p] = plane.stride;
      width[p] = plane.width;
      height[p++] = plane.height;
    }
    md5 = picture.md5 ? picture.md5->data() : nullptr;
    concealed = picture.concealed;
  }

  tinydec::Picture picture;
  tinydec_format own_format;
};

tinydec::Settings settings_from(const tinydec_settings* given) {
  tinydec_settings s{};
  if (given != nullptr) {
    const std::span bytes(reinterpret_cast<const char*>(given), given->size);
    const std::size_t known = std::min(bytes.size(), sizeof s);
    if (known < sizeof s.size || std::ranges::any_of(bytes.subspan(known), std::identity()))
      throw std::invalid_argument("size");
    std::memcpy(&s, given, known);
  }
  if (s.threads < 0 || s.max_pixels < 0 || s.stage < 0 || s.stage > TINYDEC_UNFILTERED)
    throw std::invalid_argument("range");
  return {s.threads,
          s.cpu != nullptr ? s.cpu : "auto",
          s.conceal != 0,
          s.ignore_crc != 0,
          s.max_pixels > 0 ? s.max_pixels : tinydec::Settings().max_pixels,
          static_cast<tinydec::Stage>(s.stage),
          true};
}

/// No exception gets past this.
tinydec_status guarded(bool has_arguments, auto body) noexcept try {
  return has_arguments ? body() : TINYDEC_BAD_ARGUMENT;
} catch (const std::invalid_argument&) {
  return TINYDEC_BAD_ARGUMENT;
} catch (...) {
  return TINYDEC_NO_MEMORY;
}

}  // namespace

struct tinydec_decoder {
  explicit tinydec_decoder(const tinydec::Settings& settings)
      : conceals(settings.conceal), unwrapper(conceals), decoder(settings) {}

  /// An empty piece is the end.
  tinydec_status feed(tiny::ts::Bytes piece) {
    if (flushed) return piece.empty() ? TINYDEC_OK : TINYDEC_BAD_ARGUMENT;
    flushed = piece.empty();
    if (unwrapper.stopped()) return TINYDEC_OK;
    decoder.send(unwrapper.unwrap(piece));
    auto& faults = unwrapper.demultiplexer.faults;
    faults.resize(std::min<std::size_t>(faults.size(), 1000));
    carrier_failed = !faults.empty() && (!conceals || unwrapper.demultiplexer.has_given_up());
    if (flushed || carrier_failed) decoder.flush();
    return TINYDEC_OK;
  }

  tinydec_status hand_out(std::optional<tinydec::Picture> picture, const tinydec_picture*& to) const {
    to = picture ? new OwnedPicture(std::move(*picture)) : nullptr;
    if (to != nullptr) return TINYDEC_OK;
    return decoder.stopped() || carrier_failed ? TINYDEC_BAD_STREAM : flushed ? TINYDEC_END : TINYDEC_NEEDS_BYTES;
  }

  /// A lost packet comes first, since it is the cause of the decoder's fault.
  std::optional<tinydec::Error> next_error() {
    auto& faults = unwrapper.demultiplexer.faults;
    if (faults.empty()) return carrier_failed ? std::nullopt : decoder.take_error();
    tinydec::Error fault = std::move(faults.front());
    faults.pop_front();
    return fault;
  }

  bool conceals;
  bool flushed = false;
  bool carrier_failed = false;
  tiny::ts::Unwrapper unwrapper;
  tinydec::Decoder decoder;
  tinydec_format format{};
  tinydec::Error error;
  std::string error_text;
  tinydec_error error_in_c{};
};

const char* tinydec_version() { return TINY_VERSION; }

tinydec_status tinydec_open(const tinydec_settings* settings, tinydec_decoder** decoder) {
  return guarded(decoder != nullptr, [&] {
    *decoder = nullptr;
    *decoder = new tinydec_decoder(settings_from(settings));
    return TINYDEC_OK;
  });
}

void tinydec_close(tinydec_decoder* decoder) { delete decoder; }

tinydec_status tinydec_send(tinydec_decoder* decoder, const void* bytes, size_t size) {
  return guarded(decoder != nullptr && (bytes != nullptr || size == 0), [&] {
    return size == 0 ? TINYDEC_OK : decoder->feed({static_cast<const std::uint8_t*>(bytes), size});
  });
}

tinydec_status tinydec_flush(tinydec_decoder* decoder) {
  return guarded(decoder != nullptr, [&] { return decoder->feed({}); });
}

tinydec_status tinydec_receive(tinydec_decoder* decoder, const tinydec_picture** picture) {
  if (picture != nullptr) *picture = nullptr;
  return guarded(decoder != nullptr && picture != nullptr,
                 [&] { return decoder->hand_out(decoder->decoder.receive(), *picture); });
}

tinydec_status tinydec_receive_in_bulk(tinydec_decoder* decoder, const tinydec_picture** picture) {
  if (picture != nullptr) *picture = nullptr;
  return guarded(decoder != nullptr && picture != nullptr,
                 [&] { return decoder->hand_out(decoder->decoder.receive_in_bulk(), *picture); });
}

void tinydec_release(const tinydec_picture* picture) { delete static_cast<const OwnedPicture*>(picture); }

tinydec_status tinydec_skip_to(tinydec_decoder* decoder, int64_t picture) {
  return guarded(decoder != nullptr && picture >= 0, [&] {
    decoder->decoder.skip_to(picture);
    return TINYDEC_OK;
  });
}

int64_t tinydec_position(const tinydec_decoder* decoder) {
  return decoder != nullptr ? decoder->decoder.position() : 0;
}

const tinydec_format* tinydec_first_format(tinydec_decoder* decoder) {
  const auto format = decoder != nullptr ? decoder->decoder.first_format() : std::nullopt;
  return format ? &(decoder->format = format_in_c(*format)) : nullptr;
}

const tinydec_error* tinydec_take_error(tinydec_decoder* decoder) {
  const tinydec_status status = guarded(decoder != nullptr, [&] {
    std::optional<tinydec::Error> next = decoder->next_error();
    if (!next) return TINYDEC_END;
    const tinydec::Error& error = decoder->error = std::move(*next);
    decoder->error_text = error.text();
    decoder->error_in_c = {decoder->error_text.c_str(), error.message.c_str(), error.element.c_str(), error.offset,
                           error.picture};
    return TINYDEC_OK;
  });
  return status == TINYDEC_OK ? &decoder->error_in_c : nullptr;
}
