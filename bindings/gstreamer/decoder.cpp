// tinydec: the decoder as an element. It conceals damage, and posts a warning for it.
#include <gst/video/gstvideodecoder.h>
#include <tinydec/tinydec.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "bindings/gstreamer/access_units.hpp"
#include "bindings/gstreamer/elements.hpp"
#include "syntax/dpb_state.hpp"

namespace tiny::gst {
namespace {

struct Decoder {
  GstVideoDecoder base;
  tinydec_decoder* decoder;  ///< Null until the first frame after a start or a seek.
  tinydec_format format;     ///< That of the output, with the pictures' own size.
  GstClockTime format_since;
  std::uint64_t pictures_since;
  const std::uint8_t* latest_samples;  ///< Only to compare with.
  bool past_segment;                   ///< Downstream wants no more, so what is still missing is no fault.
  AccessUnitCutter* cutter;            ///< Only if no parser is upstream.
  GstClockTime latency;
  gint64 max_pixels;
};

constexpr guint kMaxPixelsProperty = 1;

GstClockTime time_of(std::uint64_t pictures, const tinydec_format& format) {
  return gst::time_of(pictures, format.frame_rate[0], format.frame_rate[1]);
}

Decoder* decoder_of(GstVideoDecoder* base) { return reinterpret_cast<Decoder*>(base); }

bool is_rgb(const tinydec_format& f) { return f.matrix_coefficients == 0 && f.chroma_format == TINYDEC_YUV444; }

GstVideoFormat video_format_of(const tinydec_format& f) {
  constexpr GstVideoFormat kFormats[3][2] = {{GST_VIDEO_FORMAT_I420, GST_VIDEO_FORMAT_I420_10LE},
                                             {GST_VIDEO_FORMAT_GRAY8, GST_VIDEO_FORMAT_GRAY16_LE},
                                             {GST_VIDEO_FORMAT_Y444, GST_VIDEO_FORMAT_Y444_10LE}};
  if (is_rgb(f)) return f.bit_depth > 8 ? GST_VIDEO_FORMAT_GBR_10LE : GST_VIDEO_FORMAT_GBR;
  return kFormats[f.chroma_format][f.bit_depth > 8];
}

/// What the stream leaves unspecified stays as GStreamer guesses it from the sequence's size.
void set_colours(const tinydec_format& f, GstVideoInfo& info) {
  GstVideoInfo usual;
  gst_video_info_set_format(&usual, video_format_of(f), f.width, f.height);
  GstVideoColorimetry& colours = info.colorimetry = usual.colorimetry;
  const auto take = [](auto& field, auto value) {
    if (value != 0) field = value;
  };
  colours.range = f.full_range != 0 ? GST_VIDEO_COLOR_RANGE_0_255 : GST_VIDEO_COLOR_RANGE_16_235;
  take(colours.primaries, gst_video_color_primaries_from_iso(f.colour_primaries));
  take(colours.transfer, gst_video_transfer_function_from_iso(f.transfer_characteristics));
  if (f.matrix_coefficients != 0) take(colours.matrix, gst_video_color_matrix_from_iso(f.matrix_coefficients));
  constexpr GstVideoChromaSite kSites[] = {GST_VIDEO_CHROMA_SITE_JPEG, GST_VIDEO_CHROMA_SITE_MPEG2,
                                           GST_VIDEO_CHROMA_SITE_COSITED};
  if (f.chroma_format == TINYDEC_YUV420) info.chroma_site = kSites[f.chroma_siting];
}

/// A picture of another size than its sequence gets samples of another shape, so that it fills the same window.
bool announce(Decoder& self, const tinydec_picture& picture) {
  const tinydec_format& f = *picture.format;
  GstVideoCodecState* state =
      gst_video_decoder_set_output_state(&self.base, video_format_of(f), picture.width[0], picture.height[0], nullptr);
  if (state == nullptr) return false;
  GstVideoInfo& info = state->info;
  const auto set_fraction = [](double numerator, double denominator, gint& to_numerator, gint& to_denominator) {
    const double excess = std::max(1.0, std::max(numerator, denominator) / G_MAXINT);
    to_numerator = std::max(1, static_cast<gint>(numerator / excess));
    to_denominator = std::max(1, static_cast<gint>(denominator / excess));
  };
  const bool has_aspect = f.sample_aspect[0] > 0 && f.sample_aspect[1] > 0;
  set_fraction(f.frame_rate[0], f.frame_rate[1], info.fps_n, info.fps_d);
  set_fraction((has_aspect ? f.sample_aspect[0] : 1.0) * f.width * picture.height[0],
               (has_aspect ? f.sample_aspect[1] : 1.0) * f.height * picture.width[0], info.par_n, info.par_d);
  set_colours(f, info);
  gst_video_codec_state_unref(state);
  return gst_video_decoder_negotiate(&self.base);
}

void copy_samples(const tinydec_picture& picture, GstVideoInfo& info, GstBuffer* buffer) {
  GstVideoFrame frame;
  if (!gst_video_frame_map(&frame, &info, buffer, GST_MAP_WRITE)) return;
  const int bytes = picture.format->bit_depth > 8 ? 2 : 1;
  for (int p = 0; p < 3; ++p) {
    for (int y = 0; y < picture.height[p]; ++y) {
      void* row = static_cast<guint8*>(frame.data[p]) + std::ptrdiff_t{y} * frame.info.stride[p];
      std::memcpy(row, picture.data[p] + y * picture.stride[p], std::size_t{1} * bytes * picture.width[p]);
      // GStreamer has no grey of 10 bits in words, so it becomes 16.
      if (bytes == 1 || picture.format->chroma_format != TINYDEC_YUV400) continue;
      for (guint16& sample : std::span(static_cast<guint16*>(row), picture.width[0]))
        sample = sample << 6 | sample >> 4;
    }
  }
  gst_video_frame_unmap(&frame);
}

/// Pictures come in display order, so each takes the oldest frame and the next time.
GstFlowReturn show(Decoder& self, const tinydec_picture& picture) {
  tinydec_format format = *picture.format;
  format.width = picture.width[0];
  format.height = picture.height[0];
  if (std::memcmp(&format, &self.format, sizeof format) != 0) {
    if (self.pictures_since > 0) self.format_since += time_of(std::exchange(self.pictures_since, 0), self.format);
    self.format = format;
    if (!announce(self, picture))
      return GST_PAD_IS_FLUSHING(self.base.srcpad) ? GST_FLOW_FLUSHING : GST_FLOW_NOT_NEGOTIATED;
  }
  if (!GST_CLOCK_TIME_IS_VALID(self.format_since)) self.format_since = 0;
  const GstClockTime start = time_of(self.pictures_since++, format);
  // A picture of which nothing arrived has no frame. Its stand-in is the picture before, which just stays in sight.
  const bool stands_in = std::exchange(self.latest_samples, picture.data[0]) == picture.data[0] && picture.concealed;
  GstVideoCodecFrame* frame = stands_in ? nullptr : gst_video_decoder_get_oldest_frame(&self.base);
  if (frame == nullptr) return GST_FLOW_OK;
  if (const GstFlowReturn flow = gst_video_decoder_allocate_output_frame(&self.base, frame); flow != GST_FLOW_OK) {
    gst_video_decoder_release_frame(&self.base, frame);
    return flow;
  }
  GstVideoCodecState* state = gst_video_decoder_get_output_state(&self.base);
  copy_samples(picture, state->info, frame->output_buffer);
  gst_video_codec_state_unref(state);
  frame->pts = self.format_since + start;
  frame->dts = GST_CLOCK_TIME_NONE;
  frame->duration = time_of(self.pictures_since, format) - start;
  return gst_video_decoder_finish_frame(&self.base, frame);
}

GstFlowReturn show_ready_pictures(Decoder& self) {
  GstFlowReturn flow = GST_FLOW_OK;
  tinydec_status status = TINYDEC_OK;
  for (const tinydec_picture* picture = nullptr;
       flow == GST_FLOW_OK && (status = tinydec_receive(self.decoder, &picture)) == TINYDEC_OK;) {
    flow = show(self, *picture);
    tinydec_release(picture);
  }
  self.past_segment = self.past_segment || flow == GST_FLOW_EOS;
  while (const tinydec_error* error = tinydec_take_error(self.decoder))
    GST_ELEMENT_WARNING(&self.base, STREAM, DECODE, ("%s", error->text), (nullptr));
  if (status >= 0) return flow;
  GST_ELEMENT_ERROR(&self.base, STREAM, DECODE, ("decoding cannot go on"), (nullptr));
  return GST_FLOW_ERROR;
}

/// Lets go of the oldest frames until `kept` remain. A frame that held only damage never gets a picture.
void release_frames(GstVideoDecoder* base, guint kept) {
  GList* frames = gst_video_decoder_get_frames(base);
  guint count = g_list_length(frames);
  for (GList* each = frames; each != nullptr; each = each->next) {
    auto* frame = static_cast<GstVideoCodecFrame*>(each->data);
    count-- > kept ? gst_video_decoder_release_frame(base, frame) : gst_video_codec_frame_unref(frame);
  }
  g_list_free(frames);
}

gboolean forget(GstVideoDecoder* base) {
  tinydec_close(std::exchange(decoder_of(base)->decoder, nullptr));
  delete std::exchange(decoder_of(base)->cutter, nullptr);
  return TRUE;
}

/// Hands out what is left and starts afresh. `kept` frames at the end belong to what comes next.
GstFlowReturn drain(GstVideoDecoder* base, guint kept) {
  Decoder& self = *decoder_of(base);
  const bool has_more = !self.past_segment && tinydec_flush(self.decoder) == TINYDEC_OK;
  const GstFlowReturn flow = has_more ? show_ready_pictures(self) : GST_FLOW_OK;
  release_frames(base, kept);
  tinydec_close(std::exchange(self.decoder, nullptr));
  return flow == GST_FLOW_EOS ? GST_FLOW_OK : flow;
}

void start_decoding(Decoder& self) {
  tinydec_settings settings{};
  settings.size = sizeof settings;
  settings.conceal = 1;
  settings.max_pixels = self.max_pixels;
  tinydec_open(&settings, &self.decoder);
  self.format = {};
  self.format_since = GST_CLOCK_TIME_NONE;
  self.pictures_since = 0;
  self.latest_samples = nullptr;
  self.past_segment = false;
}

GstFlowReturn handle_frame(GstVideoDecoder* base, GstVideoCodecFrame* frame) {
  Decoder& self = *decoder_of(base);
  // A seek that does not flush shows only by this mark. The pictures that were waiting are then out of place.
  const bool jumps = GST_BUFFER_IS_DISCONT(frame->input_buffer) && GST_VIDEO_CODEC_FRAME_IS_SYNC_POINT(frame);
  if (jumps && self.decoder != nullptr) {
    self.past_segment = true;
    drain(base, 1);
  }
  if (self.decoder == nullptr) start_decoding(self);
  if (!GST_CLOCK_TIME_IS_VALID(self.format_since)) self.format_since = frame->pts;
  {
    const MappedBuffer input(frame->input_buffer);
    tinydec_send(self.decoder, input.bytes().data(), input.bytes().size());
  }
  gst_video_codec_frame_unref(frame);
  const GstFlowReturn flow = show_ready_pictures(self);
  release_frames(base, 2 * kMaxDpbSize);
  return flow;
}

/// The base class calls this for bytes that come without caps, as from `filesrc ! tinydec`.
GstFlowReturn parse(GstVideoDecoder* base, GstVideoCodecFrame* /*frame*/, GstAdapter* adapter, gboolean at_end) {
  AccessUnitCutter*& cutter = decoder_of(base)->cutter;
  if (cutter == nullptr) cutter = new AccessUnitCutter(true);
  const gsize size = gst_adapter_available(adapter);
  if (size == 0) return GST_VIDEO_DECODER_FLOW_NEED_DATA;
  const auto unit = cutter->cut({static_cast<const std::uint8_t*>(gst_adapter_map(adapter, size)), size}, at_end);
  gst_adapter_unmap(adapter);
  if (!unit) return GST_VIDEO_DECODER_FLOW_NEED_DATA;
  gst_video_decoder_add_to_frame(base, static_cast<int>(unit->size));
  return gst_video_decoder_have_frame(base);
}

/// A stream does not say how deeply it reorders, so one that does at all gets the format's limit.
gboolean set_format(GstVideoDecoder* base, GstVideoCodecState* state) {
  const GstStructure* caps = gst_caps_get_structure(state->caps, 0);
  gboolean parsed = FALSE;
  gboolean reorders = FALSE;
  guint64 duration = 0;
  gst_structure_get_boolean(caps, "parsed", &parsed);
  gst_structure_get_boolean(caps, "reorders", &reorders);
  gst_structure_get_uint64(caps, "picture-duration", &duration);
  gst_video_decoder_set_packetized(base, parsed);
  const GstClockTime latency = duration * (reorders ? kMaxDpbSize + 1 : 1);
  if (std::exchange(decoder_of(base)->latency, latency) != latency)
    gst_video_decoder_set_latency(base, latency, latency);
  return TRUE;
}

void init_class(gpointer of_type, gpointer /*data*/) {
  auto* element = GST_ELEMENT_CLASS(of_type);
  gst_element_class_set_static_metadata(element, "Tiny decoder", "Codec/Decoder/Video", "Decodes Tiny video",
                                        "The Tiny maintainers");
  add_pad(element, "sink", GST_PAD_SINK, "video/x-tiny, parsed=(boolean)true");
  add_pad(element, "src", GST_PAD_SRC,
          GST_VIDEO_CAPS_MAKE("{ I420, Y444, GBR, GRAY8, I420_10LE, Y444_10LE, GBR_10LE, GRAY16_LE }"));
  auto* decoder = GST_VIDEO_DECODER_CLASS(of_type);
  decoder->handle_frame = handle_frame;
  decoder->set_format = set_format;
  decoder->parse = parse;
  decoder->start = [](GstVideoDecoder* base) -> gboolean {
    gst_video_decoder_set_packetized(base, FALSE);  // Until caps say that a parser is upstream.
    return TRUE;
  };
  decoder->stop = decoder->flush = forget;
  decoder->finish = decoder->drain = [](GstVideoDecoder* base) { return drain(base, 0); };

  auto* object = G_OBJECT_CLASS(of_type);
  object->set_property = [](GObject* self, guint /*id*/, const GValue* value, GParamSpec* /*spec*/) {
    reinterpret_cast<Decoder*>(self)->max_pixels = g_value_get_int64(value);
  };
  object->get_property = [](GObject* self, guint /*id*/, GValue* value, GParamSpec* /*spec*/) {
    g_value_set_int64(value, reinterpret_cast<Decoder*>(self)->max_pixels);
  };
  g_object_class_install_property(
      object, kMaxPixelsProperty,
      g_param_spec_int64("max-pixels", "Largest picture", "Refuse pictures of more luma samples; 0 is 8192 x 4352", 0,
                         G_MAXINT64, 0, G_PARAM_READWRITE));
}

}  // namespace

GType decoder_type() {
  static const GType type =
      g_type_register_static_simple(GST_TYPE_VIDEO_DECODER, "GstTinyDec", sizeof(GstVideoDecoderClass), init_class,
                                    sizeof(Decoder), nullptr, GTypeFlags{});
  return type;
}

}  // namespace tiny::gst
