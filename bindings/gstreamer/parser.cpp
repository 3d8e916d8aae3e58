// tinyparse: cuts a stream into pictures, and knows when each key picture is due. A stream holds no times, so they come
// from counting pictures. A file is counted through at the start, which gives its duration and the places to seek to.
#include <gst/base/gstbaseparse.h>

#include <algorithm>
#include <map>
#include <utility>

#include "bindings/gstreamer/elements.hpp"
#include "bindings/gstreamer/framing.hpp"

namespace tiny::gst {
namespace {

/// Follows the units in order.
class Timeline {
 public:
  void add(int type, std::uint64_t offset, std::span<const std::uint8_t> unit) {
    if (offset < counted_to_) return;
    counted_to_ = offset + 1;
    if (type == kPicture && format_) count_picture(display_order_in(unit));
    const auto format = type == kSequence || (type == kJoin && !format_) ? format_in(unit) : std::nullopt;
    if (!format) return;
    starts[offset] = start_ = end();
    format_ = format;
    pictures_ = units_ = 0;
    first_order_ = type == kSequence ? std::optional<std::uint64_t>(0) : std::nullopt;
  }
  [[nodiscard]] GstClockTime end() const { return start_ + (format_ ? time_of(pictures_, *format_) : 0); }

  std::map<std::uint64_t, GstClockTime> starts;  ///< Of each key period, by its offset.

 private:
  /// A picture that is lost takes its time all the same, since the decoder stands in for it.
  void count_picture(std::optional<std::uint64_t> order) {
    pictures_ = std::max(pictures_, ++units_);
    if (!first_order_) first_order_ = order;
    if (order && *order >= *first_order_) pictures_ = std::max(pictures_, *order - *first_order_ + 1);
  }

