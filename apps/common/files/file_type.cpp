#include "apps/common/files/file_type.hpp"

#include <algorithm>

#include "apps/common/files/byte_source.hpp"
#include "apps/common/files/text_reader.hpp"
#include "bitstream/unit.hpp"

namespace tiny {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::size_t offset;
  std::string_view bytes;
  FileType type;
};

constexpr Signature kSignatures[] = {
    {0, "YUV4MPEG2", {FileKind::Y4m, "Y4M video", true}},
    {4, "ftyp", {FileKind::Media, "an MP4 or MOV file", true}},
    {4, "moov", {FileKind::Media, "an MP4 or MOV file"}},
    {0, "\x1a\x45\xdf\xa3", {FileKind::Media, "a Matroska (MKV or WebM) file", true}},
    {8, "AVI LIST", {FileKind::Media, "an AVI file", true}},
    {8, "WEBPVP8", {FileKind::Media, "a WebP image", true}},
    {0, "DKIF\0\0"sv, {FileKind::Media, "an IVF file (AV1, VP8 or VP9)", true}},
    {0, "OggS\0"sv, {FileKind::Media, "an Ogg file", true}},
    {0, "FLV\x01", {FileKind::Media, "an FLV file", true}},
    {0, "\0\0\x01\xba"sv, {FileKind::Media, "an MPEG program stream"}},
    {0, "\0\0\x01\xb3"sv, {FileKind::Media, "an MPEG-2 video stream"}},
    {0, "\x12\0\x0a"sv, {FileKind::Media, "an AV1 stream"}},
    {0, "\x89PNG\r\n", {FileKind::Media, "a PNG image", true}},
    {6, "JFIF\0"sv, {FileKind::Media, "a JPEG image", true}},
    {0, "\xff\xd8\xff", {FileKind::Media, "a JPEG image"}},
    {0, "GIF8", {FileKind::Media, "a GIF image", true}},
    {0, "PK\x03\x04", {FileKind::Other, "a ZIP archive", true}},
    {0, "\xfd\x37zXZ", {FileKind::Other, "an xz archive", true}},
    {0, "\x28\xb5\x2f\xfd", {FileKind::Other, "a Zstandard archive", true}},
    {4, "1AY&SY", {FileKind::Other, "a bzip2 archive", true}},
    {0, "\x1f\x8b\x08", {FileKind::Other, "a gzip file inside a gzip file"}},
    {0, "%PDF-", {FileKind::Other, "a PDF document", true}},
    {0, "\177ELF", {FileKind::Other, "a program", true}},
};

/// H.264 and H.265 share the start code 00 00 01. They differ in the header of the parameter set that follows it.
std::string_view start_code_stream(std::string_view start) {
  const std::size_t zeros = start.find_first_not_of('\0');
  if (zeros < 2 || zeros > 3 || start.size() < zeros + 3 || start[zeros] != 1) return {};
  const int header = static_cast<std::uint8_t>(start[zeros + 1]);
  if (header >= 0x40 && header <= 0x4e && header % 2 == 0 && start[zeros + 2] == 1) return "an H.265 (HEVC) stream";
  return header < 0x80 && header % 32 >= 1 && header % 32 <= 9 ? "an H.264 stream" : "";
}

bool is_transport_stream(std::string_view start) {
  constexpr std::size_t kPacket = 188;
  return start.size() > 2 * kPacket && start.starts_with("G@") && start[kPacket] == 'G' && start[2 * kPacket] == 'G';
}

/// Flat raw video can be all printable too, but has no words set apart by spaces.
bool is_text(std::span<const std::uint8_t> start) {
  MemorySource source(start);
  TextReader reader(source);
  std::string text;
  while (const auto line = reader.next_line()) text += *line + ' ';
  const auto is_control = [](unsigned char c) { return c < ' ' && c != '\t'; };
  const auto is_plain = [](unsigned char c) { return c < 0x7f; };
  return std::ranges::none_of(text, is_control) && 2 * std::ranges::count_if(text, is_plain) > std::ssize(text) &&
         (start.size() < kSniffSize || std::ranges::count(text, ' ') > 4);
}

}  // namespace

FileType sniff(std::span<const std::uint8_t> start) {
  if (start.empty()) return {FileKind::Empty, "an empty file", true};
  if (starts_with_sync_word(start)) return {FileKind::TinyStream, "a Tiny stream"};
  const std::string_view bytes = as_text(start);
  for (const Signature& signature : kSignatures) {
    if (bytes.size() > signature.offset && bytes.substr(signature.offset).starts_with(signature.bytes))
      return signature.type;
  }
  if (const std::string_view name = start_code_stream(bytes); !name.empty()) return {FileKind::Media, name};
  if (is_transport_stream(bytes)) return {FileKind::Media, "an MPEG transport stream"};
  if (is_text(start)) return {FileKind::Text, "text"};
  return {};
}

}  // namespace tiny
