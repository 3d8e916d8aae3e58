#include "apps/common/video/sample_layout.hpp"

#include "apps/common/parse.hpp"

namespace tiny {
namespace {

using enum SampleLayout::Packing;

struct Family {
  std::string_view stem;
  SampleLayout layout;
  bool takes_depth = false;
};

constexpr Family kFamilies[] = {
    {"yuv420p", {}, true},
    {"yuv422p", {8, 3, 1, 0}, true},
    {"yuv444p", {8, 3, 0, 0}, true},
    {"yuv440p", {8, 3, 0, 1}, true},
    {"yuv411p", {8, 3, 2, 0}},
    {"yuva420p", {8, 4, 1, 1}, true},
    {"yuva422p", {8, 4, 1, 0}, true},
    {"yuva444p", {8, 4, 0, 0}, true},
    {"gray", {8, 1, 0, 0}, true},
    {"i420", {}},
    {"yv12", {.cr_first = true}},
    {"nv12", {.packing = ChromaPairs}},
    {"nv21", {.packing = ChromaPairs, .cr_first = true}},
    {"nv16", {8, 3, 1, 0, ChromaPairs}},
    {"nv24", {8, 3, 0, 0, ChromaPairs}},
    {"p010", {.depth = 10, .packing = ChromaPairs, .high_bits = true}},
    {"p016", {.depth = 16, .packing = ChromaPairs}},
    {"yuyv422", {8, 3, 1, 0, Yuyv}},
    {"uyvy422", {8, 3, 1, 0, Uyvy}},
};

}  // namespace

std::optional<SampleFormat> exact_format(const SampleLayout& layout) {
  if ((layout.depth != 8 && layout.depth != 10) || layout.planes > kPlanes) return std::nullopt;
  if (layout.planes == 1) return SampleFormat{layout.depth, ChromaFormat::Yuv400};
  if (layout.chroma_shift_x != layout.chroma_shift_y) return std::nullopt;
  return SampleFormat{layout.depth, layout.chroma_shift_x == 1 ? ChromaFormat::Yuv420 : ChromaFormat::Yuv444};
}

std::string describe(SampleFormat format) {
  return std::to_string(format.depth) + "-bit " +
         std::array{"4:2:0", "4:0:0", "4:4:4"}[static_cast<int>(format.chroma)];
}

std::optional<PixelFormat> pixel_format_named(std::string_view name) {
  std::string plain(name);
  const bool full_range = plain.starts_with("yuvj");
  if (full_range) plain.erase(3, 1);
  const bool big_endian = plain.ends_with("be");
  if (big_endian || plain.ends_with("le")) plain.resize(plain.size() - 2);
  for (auto [stem, layout, takes_depth] : kFamilies) {
    if (!plain.starts_with(stem)) continue;
    if (plain != stem) {
      const auto depth = parse_integer(plain.substr(stem.size()), 8, 16);
      if (!depth || !takes_depth) continue;
      layout.depth = static_cast<int>(*depth);
    }
    layout.big_endian = big_endian && layout.depth > 8;
    // ffmpeg takes grey as full range.
    return PixelFormat{std::string(name), layout, full_range || layout.planes == 1};
  }
  return std::nullopt;
}

}  // namespace tiny
