// tinyscene: writes synthetic video as Y4M, the same on every machine. The golden streams are made from it.
#include <fmt/format.h>

#include "apps/common/command_line/command_line.hpp"
#include "apps/common/command_line/program.hpp"
#include "apps/common/command_line/progress.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/parse.hpp"
#include "apps/tinyscene/camera.hpp"

namespace tiny::scene {
namespace {

// These keep every coordinate and time well inside the range of `Fixed`.
constexpr int kMaxSide = 8192;
constexpr int kMaxAspect = 256;
constexpr int kMaxPictures = 10000;
constexpr int kMaxSpeed = 32;

struct Options {
  const Scene* scene = nullptr;
  std::string output;
  Camera camera;
  int skip = 0;
  int frames = 150;
};

Size read_size(const std::string& text) {
  const std::optional<Size> size = parse_size(text);
  if (size && size->w <= kMaxSide && size->h <= kMaxSide && size->w <= kMaxAspect * size->h) return *size;
  throw std::invalid_argument(fmt::format("WxH, with sides up to {} and W at most {} times H", kMaxSide, kMaxAspect));
}

std::optional<Options> parse_options(int argc, const char* const* argv) {
  std::string epilogue = "  tinyscene montage --size 640x360 -o montage.y4m\n\nScenes:";
  std::vector<std::pair<std::string, const Scene*>> choices;
  for (const Scene& scene : scenes()) {
    epilogue += fmt::format("\n  {:10}{}", scene.name, scene.summary);
    choices.emplace_back(scene.name, &scene);
  }

  Options options;
  CommandLine line("tinyscene", "Writes a synthetic scene as Y4M, at 25 pictures a second.", epilogue);
  line.choice("scene", options.scene, choices, "What to show");
  line.text("-o,--output", "FILE", options.output, "The Y4M file, or - for standard output");
  const auto set_size = [&](const std::string& text) { options.camera.size = read_size(text); };
  line.option("--size", "WxH", set_size, "Default 352x288");
  line.number("--frames", options.frames, 1, kMaxPictures, "How many pictures (150)");
  line.number("--skip", options.skip, 0, kMaxPictures, "The first picture (0)");
  line.number("--seed", options.camera.seed, 0, UINT32_MAX, "Chooses the textures and the noise (1)");
  line.number("--speed", options.camera.speed, 0, kMaxSpeed, "Makes time pass N times faster; 0 stops it (1)");
  line.number("--noise", options.camera.noise, 0, 255, "The peak of the sensor noise, in luma levels (1)");
  if (!line.parse(argc, argv)) return std::nullopt;
  if (options.scene == nullptr) line.refuse("name a scene");
  if (options.output.empty()) line.refuse("name the output with -o");
  return options;
}

void write_scene(const Options& options) {
  OutputFile file(options.output, Content::Binary);
  const Size size = options.camera.size;
  file.write(fmt::format("YUV4MPEG2 W{} H{} F{}:1 Ip A1:1 C420jpeg\n", size.w, size.h, kPicturesPerSecond));
  Progress progress;
  for (int i = 0; i < options.frames && !file.abandoned(); ++i) {
    file.write("FRAME\n");
    file.write(options.camera.shoot(*options.scene, options.skip + i));
    progress.update(i + 1, (i + 1.0) / options.frames);
  }
  file.close();
}

}  // namespace
}  // namespace tiny::scene

int main(int argc, char** argv) {
  return tiny::run_program("tinyscene", [&](tiny::Outcome& /*outcome*/) {
    if (const auto options = tiny::scene::parse_options(argc, argv)) tiny::scene::write_scene(*options);
  });
}
