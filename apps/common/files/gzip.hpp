// Reads and writes the gzip format piece by piece, with zlib.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string>

#include "apps/common/files/byte_source.hpp"

struct z_stream_s;

namespace tiny {

[[nodiscard]] bool starts_with_gzip(ByteSource& source);

class GzipReader {
 public:
  /// `name` is for messages.
  GzipReader(ByteSource& packed, std::string name);
  ~GzipReader();

  /// Delivers at least one byte, or none at the end. Throws `Failure` once all bytes before a fault are out.
  std::size_t read_some(std::span<std::uint8_t> into);

 private:
  bool feed();

  ByteSource& packed_;
  std::string name_;
  std::unique_ptr<z_stream_s> stream_;
  bool between_members_ = false;
  bool output_waits_ = false;  ///< zlib may have more for us without more input.
  std::string fault_;
};

class GzipWriter {
 public:
  using Sink = std::function<void(std::span<const std::uint8_t>)>;
  explicit GzipWriter(Sink sink);
  ~GzipWriter();

  void write(std::span<const std::uint8_t> bytes);
  void finish();
  /// Passes on all that has been written, and returns the bytes that would end the file here.
  std::array<std::uint8_t, 10> flush();

 private:
  void compress(std::span<const std::uint8_t> bytes, int mode);

  Sink sink_;
  std::unique_ptr<z_stream_s> stream_;
  std::vector<std::uint8_t> packed_;
};

}  // namespace tiny
