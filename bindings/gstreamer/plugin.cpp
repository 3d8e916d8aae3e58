// Registers the type finder and the two elements.
#include "bindings/gstreamer/elements.hpp"
#include "bindings/gstreamer/framing.hpp"

namespace tiny::gst {
namespace {

/// A stream starts with a sequence header that the decoder accepts, perhaps after a few units that it skips.
void find_type(GstTypeFind* find, gpointer /*data*/) {
  constexpr std::uint64_t kFurthest = 1 << 16;
  for (std::uint64_t at = 0; at < kFurthest;) {
    const guint8* start = gst_type_find_peek(find, static_cast<gint64>(at), kLongestUnitStart);
    const Framing unit = start != nullptr ? framing_of({start, kLongestUnitStart}) : Framing{};
    if (unit.type == kNoUnit || unit.size > kFurthest) return;
    start = gst_type_find_peek(find, static_cast<gint64>(at), unit.size);
    if (start != nullptr && (unit.type == kSequence || unit.type == kJoin) && format_in({start, unit.size}))
      return gst_type_find_suggest_simple(find, GST_TYPE_FIND_MAXIMUM, kMediaType, "parsed", G_TYPE_BOOLEAN, FALSE,
                                          nullptr);
    at += unit.size;
  }
}

gboolean register_all(GstPlugin* plugin) {
  GstCaps* caps = gst_caps_new_empty_simple(kMediaType);
  const gboolean found =
      gst_type_find_register(plugin, kMediaType, GST_RANK_PRIMARY, find_type, "bin", caps, nullptr, nullptr);
  gst_caps_unref(caps);
  return found && gst_element_register(plugin, "tinyparse", GST_RANK_PRIMARY + 1, parser_type()) &&
         gst_element_register(plugin, "tinydec", GST_RANK_PRIMARY, decoder_type());
}

}  // namespace
}  // namespace tiny::gst

#define PACKAGE "tiny"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, tiny, "Plays Tiny video", tiny::gst::register_all, TINY_VERSION,
                  GST_LICENSE_UNKNOWN, "Tiny", "Unknown package origin")
