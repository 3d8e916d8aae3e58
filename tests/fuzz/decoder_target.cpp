// The decoder with the CRC off. Every stream is decoded with concealment, which reaches the most code, and then in one
// other way, chosen by its length, that must agree.
#include <algorithm>
#include <array>

#include "apps/inspect/views.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/tinyasm/assembler.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny::fuzz {
namespace {

using tinydec::Settings;

void without_concealment(Input stream, Settings settings, const Decoded& concealed) {
  settings.conceal = false;
  const Decoded strict = decoded(stream, settings);
  promise(std::ranges::mismatch(strict.pictures, concealed.pictures).in1 == strict.pictures.end(),
          "concealment does not change the pictures before the first fault");
  promise(strict.errors.empty() ? strict == concealed
                                : !concealed.errors.empty() && strict.errors[0] == concealed.errors[0],
          "concealment finds the same first fault");
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): all the ways share one signature.
void after_a_seek(Input stream, Settings settings, const Decoded& concealed) {
  const std::size_t first = concealed.pictures.size() * 2 / 3;
  const Decoded rest = decoded(stream, settings, 11, static_cast<std::int64_t>(first));
  promise(!concealed.errors.empty() || std::ranges::equal(rest.pictures, std::span(concealed.pictures).subspan(first)),
          "a seek finds the pictures that decoding does");
}

void with_scalar_kernels(Input stream, Settings settings, const Decoded& concealed) {
  settings.cpu = "scalar";
  promise(decoded(stream, settings) == concealed, "the scalar kernels agree");
}

void with_threads_and_in_pieces(Input stream, Settings settings, const Decoded& concealed) {
  settings.threads = 2;
  promise(decoded(stream, settings, 7) == concealed, "threads and the size of the pieces change nothing");
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): all the ways share one signature.
void through_text(Input stream, Settings settings, const Decoded& concealed) {
  const std::string text = disassembled(stream, settings);
  if (concealed.errors.empty())
    promise(assemble(text) == stream_of(units_of(stream)), "a stream survives text and back");
}

void through_a_view(Input stream, Settings settings, const Decoded& concealed) {
  OutputFile nowhere("/dev/null", Content::Text);
  const bool json = stream.size() % 2 == 0;
  const auto show = [&](const std::unique_ptr<Sink>& view, Depth depth, bool records) {
    const WalkResult result = walk(stream, {depth, records, records, {}, settings}, *view);
    promise(result.pictures == std::ssize(concealed.pictures), "a view counts the pictures that decoding does");
    promise(depth == Depth::Headers || (result.faults == 0) == concealed.errors.empty(),
            "a view finds fault with the streams that decoding does");
  };
  show(info_view(nowhere, json), Depth::Headers, false);
  show(json ? blocks_view(nowhere) : stats_view(nowhere, false), Depth::Blocks, true);
}

}  // namespace

void decoder(Input stream) {
  const Settings settings{
      .threads = 1, .conceal = true, .ignore_crc = true, .max_pixels = kMostPixels, .any_format = true};
  const Decoded concealed = decoded(stream, settings);
  promise(concealed.pictures.size() <= 64 + stream.size() / 4, "concealment invents a bounded number of pictures");
  constexpr std::array kOtherWays{without_concealment, with_scalar_kernels, with_threads_and_in_pieces,
                                  through_text,        through_a_view,      after_a_seek};
  kOtherWays[stream.size() % kOtherWays.size()](stream, settings, concealed);
}

}  // namespace tiny::fuzz
