// tinytrain: trains the format's three tables on real video. It encodes each clip with the tables that it was built
// with, and learns from the streams; so a second round, after a rebuild, refines the first.
#include <string>
#include <vector>

#include "apps/common/command_line/command_line.hpp"
#include "apps/common/command_line/program.hpp"
#include "apps/common/files/input_file.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/video/video_reader.hpp"
#include "apps/inspect/walker.hpp"
#include "apps/tinytrain/context_trainer.hpp"
#include "apps/tinytrain/filter_trainer.hpp"
#include "apps/tinytrain/mode_trainer.hpp"
#include "libenc/encoder.hpp"

namespace tiny {
namespace {

struct Run {
  GopKind gop;
  int qp;
  int pictures;
};
constexpr std::array<Run, 8> kRuns{{{GopKind::RandomAccess, 20, 17},
                                    {GopKind::RandomAccess, 28, 33},
                                    {GopKind::RandomAccess, 38, 33},
                                    {GopKind::LowDelay, 22, 7},
                                    {GopKind::LowDelay, 36, 13},
                                    {GopKind::Intra, 22, 1},
                                    {GopKind::Intra, 32, 2},
                                    {GopKind::Intra, 44, 2}}};

struct Trainer : Sink {
  void begin_unit(const TracedUnit& unit) override {
    if (unit.header != nullptr) contexts.begin_slice(unit.header->type, unit.header->qp);
  }
  void element(const TracedElement& element) override { contexts.add(element.bins); }
  void picture(const std::shared_ptr<const PictureRecord>& record) override {
    if (format_version > 1) return;
    modes.add(*record);
    filters.add(*record, sources.at(record->number));
  }

  void learn_from(const std::string& clip, const Run& run) {
    InputFile file(clip);
    VideoReader video(file, {.name = clip});
    std::vector<std::uint8_t> stream;
    EncoderSettings settings;
    settings.format_version = format_version;
    settings.qp = run.qp;
    settings.gop = run.gop;
    const auto keep = [&](auto more) { stream.insert(stream.end(), more.begin(), more.end()); };
    const auto keep_source = [&](const Frame& source, const Frame& /*reconstruction*/) {
      copy_area(source, sources.emplace_back(source.size()), {0, 0, source.size().w, source.size().h});
    };
    sources.clear();
    Encoder encoder(video.format(), settings, {keep, keep_source});
    for (int i = 0; i < run.pictures; ++i) {
      if (std::optional<Frame> frame = video.read()) encoder.push(std::move(*frame));
    }
    encoder.finish();
    walk(stream, {.depth = Depth::Bins, .records = true}, *this);
  }

  int format_version = 1;
  std::vector<Frame> sources;
  ContextTrainer contexts;
  ModeTrainer modes;
  FilterTrainer filters;
};

void save(const std::string& path, const std::string& text) {
  OutputFile file(path, Content::Text);
  file.write(text);
  file.close();
}

void train(int argc, const char* const* argv) {
  std::vector<std::string> clips;
  std::string tree;
  Trainer trainer;
  CommandLine line("tinytrain", "Trains the format's tables. New tables make a new format.",
                   "  tinytrain --clip a.y4m --clip b.y4m --tree .");
  const auto add_clip = [&](const std::string& clip) { clips.push_back(clip); };
  line.option("--clip", "FILE", add_clip, "A Y4M file to learn from; repeatable");
  line.text("--tree", "FOLDER", tree, "The source tree whose tables are replaced");
  line.choice<int>("--format-version", trainer.format_version, {{"1", 1}, {"2", 2}},
                   "Whose tables: version 2 has only its own contexts (default 1)");
  if (!line.parse(argc, argv)) return;
  if (clips.empty() || tree.empty()) line.refuse("name at least one --clip, and the --tree");

  for (const std::string& clip : clips) {
    for (const Run& run : kRuns) trainer.learn_from(clip, run);
  }
  if (trainer.format_version == 2) return save(tree + "/syntax/trained_contexts_2.inc", trainer.contexts.table(2));
  save(tree + "/syntax/trained_contexts.inc", trainer.contexts.table(1));
  save(tree + "/libdec/intra/trained_mpm_table.inc", trainer.modes.table());
  save(tree + "/libdec/inter/trained_filters.inc", trainer.filters.table());
}

}  // namespace
}  // namespace tiny

int main(int argc, char** argv) {
  return tiny::run_program("tinytrain", [&](tiny::Outcome& /*outcome*/) { tiny::train(argc, argv); });
}
