// tinydec --report with the CRC off.
#include <sys/mman.h>
#include <unistd.h>

#include "apps/common/log.hpp"
#include "apps/report/page.hpp"
#include "apps/report/report.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny::fuzz {
namespace {

/// A file that has a name, but lives in memory.
struct MemoryFile {
  ~MemoryFile() { close(descriptor); }

  int descriptor = memfd_create("fuzz", 0);
  std::string path = "/proc/self/fd/" + std::to_string(descriptor);
};

}  // namespace

void report(Input stream) {
  if (stream.empty() || stream[0] != kSyncWord >> 4) return;  // Other kinds of file have targets of their own.
  log::show_from(log::Level::Nothing);
  const tinydec::Settings settings{.threads = 1,
                                   .conceal = stream.size() % 2 == 0,
                                   .ignore_crc = true,
                                   .max_pixels = kMostPixels,
                                   .any_format = true};
  const MemoryFile in;
  const MemoryFile out;
  promise(write(in.descriptor, stream.data(), stream.size()) == std::ssize(stream), "the stream is stored");
  StreamInput input(in.path);
  OutputFile page(out.path, Content::Text);
  const std::int64_t faults = tiny::report::write_report(input, page, {0, 1000}, settings);
  promise((faults == 0) == decoded(stream, settings).errors.empty(), "the report finds fault where decoding does");

  const off_t size = lseek(out.descriptor, 0, SEEK_END);
  std::string end(tiny::report::page_end().size(), ' ');
  const bool whole =
      pread(out.descriptor, end.data(), end.size(), size - std::ssize(end)) > 0 && end == tiny::report::page_end();
  promise(whole || (size == 0 && faults > 0), "a page is whole, or is not written");
}

}  // namespace tiny::fuzz
