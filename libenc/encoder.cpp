// A picture's way through the encoder: it waits in the window, gets its place in a group, is studied, waits until
// enough later pictures are known to tell how much it matters, is coded, and is handed back in display order.
#include "libenc/encoder.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "libdec/picture/resample.hpp"
#include "libdec/stream/cores.hpp"
#include "libdec/stream/public_types.hpp"
#include "libenc/lookahead/importance.hpp"
#include "libenc/lookahead/motion_field.hpp"
#include "libenc/lookahead/temporal_filter.hpp"
#include "libenc/picture/picture_encoder.hpp"
#include "libenc/sequence_choice.hpp"

namespace tiny {
namespace {

/// How many pictures after a batch have their places before it is coded, unless a key picture comes first. It must
/// cover the longest reference, so that each header knows for how long its picture is needed.
constexpr std::size_t kLookahead = 2 * kLongestGroup;
constexpr std::size_t kBatch = kLongestGroup;
constexpr std::size_t kSideBySide = 4;  ///< The most pictures that are searched at once.

}  // namespace

struct Encoder::State {
  State(const tinydec::VideoFormat& format, EncoderSettings with_settings, EncoderOutput with_output)
      : settings(std::move(with_settings)),
        output(std::move(with_output)),
        pins(settings.pins),
        sequence(choose_sequence(format, settings, pins)),
        tools(settings),
        pool(thread_count(settings.threads)),
        structure(settings, tools.effort),
        encoder(tools, pool, settings, pins, sequence) {}

  void advance(bool ending);
  void prepare_new_pictures();
  void code_batch(std::size_t count);
  std::size_t code_side_by_side(std::span<SourcePicture*> pictures);
  void change_for_coding(SourcePicture& picture);
  void hand_back();

  EncoderSettings settings;
  EncoderOutput output;
  Pins pins;
  SequenceHeader sequence;
  Toolbox tools;
  ThreadPool pool;
  StructurePlanner structure;
  PictureEncoder encoder;

