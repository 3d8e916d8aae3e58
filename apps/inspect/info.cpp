// --info: the format of a stream, and a list of its units.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <optional>

#include "apps/inspect/json_writer.hpp"
#include "apps/inspect/views.hpp"
#include "libdec/inter/switched_filters.hpp"
#include "syntax/dpb_state.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny {
namespace {

bool starts_picture(const TracedUnit& traced) {
  return traced.unit.type == static_cast<int>(NalUnitType::Picture) && traced.header != nullptr;
}

std::string frame_rate(const SequenceHeader& s) { return fmt::format("{}/{}", s.fps_numerator, s.fps_denominator); }

std::string describe(const PictureHeader& header, std::int64_t number) {
  std::string text = fmt::format("{}{}, {}, {}", word(header.type), header.key ? " (key)" : "", size_text(header.size),
                                 header.lossless ? "lossless" : fmt::format("QP {}", header.qp));
  for (int list = 0; list < header.list_count(); ++list) {
    text += fmt::format(", list {}:", list);
    for (int i = 0; i < header.lists[list].count; ++i)
      text += fmt::format(" {}", number - header.reference(list, i).delta);
  }
  return text;
}

/// Calls `field(name, value)` for each element that says how to show the pictures, beyond size and rate.
void for_each_tag(const SequenceHeader& s, auto field) {
  field("bit_depth", s.samples.depth);
  field("chroma_format", word(s.samples.chroma));
  field("full_range_flag", int{s.full_range});
  field("chroma_siting", word(s.chroma_siting));
  field("aspect_width", s.aspect_width);
  field("aspect_height", s.aspect_height);
  field("colour_primaries", s.colour_primaries);
  field("transfer_characteristics", s.transfer_characteristics);
  field("matrix_coefficients", s.matrix_coefficients);
}

void write_format(JsonWriter& json, const SequenceHeader& s) {
  json.field("format_version", s.format_version).field("width", s.size.w).field("height", s.size.h);
  json.field("fps", frame_rate(s));
  for_each_tag(s, [&](std::string_view name, auto value) { json.field(name, value); });
}

/// Writes the filters and intra flags that are in force once reuse flags and overrides are resolved.
void write_in_force(JsonWriter& json, const TracedUnit& traced) {
  for (int pass = 0; pass < 2 && traced.filters != nullptr && traced.header->type != PictureType::I; ++pass) {
    json.key(pass == 0 ? "filter_in_force_h" : "filter_in_force_v").open('[');
    for (const FilterPair& pair : traced.filters->positions) json.value(pair.idx[pass]);
    json.close(']');
  }
  if (traced.slice == nullptr) return;
  json.field("constrained_intra_in_force", int{traced.slice->intra.constrained});
  json.field("selective_dc_in_force", int{traced.slice->intra.selective_dc});
}

std::string format_text(const SequenceHeader& s) {
  std::string text = fmt::format("Tiny format version {}, {}, {} pictures a second", s.format_version,
                                 size_text(s.size), frame_rate(s));
  for_each_tag(s, [&](std::string_view name, auto value) {
    const bool starts_line = name == "bit_depth" || name == "aspect_width";
    text += fmt::format("{}{}={}", starts_line ? "\n" : " ", name, value);
  });
  return text + "\n\n";
}

class InfoText : public Sink {
 public:
  explicit InfoText(OutputFile& output) : output_(output) {}

  void first_sequence(const SequenceHeader& s) override { show_format(s); }

  void begin_unit(const TracedUnit& traced) override {
    if (traced.sequence != nullptr) show_format(*traced.sequence);
    if (std::exchange(heading_due_, false))
      output_.write(fmt::format("{:>10} {:>8}  {:9} {:>7}\n", "offset", "size", "unit", "picture"));
    const std::string_view type = unit_word(traced.unit.type);
    const std::string name = type.empty() ? fmt::format("unknown type {}", traced.unit.type) : std::string(type);
    std::string line =
        fmt::format("{:10} {:8}  {}", traced.unit.offset, traced.bytes.size(), hash_in(traced.unit) ? "hash" : name);
    if (traced.picture >= 0) line = fmt::format("{:30} {:7}", line, traced.picture);
    if (starts_picture(traced)) line += "  " + describe(*traced.header, traced.picture);
    output_.write(line + '\n');
    pictures_ += starts_picture(traced);
    seconds_ += starts_picture(traced) ? seconds_per_picture_ : 0;
    bytes_ += std::ssize(traced.bytes);
  }

  void finish() override {
    if (pictures_ == 0) return;
    output_.write(fmt::format("\n{} picture{}, {} bytes, {:.2f} s, {:.1f} kbit/s\n", pictures_,
                              pictures_ == 1 ? "" : "s", bytes_, seconds_, 0.008 * bytes_ / seconds_));
  }

 private:
  /// Prints the format if it has changed.
  void show_format(const SequenceHeader& s) {
    if (format_ == format_text(s)) return;
    format_ = format_text(s);
    output_.write((bytes_ > 0 ? "\n" : "") + format_);
    heading_due_ = true;
    seconds_per_picture_ = static_cast<double>(s.fps_denominator) / s.fps_numerator;
  }

  OutputFile& output_;
  std::string format_;
  bool heading_due_ = true;
  double seconds_per_picture_ = 0;
  double seconds_ = 0;
  std::int64_t pictures_ = 0;
  std::int64_t bytes_ = 0;
};

/// Units are written as they come, so fields that are known only later come after the list of units.
class InfoJson : public Sink {
 public:
  explicit InfoJson(OutputFile& output) : output_(output) {}

  void first_sequence(const SequenceHeader& header) override {
    unwritten_ = header;
    first_format_ = format_text(header);
  }

  void begin_unit(const TracedUnit& traced) override {
    start();
    const std::string_view type = unit_word(traced.unit.type);
    json_.open('{').field("type", type.empty() ? "unknown" : type);
    if (type.empty()) json_.field("unit_type", traced.unit.type);
    if (const auto hash = hash_in(traced.unit)) json_.field("md5", fmt::format("{:02x}", fmt::join(*hash, "")));
    if (traced.picture >= 0) json_.field("picture", traced.picture);
    if (traced.sequence != nullptr && format_text(*traced.sequence) != first_format_)
      write_format(json_, *traced.sequence);
    write_in_force(json_, traced);
    json_.field("offset", traced.unit.offset).field("size", traced.bytes.size()).close('}').move_to(output_);
    pictures_ += starts_picture(traced);
  }

  void finish() override {
    if (!started_ && !unwritten_) return;
    start();
    json_.close(']');
    write_first_format();
    json_.field("pictures", pictures_).close('}').end_line().move_to(output_);
  }

 private:
  void start() {
    if (std::exchange(started_, true)) return;
    json_.open('{');
    write_first_format();
    json_.key("units").open('[');
  }

  void write_first_format() {
    if (unwritten_) write_format(json_, *unwritten_);
    unwritten_.reset();
  }

  OutputFile& output_;
  JsonWriter json_;
  std::optional<SequenceHeader> unwritten_;
  std::string first_format_;
  bool started_ = false;
  std::int64_t pictures_ = 0;
};

}  // namespace

std::unique_ptr<Sink> info_view(OutputFile& output, bool json) {
  if (json) return std::make_unique<InfoJson>(output);
  return std::make_unique<InfoText>(output);
}

}  // namespace tiny
