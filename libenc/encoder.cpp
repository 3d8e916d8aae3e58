// The encoder's pipeline. Each picture goes through scene-cut detection, GOP planning and lookahead analysis. It waits
// until MB-tree and rate control have seen enough later pictures, and is then filtered (MCTF), coded and output.
#include "libenc/encoder.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "libdec/stream/cores.hpp"
#include "libdec/stream/public_types.hpp"
#include "libenc/lookahead/mbtree.hpp"
#include "libenc/lookahead/motion_field.hpp"
#include "libenc/lookahead/scenes.hpp"
#include "libenc/lookahead/temporal_filter.hpp"
#include "libenc/picture/picture_encoder.hpp"
#include "libenc/rate/lookahead_length.hpp"
#include "libenc/rate/size_choice.hpp"
#include "libenc/settings/sequence_choice.hpp"
#include "libscale/resample.hpp"

namespace tiny {
namespace {

constexpr std::size_t kParallelPictures = 4;  ///< The most pictures that are searched at once.
constexpr int kUnseenPictures = 32;           ///< MB-tree extrapolates a shorter lookahead to this many pictures.

void encode_sample(const tinydec::VideoFormat& format, const EncoderSettings& settings,
                   std::span<const SourcePicture* const> sample, EncoderOutput output) {
  Encoder encoder(format, settings, std::move(output));
  for (const SourcePicture* picture : sample) {
    Frame copy(picture->frame().size(), picture->frame().format());
    copy_area(picture->frame(), copy, {0, 0, copy.size().w, copy.size().h});
    encoder.push(std::move(copy));
  }
  encoder.finish();
}

}  // namespace

/// How long pictures wait at each step of the pipeline. It follows from the GOP and the lookahead.
struct Delays {
  explicit Delays(const EncoderSettings& settings) {
    const bool intra = settings.gop == GopKind::Intra;
    const bool reorders = settings.gop == GopKind::RandomAccess;
    const int ahead = settings.pictures_ahead();
    for_flashes = intra ? 0 : std::min(ahead, kLongestFlash);
    const int for_sizes =
        settings.resizes_itself && reorders && ahead >= kLongestGroup ? SizeChooser::kPicturesSeen : 0;
    before_planning = std::max(for_sizes, (reorders ? kLongestGroup : 1) + for_flashes);
    before_coding = intra ? 0 : reorders ? ahead : ahead - for_flashes;
    batch = intra ? ahead : before_coding;
  }

  int for_flashes;            ///< The later pictures that scene-cut detection needs to tell a flash from a cut.
  int before_planning;        ///< The pictures that must be waiting before the next mini-GOP is planned.
  std::size_t before_coding;  ///< Placed pictures that stay uncoded, for the MB-tree and the rate control to see.
  std::size_t batch;          ///< Coding starts once more than this many are placed.
};

struct Encoder::State {
  State(const tinydec::VideoFormat& format, EncoderSettings with_settings, EncoderOutput with_output, Pass pass)
      : settings(with_lookahead(std::move(with_settings), format, pass)),
        output(std::move(with_output)),
        pins(settings.pins),
        sequence(choose_sequence(format, settings, pins)),
        tools(settings),
        pool(thread_count(settings.threads)),
        gop(settings, tools.effort, window),
        rate(settings, format_of(sequence).frame_rate, std::move(pass)),
        sizes(tools, settings, {format.width, format.height}, std::bind_front(encode_sample, format)),
        encoder(tools, pool, settings, pins, sequence) {}

  void advance(bool ending);
  void prepare_new_pictures(int held_back);
  void analyse_placed();
  void code_batch(std::size_t count, bool ending);
  void code_in_parallel(std::size_t most);
  void release_old_pictures();
  void preprocess(SourcePicture& picture);
  void output_pictures();

  EncoderSettings settings;
  EncoderOutput output;
  Delays delays{settings};
  Pins pins;
  SequenceHeader sequence;
  Toolbox tools;
  ThreadPool pool;
  PictureWindow window;
  GopPlanner gop;
  RateControl rate;
  SizeChooser sizes;
  PictureEncoder encoder;

