// tinyparse: cuts a stream into pictures, and gives each its time. A stream holds no times, so they come from counting
// pictures. A file is counted through at the start, which gives its duration and the places to seek to.
#include <gst/base/gstbaseparse.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "bindings/gstreamer/access_units.hpp"
#include "bindings/gstreamer/elements.hpp"

namespace tiny::gst {
namespace {

/// Counts the pictures of one coded video sequence, from a key picture to the next.
class SequenceClock {
 public:
  SequenceClock(const AccessUnit& first, GstClockTime start)
      : numerator(first.sequence->fps_numerator),
        denominator(first.sequence->fps_denominator),
        start_(start),
        first_order_(first.joins_midway ? first.poc.value_or(0) : 0) {}

  /// A picture that is lost takes its time all the same, since the decoder stands in for it.
  void add(const AccessUnit& unit) {
    seen_ += unit.poc.has_value() + unit.headless_pictures;
    length_ = std::max({length_, seen_, std::int64_t{unit.poc.value_or(-1)} + 1 - first_order_});
  }
  [[nodiscard]] GstClockTime time_at(std::int64_t order) const {
    return start_ + time_of(std::max<std::int64_t>(order - first_order_, 0), numerator, denominator);
  }
  [[nodiscard]] GstClockTime end() const { return time_at(first_order_ + length_); }

  std::uint32_t numerator;
  std::uint32_t denominator;

 private:
  GstClockTime start_;
  int first_order_;
  std::int64_t seen_ = 0;
  std::int64_t length_ = 0;
};

/// The times at which decoding can start, by their offsets. A seek looks them up on another thread.
class KeyIndex {
 public:
  /// Returns the time of this offset, which is `time` unless it is known already.
  GstClockTime note(std::uint64_t offset, GstClockTime time) {
    const std::scoped_lock lock(mutex_);
    return times_.try_emplace(offset, time).first->second;
  }

  /// The key picture that a seek with these flags asks for. After the last, there is only the one before.
  GstClockTime snap(GstClockTime time, int flags) {
    const std::scoped_lock lock(mutex_);
    std::optional<GstClockTime> before;
    std::optional<GstClockTime> after;
    for (const auto& [offset, key] : times_) {
      if (key <= time) before = key;
      if (key >= time && !after) after = key;
    }
    if (!before || !after) return before.value_or(after.value_or(time));
    if ((flags & GST_SEEK_FLAG_SNAP_AFTER) == 0) return *before;
    return (flags & GST_SEEK_FLAG_SNAP_BEFORE) != 0 && time - *before <= *after - time ? *before : *after;
  }

 private:
  std::mutex mutex_;
  std::map<std::uint64_t, GstClockTime> times_;
};

/// Goes through the stream from one offset on. After a seek, another takes over.
struct Pass {
  Pass(std::uint64_t from, bool live) : offset(from), cutter(live) {}

  /// Moves past an access unit. `origin` is the time of the stream's first picture.
  void count(const AccessUnit& unit, KeyIndex& keys, GstClockTime origin) {
    if (unit.sequence) clock.emplace(unit, keys.note(offset, clock ? clock->end() : origin));
    if (clock) clock->add(unit);
    offset += unit.size;
  }

