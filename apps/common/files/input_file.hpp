// A file or standard input, unpacked on the fly if its content is gzip.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "apps/common/files/byte_source.hpp"
#include "apps/common/files/gzip.hpp"

namespace tiny {

/// Opening and reading throw `Failure`: with the system's reason, or for damaged gzip data.
class InputFile : public ByteSource {
 public:
  /// "-" is standard input.
  explicit InputFile(const std::string& path);
  ~InputFile() override;

  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// The number of bytes that the file delivers in all; unknown for pipes and gzip.
  [[nodiscard]] std::optional<std::uint64_t> size() const;
  /// True only if `take_some` will not have to wait for a writer.
  [[nodiscard]] bool has_more_at_hand() const;
  /// How much of it has been read, from 0 to 1; unknown for pipes.
  [[nodiscard]] std::optional<double> fraction_read() const;

 private:
  class Descriptor;
  std::size_t produce(std::span<std::uint8_t> into) override;
  std::uint64_t jump(std::uint64_t count) override;

  std::string name_;
  std::unique_ptr<Descriptor> file_;
  std::optional<GzipReader> gzip_;
};

}  // namespace tiny
