// --trace: every element with its place, its bits or its cost, its value and its meaning.
#include <fmt/format.h>

#include <cstdlib>
#include <unordered_map>

#include "apps/common/meanings.hpp"
#include "apps/inspect/json_writer.hpp"
#include "apps/inspect/views.hpp"
#include "bitstream/bits.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {
namespace {

struct Colours {
  std::string_view faint, structure, value, fault, plain;
};

Colours colours_for(const OutputFile& output) {
  const auto variable = [](const char* name) { return std::string_view(std::getenv(name) ? std::getenv(name) : ""); };
  if (!output.is_terminal() || !variable("NO_COLOR").empty() || variable("TERM") == "dumb") return {};
  return {"\x1b[2m", "\x1b[1;34m", "\x1b[1;32m", "\x1b[1;31m", "\x1b[0m"};
}

class TraceText : public Sink {
 public:
  explicit TraceText(OutputFile& output) : output_(output), colours_(colours_for(output)) {}

  [[nodiscard]] bool wants_packets() const override { return true; }
  void packet(const ts::Packet& packet) override {
    write_heading();
    write("\n{:{}}{}transport packet, at byte {} of the file{}\n", "", margin(), colours_.structure, packet.offset,
          colours_.plain);
    ++depth_;
    for (const ts::Field& f : packet.fields()) {
      const auto code = f.bits > kCodeWidth ? fmt::format("{} bits", f.bits) : fmt::format("{:0{}b}", f.value, f.bits);
      write_line(f.bit_offset, code, f.name, std::to_string(f.value), f.meaning);
    }
    --depth_;
  }

  void begin_unit(const TracedUnit& unit) override {
    write_heading();
    unit_ = unit;
  }

  void enter(const Structure& structure) override {
    std::string title = label(structure);
    if (depth_ == 0) {
      write("\n");
      const std::string_view type = unit_word(unit_.unit.type);
      title = fmt::format("{} unit", hash_in(unit_.unit) ? "hash" : type.empty() ? "unknown" : type);
      if (unit_.picture >= 0) title += fmt::format(", picture {}", unit_.picture);
    }
    write("{:{}}{}{}{}\n", "", margin(), colours_.structure, title, colours_.plain);
    ++depth_;
  }

  void leave() noexcept override { --depth_; }

  void element(const TracedElement& e) override {
    const std::int64_t bit = e.position / kTicksPerBit;
    const std::string name = label(e.name.text, e.subscript());
    const bool hex = is(e.name, "sync_word") || is(e.name, "unit_crc");
    const std::string value = hex ? fmt::format("{:#x}", e.value) : e.spell(e.value);
    auto [meaning, is_new] = meanings_.try_emplace(e.name.text);
    if (is_new) meaning->second = meaning_of(e.name.text);
    write_line(bit, code_of(e), name, value, meaning->second);
    for (const Bin& bin : e.bins) write_bin(bin);
  }

  void fault(const tinydec::Error& error) override {
    if (unit_.bytes.empty() && error.offset == 0) return;  // This is no stream, and the message will say so.
    write("{}{:9}:0  {:>{}}  {}{}\n", colours_.fault, error.offset, "FAULT", kCodeWidth, error.text(), colours_.plain);
  }

 private:
  static constexpr int kCodeWidth = 16;
  static constexpr int kMeaningColumn = 70;

  [[nodiscard]] int margin() const { return 15 + kCodeWidth + 2 * depth_; }

  void write_heading() {
    if (!std::exchange(has_heading_, true)) write("{:>11}  {:>{}}  element\n", "byte:bit", "bits or cost", kCodeWidth);
  }

  void write_line(std::uint64_t bit, std::string_view code, std::string_view name, std::string_view value,
                  std::string_view meaning) {
    const int gap = std::max(0, kMeaningColumn - margin() - static_cast<int>(name.size() + value.size()));
    write("{:9}:{}  {:>{}}  {:{}}{} = {}{}{}{:{}}  {}{}{}\n", bit / 8, bit % 8, code, kCodeWidth, "", 2 * depth_, name,
          colours_.value, value, colours_.plain, "", gap, colours_.faint, meaning, colours_.plain);
  }

