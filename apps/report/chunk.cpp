#include "apps/report/chunk.hpp"

#include <zlib.h>

#include <new>

#include "apps/common/failure.hpp"

namespace tiny::report {
namespace {

std::vector<std::uint8_t> deflated(std::span<std::uint8_t> bytes, Texture texture) {
  // No browser could open a chunk that is too long for one call of zlib.
  if (bytes.size() > INT32_MAX) throw Failure(ExitStatus::BadInput, "a picture is too large for a report");
  std::vector<std::uint8_t> packed(deflateBound(nullptr, bytes.size()));
  z_stream stream{};
  const int strategy = texture == Texture::Noisy ? Z_RLE : Z_DEFAULT_STRATEGY;
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS, 8, strategy) != Z_OK) throw std::bad_alloc();
  stream.next_in = bytes.data();
  stream.avail_in = bytes.size();
  stream.next_out = packed.data();
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::string base64(std::span<const std::uint8_t> bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::size_t left = bytes.size() - start;
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < 3; ++i) group = group << 8 | (i < left ? bytes[start + i] : 0);
    for (std::size_t i = 0; i < 4; ++i) text += i <= left ? kDigits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

}  // namespace

void Chunk::move_to(OutputFile& output, const std::string& id) {
  const std::string text = base64(deflated(bytes_, texture_));
  output.write(R"(<script type="application/zlib" id=")" + id + "\">" + text + "</script>\n");
  bytes_.clear();
}

}  // namespace tiny::report
