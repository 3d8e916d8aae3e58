#include "apps/report/report.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "apps/common/failure.hpp"
#include "apps/common/log.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/report/page.hpp"
#include "apps/report/picture_chunks.hpp"
#include "apps/report/syntax_columns.hpp"
#include "syntax/unit_syntax.hpp"

namespace tiny::report {
namespace {

/// The number of pictures that have as many samples as 17 CIF pictures, limited to 3 to 100.
std::int64_t default_count(Size size) { return std::clamp(17 * 352 * 288 / (size.w * size.h), 3, 100); }

/// Writes each picture's chunks as soon as it is complete, and at the end the index: `Index` in page/types.js.
class Report : public Sink {
 public:
  Report(OutputFile& output, PictureRange& range) : output_(output), range_(range) {
    index_.open('{').key("entries").open('[');
  }

  void first_sequence(const SequenceHeader& header) override {
    if (range_.count == PictureRange::kAll) range_.count = default_count(header.size);
    fps_ = {header.fps_numerator, header.fps_denominator};
  }

  void begin_unit(const TracedUnit& unit) override {
    const auto type = static_cast<NalUnitType>(unit.unit.type);
    const bool in_same_picture = unit.picture == entry_.number && entry_.header && !entry_.decoded;
    const bool starts_anew = type == NalUnitType::Sequence || (type == NalUnitType::Picture && !in_same_picture);
    const bool has_content = entry_.number >= 0 || entry_.damaged;
    if (has_content && (starts_anew || (type == NalUnitType::Slice && entry_.decoded))) end_entry();
    entry_.damaged = entry_.damaged || (type == NalUnitType::Slice && unit.picture < 0);
    if (entry_.number < 0) entry_.number = unit.picture;
    if (type == NalUnitType::Picture && unit.header != nullptr) entry_.header = *unit.header;
    entry_.units.push_back({unit.unit.offset, unit.bytes.size()});
    bytes_.write(unit.bytes);
  }

  /// Damaged bytes are shown like a unit with one element.
  void damage(std::uint64_t offset, std::span<const std::uint8_t> bytes) override {
    if (offset == 0 && !starts_with_sync_word(bytes)) return;  // This may be no stream at all.
    if (entry_.decoded) end_entry();
    entry_.damaged = true;
    entry_.units.push_back({offset, bytes.size()});
    bytes_.write(bytes);
    const Structure unit{"unit", {}};
    syntax_.enter(unit);
    const std::int64_t size = std::ssize(bytes);
    const Ticks position = static_cast<Ticks>(offset) * kTicksPerByte;
    syntax_.element({{"damaged_bytes", {}, {}}, size, position, size * kTicksPerByte, false, unit});
    syntax_.leave();
  }

  void enter(const Structure& structure) override { syntax_.enter(structure); }
  void element(const TracedElement& element) override { syntax_.element(element); }
  void leave() noexcept override { syntax_.leave(); }

  void fault(const tinydec::Error& error) override {
    if (faults_.size() < kFaultsShown) faults_.push_back(error);
    ++fault_count_;
  }

  void picture(const std::shared_ptr<const PictureRecord>& record) override {
    entry_.decoded = true;
    write_picture_chunks(started_output(), std::to_string(entry_count_), *record);
  }

  void finish() override {
    if (!entry_.units.empty()) end_entry();
  }

  /// Whether the input was a Tiny stream at all.
  [[nodiscard]] bool is_stream() const {
    return entry_count_ > 0 || fps_[0] != 0 || (!faults_.empty() && faults_.back().offset > 0);
  }

  /// `goes_on`: the stream has more after the range.
  void complete(const std::string& name, const tinydec::Settings& decoder, bool goes_on) {
    index_.close(']').field("name", AnyText{name}).list("fps", fps_);
    index_.field("first", range_.first).field("count", range_.count).field("goesOn", goes_on);
    index_.field("conceal", decoder.conceal).field("faultCount", fault_count_).key("faults").open('[');
    for (const tinydec::Error& error : faults_) {
      index_.open('{').field("text", AnyText{error.text()}).field("offset", error.offset);
      index_.field("picture", error.picture).field("element", AnyText{error.element}).close('}');
    }
    syntax_.write_terms(index_.close(']'));
    Chunk chunk;
    index_.close('}').move_to(chunk);
    chunk.move_to(started_output(), "index");
    output_.write(page_end());
    output_.close();
  }

 private:
  static constexpr std::size_t kFaultsShown = 200;

  /// A picture's units, with the sequence header before them. In a damaged stream, any part may be missing.
  struct Entry {
    std::int64_t number = -1;
    std::optional<PictureHeader> header;
    std::vector<std::array<std::uint64_t, 2>> units;  ///< Offset and size.
    bool decoded = false;
    bool damaged = false;
  };

  OutputFile& started_output() {
    if (!std::exchange(started_, true)) output_.write(page_start());
    return output_;
  }

  void end_entry() {
    const std::string prefix = std::to_string(entry_count_++);
    syntax_.move_to(started_output(), prefix);
    bytes_.move_to(output_, prefix + "-bytes");
    index_.open('{').field("id", prefix).field("number", entry_.number).field("decoded", entry_.decoded);
    if (entry_.header) write_header(*entry_.header);
    index_.key("units").open('[');
    for (const auto& [offset, size] : entry_.units)
      index_.open('{').field("offset", offset).field("size", size).close('}');
    index_.close(']').close('}');
    entry_ = {};
  }

  void write_header(const PictureHeader& header) {
    index_.key("header").open('{').field("type", word(header.type)).field("key", header.key).field("qp", header.qp);
    index_.field("width", header.size.w).field("height", header.size.h).key("references").open('[');
    for (int list = 0; list < header.list_count(); ++list) {
      index_.open('[');
      for (int i = 0; i < header.lists[list].count; ++i) index_.value(entry_.number - header.reference(list, i).delta);
      index_.close(']');
    }
    index_.close(']').close('}');
  }

  OutputFile& output_;
  PictureRange& range_;
  bool started_ = false;
  Entry entry_;
  int entry_count_ = 0;
  SyntaxColumns syntax_;
  Chunk bytes_;
  JsonWriter index_;
  std::array<std::uint32_t, 2> fps_{};
  std::vector<tinydec::Error> faults_;
  std::int64_t fault_count_ = 0;
};

}  // namespace

std::int64_t write_report(StreamInput& stream, OutputFile& file, PictureRange range, const tinydec::Settings& decoder) {
  // The page may be handed on, so it does not tell in which folder the stream lies.
  const std::string name = std::filesystem::path(stream.file().name()).filename();
  WalkSettings settings{Depth::Blocks, true, true, range, decoder, &file};
  Report report(file, settings.range);
  WalkResult result;
  bool goes_on = false;
  try {
    result = walk(stream, settings, report);
    const std::int64_t end = settings.range.end();
    goes_on =
        result.pictures > end || (result.pictures == end && (result.bytes_left > 0 || !stream.next_piece().empty()));
  } catch (const Failure& failure) {
    if (failure.status() == ExitStatus::BadInput && report.is_stream()) report.complete(name, decoder, false);
    throw;
  }
  if (report.is_stream()) report.complete(name, decoder, goes_on);

  if (goes_on && range.count == PictureRange::kAll) {
    log::notice("the report covers pictures {} to {}; --skip and --frames choose others", range.first,
                settings.range.end() - 1);
  }
  return result.faults;
}

}  // namespace tiny::report