  std::uint64_t offset;
  AccessUnitCutter cutter;
  std::optional<SequenceClock> clock;
};

struct ParserState {
  KeyIndex keys;
  std::optional<Pass> pass;
  bool is_counted = false;
};

struct Parser {
  GstBaseParse base;
  ParserState* state;
};

GstBaseParseClass* base_class = nullptr;

ParserState& state_of(GstBaseParse* base) { return *reinterpret_cast<Parser*>(base)->state; }
bool reads_file(GstBaseParse* base) { return GST_PAD_MODE(base->sinkpad) == GST_PAD_MODE_PULL; }

void count_through_file(GstBaseParse* base) {
  constexpr guint kPiece = 1 << 16;
  Pass pass(0, false);
  std::vector<std::uint8_t> pending;
  GstFlowReturn flow = GST_FLOW_OK;
  while (flow == GST_FLOW_OK) {
    GstBuffer* buffer = nullptr;
    flow = gst_pad_pull_range(base->sinkpad, pass.offset + pending.size(), kPiece, &buffer);
    if (flow == GST_FLOW_OK) {
      std::ranges::copy(MappedBuffer(buffer).bytes(), std::back_inserter(pending));
      gst_buffer_unref(buffer);
    }
    std::span<const std::uint8_t> rest = pending;
    while (const auto unit = pass.cutter.cut(rest, flow == GST_FLOW_EOS)) {
      rest = rest.subspan(unit->size);
      const std::uint64_t offset = pass.offset;
      pass.count(*unit, state_of(base).keys, 0);
      if (unit->sequence) gst_base_parse_add_index_entry(base, offset, pass.clock->time_at(0), TRUE, TRUE);
    }
    pending.erase(pending.begin(), pending.end() - std::ssize(rest));
  }
  state_of(base).is_counted = flow == GST_FLOW_EOS;  // A seek may have interrupted it.
  if (flow == GST_FLOW_EOS && pass.clock)
    gst_base_parse_set_duration(base, GST_FORMAT_TIME, static_cast<gint64>(pass.clock->end()), 0);
}

/// The decoder works out its latency from these two fields. Ours is one picture, since only the next ends a frame.
void announce(GstBaseParse* base, const Pass& pass) {
  GstCaps* caps = gst_caps_new_simple(kMediaType, "parsed", G_TYPE_BOOLEAN, TRUE, "reorders", G_TYPE_BOOLEAN,
                                      static_cast<gboolean>(pass.cutter.reorders()), nullptr);
  const GstClockTime duration = pass.clock ? time_of(1, pass.clock->numerator, pass.clock->denominator) : 0;
  gst_caps_set_simple(caps, "picture-duration", G_TYPE_UINT64, guint64{duration}, nullptr);
  GstCaps* current = gst_pad_get_current_caps(base->srcpad);
  if (current == nullptr || !gst_caps_is_equal(current, caps)) {
    gst_base_parse_set_latency(base, duration, duration);
    gst_pad_set_caps(base->srcpad, caps);
  }
  gst_clear_caps(&current);
  gst_caps_unref(caps);
}

GstFlowReturn handle_frame(GstBaseParse* base, GstBaseParseFrame* frame, gint* /*skip*/) {
  ParserState& state = state_of(base);
  if (reads_file(base) && !state.is_counted) count_through_file(base);
  if (!state.pass || state.pass->offset != frame->offset) state.pass.emplace(frame->offset, !reads_file(base));
  Pass& pass = *state.pass;
  GstBuffer* buffer = frame->buffer;
  const auto unit = pass.cutter.cut(MappedBuffer(buffer).bytes(), GST_BASE_PARSE_DRAINING(base));
  if (!unit) return GST_FLOW_OK;

  // A live source says when its first bytes arrived, and the first picture is due then.
  const GstClockTime arrival = GST_BUFFER_DTS_OR_PTS(buffer);
  pass.count(*unit, state.keys, GST_CLOCK_TIME_IS_VALID(arrival) ? arrival : 0);
  announce(base, pass);
  GST_BUFFER_PTS(buffer) = GST_BUFFER_DTS(buffer) = GST_BUFFER_DURATION(buffer) = GST_CLOCK_TIME_NONE;
  if (pass.clock && (unit->poc || unit->sequence)) {
    const int order = unit->poc.value_or(0);
    GST_BUFFER_PTS(buffer) = pass.clock->time_at(order);
    GST_BUFFER_DURATION(buffer) = pass.clock->time_at(order + 1) - GST_BUFFER_PTS(buffer);
  }
  unit->sequence ? GST_BUFFER_FLAG_UNSET(buffer, GST_BUFFER_FLAG_DELTA_UNIT)
                 : GST_BUFFER_FLAG_SET(buffer, GST_BUFFER_FLAG_DELTA_UNIT);
  return gst_base_parse_finish_frame(base, frame, static_cast<gint>(unit->size));
}

/// By default the base class drops the frames outside a segment, but pictures inside it may be predicted from them.
GstFlowReturn pre_push_frame(GstBaseParse* base, GstBaseParseFrame* frame) {
  const bool is_key = !GST_BUFFER_FLAG_IS_SET(frame->buffer, GST_BUFFER_FLAG_DELTA_UNIT);
  const bool is_beyond = is_key && reads_file(base) && GST_BUFFER_PTS(frame->buffer) >= base->segment.stop;
  if (!is_beyond) return GST_FLOW_OK;
  if (base->segment.rate < 0) base->segment.position = base->segment.stop;  // The base class then steps back.
  return GST_FLOW_EOS;
}

/// The base class knows nothing of KEY_UNIT, and only for an accurate seek does it go by the index.
gboolean src_event(GstBaseParse* base, GstEvent* event) {
  if (GST_EVENT_TYPE(event) != GST_EVENT_SEEK || !reads_file(base)) return base_class->src_event(base, event);
  gdouble rate = 0;
  GstFormat format{};
  GstSeekFlags flags{};
  GstSeekType start_type{};
  GstSeekType stop_type{};
  gint64 start = 0;
  gint64 stop = 0;
  gst_event_parse_seek(event, &rate, &format, &flags, &start_type, &start, &stop_type, &stop);
  if (format == GST_FORMAT_TIME && (flags & GST_SEEK_FLAG_KEY_UNIT) != 0 && rate > 0 && start >= 0) {
    const auto key = static_cast<gint64>(state_of(base).keys.snap(start, flags));
    if (stop_type != GST_SEEK_TYPE_SET || stop < 0 || key <= stop) start = key;
  }
  const int accurate = (flags & ~(GST_SEEK_FLAG_KEY_UNIT | GST_SEEK_FLAG_SNAP_NEAREST)) | GST_SEEK_FLAG_ACCURATE;
  GstEvent* seek =
      gst_event_new_seek(rate, format, static_cast<GstSeekFlags>(accurate), start_type, start, stop_type, stop);
  gst_event_set_seqnum(seek, gst_event_get_seqnum(event));
  gst_event_unref(event);
  return base_class->src_event(base, seek);
}

/// Bytes cannot be worked out from a time by the bit rate, as the base class would.
gboolean convert(GstBaseParse* /*base*/, GstFormat from, gint64 value, GstFormat to, gint64* result) {
  *result = value;
  return from == to || value <= 0;
}

gboolean start(GstBaseParse* base) {
  reinterpret_cast<Parser*>(base)->state = new ParserState;
  gst_base_parse_set_pts_interpolation(base, FALSE);
  gst_base_parse_set_infer_ts(base, FALSE);
  return TRUE;
}

gboolean stop(GstBaseParse* base) {
  delete std::exchange(reinterpret_cast<Parser*>(base)->state, nullptr);
  return TRUE;
}

void init_class(gpointer of_type, gpointer /*data*/) {
  auto* element = GST_ELEMENT_CLASS(of_type);
  gst_element_class_set_static_metadata(element, "Tiny parser", "Codec/Parser/Video",
                                        "Cuts a Tiny stream into pictures", "The Tiny maintainers");
  add_pad(element, "sink", GST_PAD_SINK, "video/x-tiny, parsed=(boolean)false");
  add_pad(element, "src", GST_PAD_SRC, "video/x-tiny, parsed=(boolean)true");
  base_class = GST_BASE_PARSE_CLASS(g_type_class_peek_parent(of_type));
  auto* parser = GST_BASE_PARSE_CLASS(of_type);
  parser->start = start;
  parser->stop = stop;
  parser->handle_frame = handle_frame;
  parser->pre_push_frame = pre_push_frame;
  parser->src_event = src_event;
  parser->convert = convert;
}

}  // namespace

GType parser_type() {
  static const GType type =
      g_type_register_static_simple(GST_TYPE_BASE_PARSE, "GstTinyParse", sizeof(GstBaseParseClass), init_class,
                                    sizeof(Parser), nullptr, GTypeFlags{});
  return type;
}

}  // namespace tiny::gst