  std::uint64_t counted_to_ = 0;
  std::optional<tinydec_format> format_;
  GstClockTime start_ = 0;
  std::uint64_t pictures_ = 0;  ///< These three are of the latest period.
  std::uint64_t units_ = 0;
  std::optional<std::uint64_t> first_order_;
};

struct Parser {
  GstBaseParse base;
  Timeline* timeline;  ///< Under the object's lock, since a seek comes on another thread.
};

Parser* parser_of(GstBaseParse* base) { return reinterpret_cast<Parser*>(base); }

void count_unit(GstBaseParse* base, Framing unit, std::uint64_t offset, std::span<const std::uint8_t> bytes) {
  GST_OBJECT_LOCK(base);
  parser_of(base)->timeline->add(unit.type, offset, bytes.first(std::min<std::size_t>(unit.size, bytes.size())));
  GST_OBJECT_UNLOCK(base);
}

void count_through_file(GstBaseParse* base) {
  constexpr guint kPiece = 1 << 16;
  constexpr std::size_t kLongestHeader = 4200;
  std::uint64_t offset = 0;
  for (bool more = true; more;) {
    GstBuffer* buffer = nullptr;
    GstMapInfo map;
    if (gst_pad_pull_range(base->sinkpad, offset, kPiece, &buffer) != GST_FLOW_OK) break;
    gst_buffer_map(buffer, &map, GST_MAP_READ);
    more = map.size == kPiece;
    std::uint64_t at = 0;
    while (at < map.size - (more ? kLongestHeader : 0)) {
      const std::span<const std::uint8_t> rest(map.data + at, map.size - at);
      const Framing unit = framing_of(rest);
      if (unit.type != kNoUnit) count_unit(base, unit, offset + at, rest);
      at += unit.type != kNoUnit ? unit.size : 1;
    }
    offset += at;
    gst_buffer_unmap(buffer, &map);
    gst_buffer_unref(buffer);
  }
  const Timeline& timeline = *parser_of(base)->timeline;
  gst_base_parse_set_duration(base, GST_FORMAT_TIME, static_cast<gint64>(timeline.end()), 0);
  for (const auto& [start, time] : timeline.starts) gst_base_parse_add_index_entry(base, start, time, TRUE, TRUE);
}

/// A frame is the units of one picture. Returns its size, or 0 if more bytes must come first.
std::size_t cut_frame(GstBaseParse* base, std::uint64_t offset, std::span<const std::uint8_t> bytes) {
  bool has_picture = false;
  std::size_t at = 0;
  while (at + kLongestUnitStart <= bytes.size()) {
    const Framing unit = framing_of(bytes.subspan(at));
    const bool starts_picture = unit.type == kSequence || unit.type == kPicture || unit.type == kJoin;
    // A sequence header starts a frame even after rubbish, since a seek may land on it.
    if ((has_picture && starts_picture) || (at > 0 && unit.type == kSequence) || at > kLongestUnit) return at;
    if (unit.size > bytes.size() - at) break;
    if (unit.type != kNoUnit) count_unit(base, unit, offset + at, bytes.subspan(at));
    has_picture = has_picture || unit.type == kPicture;
    at += unit.type != kNoUnit ? unit.size : 1;  // Damage is the decoder's to report.
  }
  return GST_BASE_PARSE_DRAINING(base) ? bytes.size() : 0;
}

GstFlowReturn handle_frame(GstBaseParse* base, GstBaseParseFrame* frame, gint* /*skip*/) {
  if (!gst_pad_has_current_caps(base->srcpad)) {
    GstCaps* caps = gst_caps_new_simple(kMediaType, "parsed", G_TYPE_BOOLEAN, TRUE, nullptr);
    gst_pad_set_caps(base->srcpad, caps);
    gst_caps_unref(caps);
    if (GST_PAD_MODE(base->sinkpad) == GST_PAD_MODE_PULL) count_through_file(base);
  }
  GstMapInfo map;
  gst_buffer_map(frame->buffer, &map, GST_MAP_READ);
  const std::size_t size = cut_frame(base, frame->offset, {map.data, map.size});
  gst_buffer_unmap(frame->buffer, &map);
  if (size == 0) return GST_FLOW_OK;

  const auto& starts = parser_of(base)->timeline->starts;
  const auto key = starts.find(frame->offset);
  GST_BUFFER_PTS(frame->buffer) = GST_BUFFER_DTS(frame->buffer) =
      key != starts.end() ? key->second : GST_CLOCK_TIME_NONE;
  if (key == starts.end()) GST_BUFFER_FLAG_SET(frame->buffer, GST_BUFFER_FLAG_DELTA_UNIT);
  return gst_base_parse_finish_frame(base, frame, static_cast<gint>(size));
}

/// A seek goes to the key picture before its time.
gboolean convert(GstBaseParse* base, GstFormat from, gint64 value, GstFormat to, gint64* result) {
  *result = value;
  if (from == to || value <= 0) return TRUE;
  if (from != GST_FORMAT_TIME || to != GST_FORMAT_BYTES || GST_PAD_MODE(base->sinkpad) != GST_PAD_MODE_PULL)
    return FALSE;
  *result = 0;
  GST_OBJECT_LOCK(base);
  for (const auto& [offset, time] : parser_of(base)->timeline->starts) {
    if (time <= static_cast<GstClockTime>(value)) *result = static_cast<gint64>(offset);
  }
  GST_OBJECT_UNLOCK(base);
  return TRUE;
}

gboolean start(GstBaseParse* base) {
  parser_of(base)->timeline = new Timeline;
  gst_base_parse_set_pts_interpolation(base, FALSE);
  gst_base_parse_set_infer_ts(base, FALSE);
  return TRUE;
}

gboolean stop(GstBaseParse* base) {
  delete std::exchange(parser_of(base)->timeline, nullptr);
  return TRUE;
}

void init_class(gpointer of_type, gpointer /*data*/) {
  auto* element = GST_ELEMENT_CLASS(of_type);
  gst_element_class_set_static_metadata(element, "Tiny parser", "Codec/Parser/Video",
                                        "Cuts a Tiny stream into pictures", "The Tiny maintainers");
  add_pad(element, "sink", GST_PAD_SINK, "video/x-tiny, parsed=(boolean)false");
  add_pad(element, "src", GST_PAD_SRC, "video/x-tiny, parsed=(boolean)true");
  auto* parser = GST_BASE_PARSE_CLASS(of_type);
  parser->start = start;
  parser->stop = stop;
  parser->handle_frame = handle_frame;
  parser->convert = convert;
  // By default the frames before a seek's time would be dropped, but the decoder needs them.
  parser->pre_push_frame = [](GstBaseParse* /*base*/, GstBaseParseFrame* /*frame*/) { return GST_FLOW_OK; };
}

}  // namespace

GType parser_type() {
  static const GType type =
      g_type_register_static_simple(GST_TYPE_BASE_PARSE, "GstTinyParse", sizeof(GstBaseParseClass), init_class,
                                    sizeof(Parser), nullptr, GTypeFlags{});
  return type;
}

}  // namespace tiny::gst
