// Times each kernel on every target of this CPU, beside its scalar twin. All data stays in the cache.
#include <benchmark/benchmark.h>

#include <random>
#include <string>

#include "libdec/dsp/intra_geometry.hpp"
#include "libdec/dsp/kernels.hpp"
#include "libdec/dsp/phase_tables.hpp"
#include "libdec/picture/frame.hpp"

namespace tiny {
namespace {

/// Gentle noise, so that the deblocking filter finds work.
struct Data {
  explicit Data(int depth) : reference({192, 192}, {depth}), picture({192, 192}, {depth}) {
    std::mt19937 random(1);
    for (Frame* frame : {&reference, &picture}) {
      for (int y = 0; y < frame->size().h; ++y) {
        for (int x = 0; x < frame->size().w; ++x) frame->plane(0).set(x, y, 120 + random() % 8);
      }
    }
    for (FinePrediction& prediction : fine) {
      std::generate_n(prediction.row(0), 64 * 64, [&] { return 7000 + random() % 2000; });
    }
    std::ranges::generate(coefficients, [&] { return random() % 64; });
  }

  std::array<FinePrediction, 2> fine{};
  std::array<std::int16_t, 32 * 32> coefficients{};
  Frame reference;
  Frame picture;
  ConstPlaneView from = reference.plane(0).at(21, 8);
  PlaneView to = picture.plane(0).at(64, 8);
};

/// Registers `call(kernels, data)` once for each target and depth, as name/WxH/target/depth.
template <class Call>
void add(const std::string& name, Size size, Call call) {
  for (const std::string& target : kernel_targets()) {
    for (const int depth : {8, 10}) {
      const std::string label = name + "/" + std::to_string(size.w) + "x" + std::to_string(size.h) + "/" + target +
                                "/" + std::to_string(depth);
      benchmark::RegisterBenchmark(label.c_str(), [=](benchmark::State& state) {
        const Kernels kernels = kernels_for(target);
        Data data(depth);
        for ([[maybe_unused]] auto iteration : state) call(kernels, data);
        state.SetItemsProcessed(state.iterations() * size.w * size.h);
      });
    }
  }
}

void add_interpolation(Size size) {
  static constexpr Filter kQuarter8(fixed_filter(8, false), 8);
  static constexpr Filter kQuarter6(fixed_filter(6, false), 6);
  static constexpr Filter kHalf6(fixed_filter(6, true), 6);
  const std::pair<std::string, Interpolation> cases[] = {
      {"whole", {}},
      {"8_across", {{}, &kQuarter8, &kNoPass}},
      {"8_down", {{}, &kNoPass, &kQuarter8}},
      {"6_both", {{}, &kQuarter6, &kQuarter6}},
      {"6_both_coarse", {{}, &kHalf6, &kHalf6}},
      {"8_both_coarse", {{}, &kLumaPhases[3], &kLumaPhases[5]}},
      {"4_both_coarse", {{}, &kCubicPhases[12], &kCubicPhases[20]}},
  };
  for (const auto& [name, filters] : cases) {
    const auto from = [with = filters](Data& d) { return Interpolation{d.from, with.horizontal, with.vertical}; };
    add("interpolate/" + name, size, [=](auto& k, Data& d) { k.interpolate(from(d), size, d.fine[0]); });
    add("interpolate_round/" + name, size, [=](auto& k, Data& d) { k.interpolate_round(from(d), size, d.to); });
    add("interpolate_average/" + name, size,
        [=](auto& k, Data& d) { k.interpolate_average(from(d), size, d.fine[0], d.to); });
  }
  add("predict_chroma/two_planes_of_two_lists", {size.w / 2, size.h / 2}, [=](auto& k, Data& d) {
    const ChromaInterpolation list{{d.from, d.from.at(64, 0)}, 12, 20};
    k.predict_chroma(std::array{list, list}, {size.w / 2, size.h / 2}, {d.to, d.to.at(64, 0)});
  });
  add("interpolate_scaled", size, [=](auto& k, Data& d) {
    k.interpolate_scaled({d.from, 100, 1536, 100, 1536, kLumaPhases}, size, d.fine[0]);
  });
  add("average", size, [=](auto& k, Data& d) { k.average(d.fine[0].row(0), d.fine[1].row(0), size, d.to); });
  add("average_samples", size, [=](auto& k, Data& d) { k.average_samples(d.from, d.from.at(37, 20), size, d.to); });
  add("weigh", size, [=](auto& k, Data& d) { k.weigh(d.fine[0], d.fine[1], {192, 320, 1 << 14}, size, d.to); });
}

void add_flow() {
  const auto block = [](Data& d, Size size, int window) {
    return FlowBlock{{d.fine[0].row(0), d.fine[1].row(0)}, {d.from, d.from.at(37, 20)}, size, window};
  };
  add("flow_difference", {16, 16}, [=](auto& k, Data& d) {
    k.flow_difference(d.fine[0].row(0), d.fine[1].row(0), {16, 16});
  });
  add("sample_differences", {64, 64}, [=](auto& k, Data& d) {
    SubBlockDifferences sums;
    k.sample_differences(d.from, d.to, {64, 64}, sums);
  });
  add("mirrored_differences", {16, 16}, [=](auto& k, Data& d) {
    MirroredDifferences sums;
    k.mirrored_differences(d.from, d.to, {16, 16}, sums);
  });
  for (const int window : {4, 6}) {
    for (const Size size : {Size{8, 16}, Size{16, 16}, Size{32, 16}}) {
      add("optical_flow/window_" + std::to_string(window), size,
          [=](auto& k, Data& d) { k.optical_flow(block(d, size, window), d.to); });
    }
  }
}

void add_intra_and_transform(int log2) {
  const Size size{1 << log2, 1 << log2};
  add("intra_planar", size, [=](auto& k, Data& d) { k.intra_planar(d.from.at(80, 0), log2, d.to); });
  for (const int mode : {5, kHorizontal, 14, 22, 30}) {
    add("intra_directional/mode_" + std::to_string(mode), size,
        [=](auto& k, Data& d) { k.intra_directional(d.from.at(80, 0), log2, mode, d.to); });
  }
  if (log2 < 5) add("add_luma_detail", size, [=](auto& k, Data& d) { k.add_cfl(d.from, 1, log2, 5, d.to); });
  for (int extent = 1; extent <= size.w; extent = std::max(4, 2 * extent)) {
    add("add_inverse_transform/extent_" + std::to_string(extent), size, [=](auto& k, Data& d) {
      k.add_inverse_transform({d.coefficients.data(), log2, {extent, extent}}, d.to);
    });
  }
}

void add_loop_filters() {
  const EdgeLimits limits{{3, 3, 4, 4}, {40, 40, 40, 40}};
  for (const int horizontal : {0, 1}) {
    // Eight edges in a row, since filtering one over and over would time the wait for its own stores.
    const auto edge = [=](Data& d, int i) { return horizontal != 0 ? d.to.at(0, 8 * i) : d.to.at(8 * i, 0); };
    const std::string edges = horizontal != 0 ? "/8_horizontal_edges" : "/8_vertical_edges";
    add("deblock_luma" + edges, {64, 16}, [=](auto& k, Data& d) {
      for (int i = 0; i < 8; ++i) k.deblock_luma[horizontal](edge(d, i), limits);
    });
    add("deblock_chroma" + edges, {64, 16}, [=](auto& k, Data& d) {
      for (int i = 0; i < 8; ++i) k.deblock_chroma[horizontal](edge(d, i), edge(d, i).at(8, 72), limits);
    });
  }
  const WienerFilter filter{2, {20, 18, -5, -4, -6, -7, 2, 1}};
  for (const Size size : {Size{32, 32}, Size{64, 64}}) {
    add("wiener", size, [=](auto& k, Data& d) { k.wiener(d.reference.plane(0).at(64, 8), filter, size, d.to); });
  }
}

}  // namespace
}  // namespace tiny

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  for (const int side : {8, 16, 32, 64}) tiny::add_interpolation({side, side});
  tiny::add_flow();
  for (int log2 = 2; log2 <= 5; ++log2) tiny::add_intra_and_transform(log2);
  tiny::add_loop_filters();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