  std::vector<SourcePicture*> placed;  ///< The pictures that have a place in a GOP but are not coded, in coding order.
  std::int64_t pushed = 0;
  std::int64_t prepared = 0;
  std::int64_t classified = 0;  ///< Pictures that have been through scene-cut detection.
  std::int64_t sized = 0;
  std::int64_t coded = 0;
  std::int64_t highest_coded = 0;
  std::int64_t output_count = 0;
  std::vector<std::uint8_t> unwritten;
};

/// Builds pyramids and detects scene cuts. The last `held_back` pictures are not classified, as that needs later ones.
void Encoder::State::prepare_new_pictures(int held_back) {
  const int count = static_cast<int>(pushed - prepared);
  pool.for_each(count, [&](int i) { build_pyramid(*window.find(prepared + i)); });
  if (settings.gop != GopKind::Intra) {
    pool.for_each(count, [&](int i) {
      SourcePicture& picture = *window.find(prepared + i);
      if (picture.number > 0) picture.change = change_between(tools, picture, *window.find(picture.number - 1));
    });
  }
  prepared = pushed;
  for (; classified < pushed - held_back; ++classified) find_scene_change(tools, window, *window.find(classified));
}

void Encoder::State::advance(bool ending) {
  const auto set_size = [&](SourcePicture& picture, bool key) {
    if (!settings.resizes_itself || picture.number < sized) return;
    sizes.set_size(window, picture, key, rate.qp_foreseen(picture), rate.share_of_link(picture.number));
    ++sized;
  };

  while (pushed - gop.next() >= (ending ? 1 : delays.before_planning)) {
    prepare_new_pictures(ending ? 0 : delays.for_flashes);
    const std::vector<SourcePicture*> group = gop.plan_group(set_size);
    // Nothing propagates across a key picture, so the pictures before it can be coded, unless rate control needs them.
    if (group[0]->poc == 0 && settings.gop != GopKind::Intra && !settings.controls_rate())
      code_batch(placed.size(), ending);
    placed.insert(placed.end(), group.begin(), group.end());
    if (placed.size() > delays.batch && !ending) code_batch(placed.size() - delays.before_coding, false);
  }
  if (ending) code_batch(placed.size(), true);
}

void Encoder::State::analyse_placed() {
  pool.for_each(static_cast<int>(placed.size()), [&](int i) {
    SourcePicture& picture = *placed[i];
    if (!picture.analysis.cells.empty()) return;
    const bool two_sided = picture.type == PictureType::B && picture.deltas[1][0] < 0;
    const bool within_scene = picture.poc == 0 && settings.gop != GopKind::Intra && !picture.starts_scene;
    const SourcePicture* past = within_scene ? window.find(picture.number - 1) : window.reference(picture, 0, 0);
    analyse_picture(tools, picture, {past, two_sided ? window.reference(picture, 1, 0) : nullptr});
  });
}

void Encoder::State::code_batch(std::size_t count, bool ending) {
  // End the batch between two mini-GOPs, or a picture would be coded before all that refer to it are known.
  while (count < placed.size() && count > 0 && settings.gop == GopKind::RandomAccess && placed[count]->layer > 0)
    --count;
  if (count == 0) return;
  analyse_placed();
  const SourcePicture& latest = **std::ranges::max_element(placed, {}, &SourcePicture::number);
  const bool goes_on = settings.gop != GopKind::Intra && !ending && latest.number + 1 == gop.next();
  const int until_key = settings.keyint > 0 ? settings.keyint - 1 - latest.poc : kUnseenPictures;
  const int unseen = goes_on ? std::min(kUnseenPictures - settings.pictures_ahead(), until_key) : 0;
  const auto look_ahead = [&] {
    propagate_mbtree(window, placed, rate.typical_qp(), unseen);
    rate.look_ahead(placed, ending);
  };
  look_ahead();
  // The first QP is a guess, and MB-tree and rate control depend on each other, so they are iterated at the start.
  for (int round = 0; round < 3 && coded == 0 && settings.controls_rate(); ++round) {
    rate.plan(placed, 1);
    look_ahead();
  }
  for (const std::size_t rest = placed.size() - count; placed.size() > rest;) {
    code_in_parallel(settings.bufsize_kbit > 0 ? 1 : std::min(kParallelPictures, placed.size() - rest));
    // The last batch is the whole lookahead, whose reconstructions must not pile up.
    output_pictures();
    release_old_pictures();
  }
}

/// Frame-level parallelism: codes up to `most` of the next pictures at once, as far as their references are coded.
void Encoder::State::code_in_parallel(std::size_t most) {
  const auto is_ready = [&](const SourcePicture& picture) {
    const auto is_coded = [&](int delta) { return window.find(picture.number - delta)->is_coded; };
    // The drift estimate of a key picture needs the picture before it, from which a decoder would conceal.
    if (picture.poc == 0 && settings.expected_loss > 0) return &picture == placed[0];
    return std::ranges::all_of(picture.deltas[0], is_coded) && std::ranges::all_of(picture.deltas[1], is_coded);
  };
  std::size_t count = 0;
  while (count < most && is_ready(*placed[count])) ++count;
  rate.plan(placed, count);
  for (std::size_t i = 0; i < count; ++i) preprocess(*placed[i]);
  std::vector<std::vector<std::uint8_t>> units;
  for (std::vector<std::size_t> bytes(count);; encoder.take_back()) {
    units = encoder.encode(window, std::span(placed).first(count));
    for (std::size_t i = 0; i < count; ++i) bytes[i] = units[i].size();
    if (rate.accept(placed, bytes)) break;
  }
  for (std::size_t i = 0; i < count; ++i) {
    SourcePicture& picture = *placed[i];
    picture.preprocessed.reset();
    picture.is_coded = true;
    unwritten.insert(unwritten.end(), units[i].begin(), units[i].end());
    highest_coded = std::max(highest_coded, picture.number);
    if (coded++ == highest_coded) output.bytes(std::exchange(unwritten, {}));
  }
  placed.erase(placed.begin(), placed.begin() + static_cast<std::ptrdiff_t>(count));
}

/// Applies MCTF to the pictures that others predict from most, and then resizes to the coded size.
void Encoder::State::preprocess(SourcePicture& picture) {
  std::optional<Frame>& frame = picture.preprocessed;
  const bool lossless = pins["lossless_flag"].value_or(settings.lossless) != 0;
  const bool anchor = settings.gop == GopKind::RandomAccess ? picture.layer <= 2 : picture.poc % 8 == 0;
  if (!lossless && anchor && picture.is_reference && !picture.is_flash && tools.effort.mctf_radius > 0) {
    frame = temporally_filtered(tools, pool, window, picture, tools.effort.mctf_radius,
                                std::min(nearest_whole(picture.qp), kMaxQp));
  }
  if (picture.coded_size != sequence.size) {
    frame = shrunk(picture.to_code(), picture.coded_size);
    frame->extend_edges();
  }
}

void Encoder::State::output_pictures() {
  for (SourcePicture* next = nullptr; (next = window.find(output_count)) != nullptr && next->reconstruction;
       ++output_count) {
    if (!output.picture) continue;
    if (next->coded_size == sequence.size) {
      output.picture(next->frame(), next->reconstruction->frame);
    } else {
      output.picture(resample(next->frame(), next->coded_size), next->reconstruction->frame);
    }
  }
}

/// An old picture stays for as long as a new one can use it, as a reference or for MCTF.
void Encoder::State::release_old_pictures() {
  std::int64_t oldest = output_count - (settings.gop == GopKind::Intra ? 0 : kLongestGroup + 1);
  for (const SourcePicture* picture : placed) {
    for (const std::vector<int>& list : picture->deltas) {
      for (const int delta : list) oldest = std::min(oldest, picture->number - delta);
    }
  }
  while (!window.empty() && window.front()->number < oldest) window.pop_front();
  for (const auto& picture : window) {
    const std::int64_t age = output_count - picture->number;
    if (age <= 1 || (picture->is_reference && age <= picture->keep_for)) continue;
    picture->reconstruction.reset();
    if (age > tools.effort.mctf_radius) picture->pyramid.clear();
  }
}

Encoder::Encoder(const tinydec::VideoFormat& format, const EncoderSettings& settings, EncoderOutput output, Pass pass)
    : state_(std::make_unique<State>(format, settings, std::move(output), std::move(pass))) {}

Encoder::~Encoder() = default;

tinydec::VideoFormat Encoder::format() const { return format_of(state_->sequence); }

void Encoder::push(Frame source) {
  auto picture = std::make_unique<SourcePicture>(std::move(source));
  picture->number = state_->pushed++;
  picture->coded_size = state_->sequence.size;
  for (const Resize& resize : state_->settings.resizes) {
    if (resize.picture > state_->settings.first_picture + picture->number) break;
    picture->coded_size = resize.size;
    picture->window = resize.window;
  }
  state_->window.push_back(std::move(picture));
  state_->advance(false);
}

std::vector<std::string> Encoder::idle_pins() const { return state_->pins.idle(); }

RateResult Encoder::finish() {
  state_->advance(true);
  return state_->rate.result();
}

}  // namespace tiny
