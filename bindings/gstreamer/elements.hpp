// The two elements of the GStreamer plug-in, which know the decoder by its C interface alone.
#pragma once

#include <gst/gst.h>
#include <tinydec/tinydec.h>

#include <cstdint>
#include <optional>
#include <span>

namespace tiny::gst {

inline constexpr const char* kMediaType = "video/x-tiny";

GType parser_type();
GType decoder_type();

/// Null if there is no memory.
inline tinydec_decoder* open_decoder(int threads) {
  tinydec_settings settings{};
  settings.size = sizeof settings;
  settings.threads = threads;
  settings.conceal = 1;
  tinydec_decoder* decoder = nullptr;
  tinydec_open(&settings, &decoder);
  return decoder;
}

/// What a sequence or join unit says, if it is intact.
inline std::optional<tinydec_format> format_in(std::span<const std::uint8_t> unit) {
  tinydec_decoder* decoder = open_decoder(1);
  const tinydec_picture* none = nullptr;
  tinydec_send(decoder, unit.data(), unit.size());
  tinydec_receive(decoder, &none);
  const tinydec_format* format = tinydec_first_format(decoder);
  const auto copy = format != nullptr ? std::optional(*format) : std::nullopt;
  tinydec_close(decoder);
  return copy;
}

/// The time that so many pictures take.
inline GstClockTime time_of(std::uint64_t pictures, const tinydec_format& format) {
  return gst_util_uint64_scale(pictures, format.frame_rate[1] * GST_SECOND, format.frame_rate[0]);
}

inline void add_pad(GstElementClass* element, const char* name, GstPadDirection direction, const char* caps_text) {
  GstCaps* caps = gst_caps_from_string(caps_text);
  gst_element_class_add_pad_template(element, gst_pad_template_new(name, direction, GST_PAD_ALWAYS, caps));
  gst_caps_unref(caps);
}

}  // namespace tiny::gst
