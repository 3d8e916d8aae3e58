#include "apps/common/video/y4m.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "apps/common/parse.hpp"

namespace tiny {
namespace {

using tinydec::ChromaSiting;

struct ColourSpace {
  std::string_view name;
  SampleLayout layout;
  ChromaSiting siting;  ///< After conversion to 4:2:0.
};

/// The first three are in the order of `ChromaSiting`.
constexpr ColourSpace kColourSpaces[] = {
    {"420jpeg", {}, ChromaSiting::Centre},
    {"420mpeg2", {}, ChromaSiting::Left},
    {"420paldv", {}, ChromaSiting::TopLeft},
    {"420", {}, ChromaSiting::Centre},
    {"411", {8, 3, 2, 0}, ChromaSiting::Left},
    {"422", {8, 3, 1, 0}, ChromaSiting::Left},
    {"440", {8, 3, 0, 1}, ChromaSiting::Centre},
    {"444", {8, 3, 0, 0}, ChromaSiting::Centre},
    {"444alpha", {8, 4, 0, 0}, ChromaSiting::Centre},
    {"mono", {8, 1, 0, 0}, ChromaSiting::Centre},
};

[[noreturn]] void refuse_tag(std::string_view tag, std::string_view expected) {
  throw std::invalid_argument(fmt::format("the Y4M header has '{:.40}' where {} should be", tag, expected));
}

/// A name from the table, then perhaps a depth: "444", "420p10", "mono16".
bool read_colour_space(std::string_view value, Y4mHeader& header) {
  const std::string name = lower_case(value);
  for (const ColourSpace& space : kColourSpaces) {
    if (!name.starts_with(space.name)) continue;
    std::string_view rest = std::string_view(name).substr(space.name.size());
    if (rest.starts_with('p')) rest.remove_prefix(1);
    const auto depth = parse_integer(rest.empty() ? "8" : rest, 8, 16);
    if (!depth) continue;
    header.layout_name = "C" + name;
    header.layout = space.layout;
    header.layout.depth = static_cast<int>(*depth);
    header.format.chroma_siting = space.siting;
    return true;
  }
  return false;
}

/// The value of the C tag, as ffmpeg spells it. Only 8-bit 4:2:0 can give its chroma siting.
std::string_view colour_space_of(const tinydec::VideoFormat& format) {
  const bool deep = format.bit_depth > 8;
  if (format.chroma_format == tinydec::ChromaFormat::Yuv400) return deep ? "mono10" : "mono";
  if (format.chroma_format == tinydec::ChromaFormat::Yuv444) return deep ? "444p10" : "444";
  return deep ? "420p10" : kColourSpaces[static_cast<int>(format.chroma_siting)].name;
}

int read_side(std::string_view tag) {
  const auto side = parse_integer(tag.substr(1), 1, INT32_MAX);
  if (!side) refuse_tag(tag, tag[0] == 'W' ? "a width" : "a height");
  return static_cast<int>(*side);
}

/// A ratio with a zero in it means "unknown", and leaves the default.
void read_ratio(std::string_view tag, tinydec::Ratio& target) {
  const auto ratio = parse_ratio(tag.substr(1));
  if (!ratio) refuse_tag(tag, tag[0] == 'F' ? "a frame rate such as F25:1" : "an aspect ratio such as A1:1");
  if (ratio->numerator > 0 && ratio->denominator > 0) target = *ratio;
}

}  // namespace

Y4mHeader parse_y4m_header(std::string_view line) {
  Y4mHeader header;
  std::optional<bool> full_range;
  std::string_view colour_space;
  std::string_view old_colour_space;  // The tag of mjpegtools, which counts only where there is no C.
  for (const std::string_view tag : split(line, " \t\r")) {
    switch (tag[0]) {
      case 'W': header.format.width = read_side(tag); break;
      case 'H': header.format.height = read_side(tag); break;
      case 'F': read_ratio(tag, header.format.frame_rate); break;
      case 'A': read_ratio(tag, header.format.sample_aspect); break;
      case 'C': colour_space = tag; break;
      case 'I': header.interlaced = tag == "It" || tag == "Ib" || tag == "Im"; break;
      default:
        const std::string extension = lower_case(tag);
        if (extension.starts_with("xyscss=")) old_colour_space = tag;
        if (extension.starts_with("xcolorrange=")) full_range = extension == "xcolorrange=full";
    }
  }
  const std::string_view tag = colour_space.empty() ? old_colour_space : colour_space;
  if (!tag.empty() && !read_colour_space(tag.substr(colour_space.empty() ? tag.find('=') + 1 : 1), header))
    refuse_tag(tag, "a colour space such as C420, C422, C444p10 or Cmono");
  header.format.full_range = full_range.value_or(header.layout.planes == 1);  // As ffmpeg reads it.
  if (header.format.width == 0) throw std::invalid_argument("the Y4M header gives no width (W)");
  if (header.format.height == 0) throw std::invalid_argument("the Y4M header gives no height (H)");
  return header;
}

std::string y4m_header_line(const tinydec::VideoFormat& format) {
  const tinydec::Ratio rate = within_31_bits(format.frame_rate);
  const bool has_aspect = format.sample_aspect.numerator > 0 && format.sample_aspect.denominator > 0;
  const tinydec::Ratio aspect = has_aspect ? within_31_bits(format.sample_aspect) : tinydec::Ratio{};
  // Without a tag, ffmpeg takes colour as limited in range, but grey as full.
  const bool grey = format.chroma_format == tinydec::ChromaFormat::Yuv400;
  const char* range = format.full_range ? " XCOLORRANGE=FULL" : grey ? " XCOLORRANGE=LIMITED" : "";
  return fmt::format("{} W{} H{} F{}:{} Ip A{}:{} C{}{}\n", kY4mSignature, format.width, format.height, rate.numerator,
                     rate.denominator, aspect.numerator, aspect.denominator, colour_space_of(format), range);
}

}  // namespace tiny
