// The decoder's use of memory, seen through an allocator that counts and can be made to fail.
#include <gtest/gtest.h>
#include <malloc.h>

#include <atomic>
#include <cstdlib>

#include "apps/tinyasm/assembler.hpp"
#include "tests/streams_in_memory.hpp"

namespace {

std::atomic<std::int64_t> bytes_in_use = 0;
std::atomic<std::int64_t> peak_bytes = 0;
std::atomic<std::int64_t> allocations = 0;
/// Allocations from the first of these numbers up to the second fail.
std::atomic<std::int64_t> first_failure = 0;
std::atomic<std::int64_t> end_of_failures = 0;

}  // namespace

void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  const std::int64_t number = allocations++;
  void* memory = number >= first_failure && number < end_of_failures ? nullptr : std::malloc(size);
  peak_bytes = std::max<std::int64_t>(peak_bytes, bytes_in_use += malloc_usable_size(memory));
  return memory;
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept {
  bytes_in_use -= malloc_usable_size(memory);
  std::free(memory);
}
// A sanitizer has its own version of each form, so all need replacing.
void* operator new[](std::size_t size) { return operator new(size); }
void operator delete[](void* memory) noexcept { operator delete(memory); }
void operator delete(void* memory, std::size_t) noexcept { operator delete(memory); }
void operator delete[](void* memory, std::size_t) noexcept { operator delete(memory); }

namespace tiny {
namespace {

const std::string kBusyPeriod =
    "sequence width=32 height=32 temporal_mv_enabled_flag=1 wiener_enabled_flag=1 picture slice level[1,0]=30 "
    "picture display_order=2 slice mvd_x=-6 picture picture_type=B slice direction=bi ";

/// Decodes without keeping anything, and returns the number of pictures.
int run(tinydec::Decoder& decoder, std::span<const std::uint8_t> stream) {
  int pictures = 0;
  for (std::size_t size = 1; size > 0; stream = stream.subspan(size)) {
    size = std::min<std::size_t>(stream.size(), 500);
    if (size > 0) decoder.send(stream.first(size));
    if (size == 0) decoder.flush();
    while (decoder.receive()) ++pictures;
  }
  return pictures;
}

std::int64_t peak_while_decoding(const Bytes& stream, bool conceal) {
  const std::int64_t before = peak_bytes = bytes_in_use.load();
  tinydec::Decoder decoder({.threads = 1, .conceal = conceal});
  run(decoder, stream);
  return peak_bytes - before;
}

Bytes followed_by_zeros(Bytes stream, std::size_t count) {
  stream.resize(stream.size() + count);
  return stream;
}

TEST(Memory, DoesNotGrowWithTheStream) {
  for (const std::string& part : {kBusyPeriod, std::string("picture slice ")}) {
    const auto peak = [&](int repeats) {
      std::string text = kBusyPeriod;
      for (int i = 0; i < repeats; ++i) text += part;
      return peak_while_decoding(assemble(text), false);
    };
    EXPECT_LT(peak(600), peak(100) + 2000) << part;
  }
}

TEST(Memory, IsNotSpentOnAUnitThatIsTooLongOrOnJunk) {
  const Bytes good = assemble(kBusyPeriod);
  Bytes bad = good;
  bad.insert(bad.end(), {0xd4, 0xb3, 0xff, 0xff, 0xff, 0x7f});  // A slice of 256 MB.
  EXPECT_LT(peak_while_decoding(followed_by_zeros(bad, 1 << 18), true), peak_while_decoding(good, true) + 4000);
}

TEST(Memory, IsNotSpentOnAPictureThatIsTooLarge) {
  const AssemblerSettings anything{.checked = false, .max_pixels = INT64_MAX};
  for (const auto* text : {"sequence width=16384 height=16384 picture",
                           "sequence scaled_references_enabled_flag=1 picture size_override_flag=1 "
                           "picture_width=16384 picture_height=16384"}) {
    EXPECT_LT(peak_while_decoding(assemble(text, anything), true), 100'000) << text;
  }
}

TEST(Memory, RunningOutAtAnyAllocationIsAnError) {
  const Bytes stream = assemble(kBusyPeriod);
  for (const tinydec::Settings& settings : {tinydec::Settings{.threads = 1}, {.threads = 2, .conceal = true}}) {
    for (const std::int64_t failures : {1, 1'000'000}) {
      bool failed = true;
      for (int good = 0; failed; ++good) {
        SCOPED_TRACE(testing::Message() << failures << " failures after " << good << " allocations");
        tinydec::Decoder decoder(settings);
        first_failure = allocations + good;
        end_of_failures = first_failure + failures;
        const int pictures = run(decoder, stream);
        end_of_failures = 0;
        failed = allocations > first_failure;
        const auto error = decoder.take_error();
        ASSERT_EQ(error.has_value(), failed);
        EXPECT_TRUE(failed ? error->message == "out of memory" && decoder.stopped() : pictures == 3 && good > 20);
      }
    }
  }
}

}  // namespace
}  // namespace tiny
