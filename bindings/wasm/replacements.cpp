// Stand-ins for the native sources of apps/sources.cmake that the portable ones call.
#include "apps/common/files/gzip.hpp"
#include "apps/common/log.hpp"
#include "apps/report/chunk.hpp"
#include "apps/report/page.hpp"

struct z_stream_s {};

namespace tiny {

// A page has no standard error. It gets the faults with the results.
bool log::shows(Level /*level*/) { return false; }
void log::write(Level /*level*/, std::string_view /*message*/) {}

// The browser unpacks gzip, so none of these is ever reached.
bool starts_with_gzip(ByteSource& /*source*/) { return false; }
GzipReader::GzipReader(ByteSource& packed, std::string name) : packed_(packed), name_(std::move(name)) { std::abort(); }
GzipReader::~GzipReader() = default;
std::size_t GzipReader::read_some(std::span<std::uint8_t> /*into*/) { std::abort(); }
GzipWriter::GzipWriter(Sink sink) : sink_(std::move(sink)) { std::abort(); }
GzipWriter::~GzipWriter() = default;
void GzipWriter::write(std::span<const std::uint8_t> /*bytes*/) { std::abort(); }
void GzipWriter::finish() { std::abort(); }
std::array<std::uint8_t, 10> GzipWriter::flush() { std::abort(); }

// The page is there already, so a report is only its chunks: each a line with its name and size, and then its bytes.
std::string_view report::page_start() { return ""; }
std::string_view report::page_end() { return ""; }
void report::Chunk::move_to(OutputFile& output, const std::string& id) {
  output.write(id + ' ' + std::to_string(bytes_.size()) + '\n');
  output.write(std::exchange(bytes_, {}));
}

}  // namespace tiny
