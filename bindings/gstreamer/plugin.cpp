// Registers the type finder and the two elements.
#include "bindings/gstreamer/access_units.hpp"
#include "bindings/gstreamer/elements.hpp"

namespace tiny::gst {
namespace {

/// A stream starts with a legal sequence header, perhaps after a few units that a decoder skips.
void find_type(GstTypeFind* find, gpointer /*data*/) {
  constexpr std::uint64_t kFurthest = 1 << 16;
  NalUnitSplitter splitter;
  // A byte at a time, since a peek beyond the end of the file gives nothing at all.
  for (const guint8* byte = nullptr; splitter.bytes_appended() < kFurthest;) {
    if ((byte = gst_type_find_peek(find, static_cast<gint64>(splitter.bytes_appended()), 1)) == nullptr) return;
    splitter.append({byte, 1});
    const auto [fault, unit, length] = splitter.framing_at(splitter.offset(), unit_limits({}));
    if (fault == NalUnitSplitter::Fault::Incomplete) continue;
    if (fault != NalUnitSplitter::Fault::None || !splitter.is_intact(unit)) return;
    if (sequence_in(unit))
      return gst_type_find_suggest_simple(find, GST_TYPE_FIND_MAXIMUM, kMediaType, "parsed", G_TYPE_BOOLEAN, FALSE,
                                          nullptr);
    splitter.pass_to(unit.end());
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