  PictureWindow window;
  std::vector<SourcePicture*> placed;  ///< In coding order: those that have a place, but are not coded yet.
  std::int64_t pushed = 0;
  std::int64_t prepared = 0;
  std::int64_t coded = 0;
  std::int64_t highest_coded = 0;
  std::int64_t handed_back = 0;
  std::vector<std::uint8_t> unwritten;
};

void Encoder::State::prepare_new_pictures() {
  const int count = static_cast<int>(pushed - prepared);
  pool.for_each(count, [&](int i) { build_pyramid(*window.find(prepared + i)); });
  if (settings.gop != GopKind::Intra && settings.keyint > 0) {
    pool.for_each(count, [&](int i) {
      SourcePicture& picture = *window.find(prepared + i);
      if (picture.number > 0) picture.change = change_between(tools, picture, *window.find(picture.number - 1));
    });
  }
  prepared = pushed;
}

void Encoder::State::advance(bool ending) {
  const std::int64_t needed = ending || settings.gop == GopKind::Intra ? 1 : kLongestGroup;
  while (pushed - structure.next() >= needed) {
    prepare_new_pictures();
    const std::vector<SourcePicture*> group = structure.plan_group(window);
    if (group[0]->order == 0 && (settings.gop != GopKind::Intra || placed.size() >= kSideBySide))
      code_batch(placed.size());
    placed.insert(placed.end(), group.begin(), group.end());
    if (placed.size() >= kBatch + kLookahead) code_batch(placed.size() - kLookahead);
  }
  if (ending) code_batch(placed.size());
}

void Encoder::State::code_batch(std::size_t count) {
  pool.for_each(static_cast<int>(placed.size()), [&](int i) {
    SourcePicture& picture = *placed[i];
    const bool two_sided = picture.type == PictureType::B && picture.deltas[1][0] < 0;
    if (picture.study.cells.empty())
      study_picture(tools, picture,
                    {window.reference(picture, 0, 0), two_sided ? window.reference(picture, 1, 0) : nullptr});
  });
  count_dependants(window, placed, settings.qp);
  // A group that is cut in two here would be coded before all that refers to it is known.
  while (count < placed.size() && count > 0 && settings.gop == GopKind::RandomAccess && placed[count]->layer > 0)
    --count;
  for (auto rest = std::span(placed).first(count); !rest.empty();) rest = rest.subspan(code_side_by_side(rest));
  placed.erase(placed.begin(), placed.begin() + static_cast<std::ptrdiff_t>(count));
  hand_back();
}

/// Codes as many of the first pictures as need nothing of each other, and returns their number.
std::size_t Encoder::State::code_side_by_side(std::span<SourcePicture*> pictures) {
  std::size_t count = 0;
  const auto holds_up_next = [&](const SourcePicture* earlier) {
    return encoder.must_follow(*pictures[count], *earlier);
  };
  while (count < std::min(pictures.size(), kSideBySide) && std::ranges::none_of(pictures.first(count), holds_up_next))
    change_for_coding(*pictures[count++]);
  const auto units = encoder.encode(window, pictures.first(count));
  for (std::size_t i = 0; i < count; ++i) {
    pictures[i]->changed.reset();
    unwritten.insert(unwritten.end(), units[i].begin(), units[i].end());
    highest_coded = std::max(highest_coded, pictures[i]->number);
    if (coded++ == highest_coded) output.bytes(std::exchange(unwritten, {}));
  }
  return count;
}

void Encoder::State::change_for_coding(SourcePicture& picture) {
  std::optional<Frame>& changed = picture.changed;
  const bool exact = pins["lossless_flag"].value_or(settings.lossless) != 0;
  const bool anchor = settings.gop == GopKind::RandomAccess ? picture.layer <= 2 : picture.order % 8 == 0;
  if (!exact && anchor && picture.is_reference && tools.effort.filter_radius > 0) {
    changed = temporally_filtered(tools, pool, window, picture, tools.effort.filter_radius, settings.qp);
  }
  if (picture.coded_size != sequence.size) {
    changed = resample(picture.to_code(), picture.coded_size);
    changed->extend_edges();
  }
}

void Encoder::State::hand_back() {
  for (SourcePicture* next = nullptr; (next = window.find(handed_back)) != nullptr && next->reconstruction;
       ++handed_back) {
    if (!output.picture) continue;
    if (next->coded_size == sequence.size) {
      output.picture(next->frame(), next->reconstruction->frame);
    } else {
      output.picture(resample(next->frame(), next->coded_size), next->reconstruction->frame);
    }
  }
  // Old pictures stay for as long as a new one can refer to them, or be filtered with them.
  const std::int64_t oldest = handed_back - (settings.gop == GopKind::Intra ? 0 : kLongestGroup + 1);
  while (!window.empty() && window.front()->number < oldest) window.pop_front();
  for (const auto& picture : window) {
    if (picture->number < handed_back && !picture->is_reference) picture->reconstruction.reset();
  }
}

Encoder::Encoder(const tinydec::VideoFormat& format, const EncoderSettings& settings, EncoderOutput output)
    : state_(std::make_unique<State>(format, settings, std::move(output))) {}

Encoder::~Encoder() = default;

tinydec::VideoFormat Encoder::format() const { return format_of(state_->sequence); }

void Encoder::push(Frame source) {
  auto picture = std::make_unique<SourcePicture>(std::move(source));
  picture->number = state_->pushed++;
  picture->coded_size = state_->sequence.size;
  for (const Resize& resize : state_->settings.resizes) {
    if (resize.picture <= state_->settings.first_picture + picture->number) picture->coded_size = resize.size;
  }
  state_->window.push_back(std::move(picture));
  state_->advance(false);
}

void Encoder::finish() { state_->advance(true); }

}  // namespace tiny
