// What the two elements of the GStreamer plug-in share.
#pragma once

#include <gst/gst.h>

#include <cstdint>
#include <span>

namespace tiny::gst {

inline constexpr const char* kMediaType = "video/x-tiny";

GType parser_type();
GType decoder_type();

/// The time that so many pictures take.
inline GstClockTime time_of(std::uint64_t pictures, std::uint32_t rate_numerator, std::uint32_t rate_denominator) {
  return gst_util_uint64_scale(pictures, rate_denominator * GST_SECOND, rate_numerator);
}

/// The bytes of a buffer, for as long as this lives.
class MappedBuffer {
 public:
  explicit MappedBuffer(GstBuffer* buffer) : buffer_(buffer) { gst_buffer_map(buffer, &map_, GST_MAP_READ); }
  MappedBuffer(const MappedBuffer&) = delete;
  MappedBuffer& operator=(const MappedBuffer&) = delete;
  ~MappedBuffer() { gst_buffer_unmap(buffer_, &map_); }

  [[nodiscard]] std::span<const std::uint8_t> bytes() const { return {map_.data, map_.size}; }

 private:
  GstBuffer* buffer_;
  GstMapInfo map_{};
};

inline void add_pad(GstElementClass* element, const char* name, GstPadDirection direction, const char* caps_text) {
  GstCaps* caps = gst_caps_from_string(caps_text);
  gst_element_class_add_pad_template(element, gst_pad_template_new(name, direction, GST_PAD_ALWAYS, caps));
  gst_caps_unref(caps);
}

}  // namespace tiny::gst