  [[nodiscard]] std::string code_of(const TracedElement& e) const {
    if (e.arithmetic) return fmt::format("{}.{:04}", e.cost / kTicksPerBit, e.cost % kTicksPerBit);
    const std::int64_t count = e.cost / kTicksPerBit;
    if (count == 0 || count > kCodeWidth) return fmt::format("{} bits", count);
    const std::uint64_t start = e.position / kTicksPerBit - 8 * unit_.unit.offset;
    BitReader reader(unit_.bytes.subspan(start / 8));
    reader.bits(0, static_cast<int>(start % 8));
    return fmt::format("{:0{}b}", reader.bits(0, static_cast<int>(count)), count);
  }

  void write_bin(const Bin& bin) {
    const double probability = bin.probability_of_one / double{1 << Probability::kBits};
    const std::string step =
        bin.bypass_bits > 0 ? fmt::format("bypass {:0{}b}", bin.value, bin.bypass_bits)
                            : fmt::format("bin {}  {}  P(1) {:.4f}", bin.value, context_name(bin.context), probability);
    write("{:{}}  {}{}  range {}{}\n", "", margin(), colours_.faint, step, bin.range, colours_.plain);
  }

  template <typename... Args>
  void write(fmt::format_string<Args...> format, Args&&... args) {
    fmt::memory_buffer line;
    fmt::format_to(std::back_inserter(line), format, std::forward<Args>(args)...);
    output_.write(std::string_view(line.data(), line.size()));
  }

  OutputFile& output_;
  Colours colours_;
  TracedUnit unit_;
  bool has_heading_ = false;
  int depth_ = 0;
  std::unordered_map<std::string_view, std::string_view> meanings_;
};

class TraceJson : public Sink {
 public:
  explicit TraceJson(OutputFile& output) : output_(output) {}

  [[nodiscard]] bool wants_packets() const override { return true; }
  void packet(const ts::Packet& packet) override {
    for (const ts::Field& f : packet.fields()) {
      json_.open('{').field("layer", std::string_view("transport")).field("bit_offset", f.bit_offset);
      json_.field("bits", f.bits).field("name", f.name).field("value", f.value).close('}').end_line().move_to(output_);
    }
  }

  void begin_unit(const TracedUnit& unit) override { picture_ = unit.picture; }

  void element(const TracedElement& e) override {
    start_line(picture_, e.position, e.cost, e.name.text);
    if (e.name.index >= 0) json_.field("index", e.name.index);
    if (e.value >= 0 && e.value < std::ssize(e.words)) {
      json_.field("value", e.words[e.value]);
    } else {
      json_.field("value", e.value);
    }
    if (e.within.area.w > 0) json_.field("x", e.within.area.x).field("y", e.within.area.y);
    if (e.quantiser_state >= 0) json_.field("state", e.quantiser_state);
    if (!e.bins.empty()) write_bins(e.bins);
    json_.close('}').end_line().move_to(output_);
  }

  void fault(const tinydec::Error& error) override {
    start_line(error.picture, static_cast<Ticks>(error.offset) * kTicksPerByte, 0, "fault");
    json_.field("value", AnyText{error.message}).field("element", AnyText{error.element});
    json_.close('}').end_line().move_to(output_);
  }

 private:
  void start_line(std::int64_t picture, Ticks position, Ticks cost, std::string_view name) {
    json_.open('{');
    if (picture >= 0) json_.field("picture", picture);
    json_.field("bit_offset", position / kTicksPerBit).field("bits", Bits{cost}).field("name", name);
  }

  void write_bins(std::span<const Bin> bins) {
    json_.key("bins").open('[');
    for (const Bin& bin : bins) {
      json_.open('{').field("value", bin.value);
      if (bin.bypass_bits > 0) {
        json_.field("bypass_bits", bin.bypass_bits);
      } else {
        json_.field("context", context_name(bin.context)).field("probability", bin.probability_of_one);
      }
      json_.field("range", bin.range).close('}');
    }
    json_.close(']');
  }

  OutputFile& output_;
  JsonWriter json_;
  std::int64_t picture_ = -1;
};

}  // namespace

std::unique_ptr<Sink> trace_view(OutputFile& output, bool json) {
  if (json) return std::make_unique<TraceJson>(output);
  return std::make_unique<TraceText>(output);
}

}  // namespace tiny
