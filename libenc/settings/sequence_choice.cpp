#include "libenc/settings/sequence_choice.hpp"

#include <stdexcept>

#include "libdec/stream/public_types.hpp"
#include "syntax/dpb_state.hpp"

namespace tiny {
namespace {

void require(bool holds, const std::string& cause) {
  if (!holds) throw std::invalid_argument(cause);
}

void check_size(Size size) {
  require(std::min(size.w, size.h) >= 1 && std::max(size.w, size.h) <= kMaxPictureSide,
          "a picture of " + size_text(size) + " is out of range: each side must be 1 to " +
              std::to_string(kMaxPictureSide));
}

void check(Size size, const EncoderSettings& settings) {
  check_size(size);
  require(settings.qp >= 0 && settings.qp <= kMaxQp, "the QP must be 0 to 51");
  require(settings.intra_refresh == 0 || settings.is_low_delay(),
          "--intra-refresh needs --gop low-delay or low-delay-b");
  require(settings.bitrates.empty() || settings.bitrates[0].picture == 0,
          "--bitrate-at needs --bitrate, or a rate for picture 0");
  require((settings.maxrate_kbps > 0) == (settings.bufsize_kbit > 0), "--maxrate and --bufsize need each other");
  require(settings.maxrate_kbps == 0 || settings.highest_kbps() <= settings.maxrate_kbps,
          "no rate of --bitrate or --bitrate-at can be more than --maxrate");
  require(!settings.lossless || !settings.controls_rate(), "--lossless cannot hold a bit rate");
  require(!settings.resizes_itself || settings.resizes.empty(), "--resize auto and --resize-at exclude each other");
  require(!settings.lossless || !settings.resizes_itself, "--resize auto loses data, so it cannot go with --lossless");
  require(!settings.lossless || settings.resizes.empty(), "--resize-at loses data, so it cannot go with --lossless");
  require(settings.slice_max_bytes == 0 || settings.slices == Size{1, 1},
          "--slices and --slice-max-bytes exclude each other");
  for (std::int64_t previous = -1; const Resize& resize : settings.resizes) {
    require(resize.picture > previous, "--resize-at needs its pictures in rising order");
    check_size(resize.size);
    require(resize.picture == 0 || can_scale(size, resize.size),
            "--resize-at cannot go from " + size_text(size) + " to " + size_text(resize.size) +
                ": a reference must be 1/8 to 2 times as large as the picture, on each axis");
    previous = resize.picture;
    size = resize.size;
  }
}

/// The first thing that version 1 cannot code, for a message; or empty.
std::string version_2_feature(SampleFormat samples, const EncoderSettings& settings, const Pins& pins) {
  if (samples.depth != 8) return "a depth of 10 bits";
  if (samples.chroma != ChromaFormat::Yuv420) return "the chroma format " + std::string(word(samples.chroma));
  return settings.slice_max_bytes > 0 ? "--slice-max-bytes" : pins.first_of_version_2();
}

void choose_version_2_tools(const EncoderSettings& settings, SequenceHeader& s) {
  s.filters.coeffs_rule = FilterCoeffsRule::Weights;
  s.bdof.refinement = true;
  s.dependent_quantisation = settings.preset != Preset::Fast;  // The trellis doubles the encoding time.
  s.mts_enabled = s.hmvp_enabled = s.merge_offset_enabled = true;
  if (s.samples.chroma == ChromaFormat::Yuv444) s.chroma_qp_offset += 5;
  if (settings.slice_max_bytes == 0) return;
  s.slice_layout = SliceLayout::Runs;
  // One CTU must always fit into a slice, and several usually should.
  const std::size_t least_for_32 = settings.lossless ? 4000 : 400;
  s.log2_ctu_size = settings.slice_max_bytes >= 8000 ? 6 : settings.slice_max_bytes >= least_for_32 ? 5 : 4;
}

}  // namespace

SequenceHeader choose_sequence(const tinydec::VideoFormat& format, const EncoderSettings& settings, const Pins& pins) {
  SequenceHeader s;
  s.size = {format.width, format.height};
  check(s.size, settings);
  s.samples = samples_of(format);
  const std::string feature = version_2_feature(s.samples, settings, pins);
  require(feature.empty() || settings.format_version != 1, feature + " needs --format-version 2");
  s.format_version = settings.format_version.value_or(feature.empty() ? 1 : 2);
  s.fps_numerator = format.frame_rate.numerator;
  s.fps_denominator = format.frame_rate.denominator;
  s.aspect_width = format.sample_aspect.numerator;
  s.aspect_height = format.sample_aspect.denominator;
  s.full_range = format.full_range;
  s.chroma_siting = static_cast<ChromaSiting>(format.chroma_siting);
  s.colour_primaries = format.colour_primaries;
  s.transfer_characteristics = format.transfer_characteristics;
  s.matrix_coefficients = format.matrix_coefficients;

  const Effort effort = effort_of(settings.preset);
  s.log2_ctu_size = 6;
  s.max_transform_depth = effort.transform_depth;
  s.log2_qp_group_size = 5;
  s.transform_skip_enabled = s.cfl_enabled = s.deblocking_enabled = s.wiener_enabled = true;
  s.chroma_qp_offset = settings.tune == Tune::Ssim ? 0 : -2;
  s.deblocking_offset = -2;
  s.merge_count = effort.merge_count;
  s.bdof.exit_threshold = settings.fast_decode ? 512 : 192;  // A mean difference of 8 or of 3 levels.
  s.affine_enabled = effort.min_affine_log2 <= s.log2_ctu_size;
  s.mv_resolution_enabled = s.half_pel_filter_enabled = s.smvd_enabled = s.bcw_enabled = effort.motion_refinement > 0;
  s.ciip_enabled = effort.merge_trials > 1;
  s.weighted_enabled = s.bdof.enabled = true;
  s.scaled_references_enabled = !settings.resizes.empty() || settings.resizes_itself;

  // To recover from a loss, a picture may inherit only samples from earlier pictures: no motion and no filters.
  const bool heals = settings.heals();
  s.intra = {heals, heals};
  s.temporal_mv_enabled = s.sbtmvp_enabled = s.filters.reuse_enabled = !heals;
  if (s.since_version_2()) choose_version_2_tools(settings, s);
  pins.apply(s);
  require(s.slice_layout == SliceLayout::Runs || settings.slice_max_bytes == 0,
          "--slice-max-bytes needs slice_layout=runs");
  require(s.scaled_references_enabled || (settings.resizes.empty() && !settings.resizes_itself),
          "--resize-at and --resize need scaled_references_enabled_flag=1");
  require(!settings.controls_rate() || !(pins["qp"] || pins["slice_qp"] || pins["lossless_flag"] == 1),
          "a pinned QP cannot hold a bit rate");
  require(!settings.lossless || pins["lossless_flag"] != 0, "--lossless and lossless_flag=0 exclude each other");
  require(!s.implied_intra() || (pins["constrained_intra_flag"] != 0 && pins["selective_dc_flag"] != 0),
          "profile=resilient implies constrained_intra_flag=1 and selective_dc_flag=1");
  for (const PinName name : std::array<PinName, 3>{"filter_idx", "filter_idx_v", "filter_idx_h"}) {
    require(pins[name].value_or(0) < s.filters.choices(),
            std::string(name.text) + " is too high for filter_idx_bits=" + std::to_string(s.filters.idx_bits));
  }
  return s;
}

}  // namespace tiny
