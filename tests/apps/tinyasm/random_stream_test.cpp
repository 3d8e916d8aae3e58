#include "apps/tinyasm/random_stream.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "apps/common/meanings.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/tinyasm/assembler.hpp"
#include "tests/streams_in_memory.hpp"

namespace tiny {
namespace {

TEST(RandomStreams, ASeedAlwaysGivesTheSameStream) {
  EXPECT_EQ(random_stream(7), random_stream(7));
  EXPECT_NE(random_stream(7), random_stream(8));
}

TEST(RandomStreams, AreLegalAndDecodeAlikeOnEveryTargetAndWithThreads) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Bytes stream = random_stream(seed, 1 + seed % 2);
    const auto expected = decoded(stream, {.threads = 1, .cpu = "scalar", .any_format = true});
    ASSERT_FALSE(expected.pictures.empty());
    ASSERT_EQ(expected.errors, std::vector<std::string>());
    EXPECT_TRUE(decoded(stream, {.threads = 3, .any_format = true}) == expected);
    for (const std::string& cpu : tinydec::cpu_targets()) {
      EXPECT_TRUE(cpu == "scalar" || decoded(stream, {.threads = 1, .cpu = cpu, .any_format = true}) == expected)
          << cpu;
    }
  }
}

TEST(RandomStreams, SurviveTextAndBack) {
  for (int seed = 1000; seed < 1040; ++seed) {
    const Bytes stream = random_stream(seed, 1 + seed % 2);
    ASSERT_TRUE(assemble(disassembled(stream)) == stream) << seed;
  }
}

// The specification notes that no index ever needs the default under `subset`.
TEST(RandomStreams, UnderSubsetTheDefaultFilterHasNoEffect) {
  int tried = 0;
  for (int seed = 0; tried < 10; ++seed) {
    const Bytes stream = random_stream(seed, 2);
    std::string text = disassembled(stream);
    if (text.find("scaled_filter_rule=subset") == text.npos || text.find("ref_scaled_flag[0]=1") == text.npos) continue;
    for (std::size_t at = 0; (at = text.find("scaled_filter_rule=subset", at + 1)) != text.npos;)
      text[text.find('=', text.find("default_filter_idx", at)) + 1] ^= 1;
    ASSERT_FALSE(assemble(text) == stream);
    ASSERT_TRUE(decoded(assemble(text), kConceal) == decoded(stream, kConceal)) << seed;
    ++tried;
  }
}

/// Notes the values of each element, and checks that the elements follow one another without a gap.
struct Census : Sink {
  struct Seen {
    std::set<std::int64_t> values;
    std::size_t words = 0;
    bool least = false;
    bool most = false;
  };

  void enter(const Structure& structure) override { structures.insert(structure.name.text); }
  void element(const TracedElement& e) override {
    gaps += e.position != position || e.cost < 0;
    position = e.position + e.cost;
    Seen& seen = elements[e.name.text];
    if (!e.words.empty()) seen.values.insert(e.value);
    seen.words = std::max(seen.words, e.words.size());
    seen.least |= e.value == e.range.min;
    seen.most |= e.value == e.range.max;
  }

  std::set<std::string_view> structures;
  std::map<std::string_view, Seen> elements;
  Ticks position = 0;
  int gaps = 0;
};

TEST(RandomStreams, UseTheWholeSyntaxAndTheirElementsCoverEveryBit) {
  Census census;
  for (int seed = 0; seed < 600; ++seed) {
    const Bytes stream = random_stream(seed, 1 + seed % 2);
    census.position = 0;
    walk(stream, {}, census);
    ASSERT_EQ(census.gaps, 0) << seed;
    ASSERT_EQ(census.position, std::ssize(stream) * kTicksPerByte) << seed;
  }
  for (const NameMeaning& entry : meanings()) {
    EXPECT_TRUE(census.structures.contains(entry.name) || census.elements.contains(entry.name) ||
                entry.name == "slice_data" || entry.name == "damaged_bytes" || entry.name == "lost_data")
        << entry.name;
  }
  // The streams are small, and these are bound by that or by other rules.
  const std::set<std::string_view> narrowed{"format_version", "width",          "height",
                                            "picture_width",  "picture_height", "display_order",
                                            "ref_delta",      "unit_type",      "row_length"};
  for (const auto& [name, seen] : census.elements) {
    if (narrowed.contains(name)) continue;
    EXPECT_TRUE(seen.least && seen.most) << name;
    EXPECT_EQ(seen.values.size(), seen.words) << name;
  }
}

}  // namespace
}  // namespace tiny
