#include "apps/tinyasm/copies.hpp"

#include <random>

#include "apps/common/failure.hpp"
#include "apps/common/log.hpp"
#include "syntax/unit_syntax.hpp"
#include "transport/writer.hpp"

namespace tiny {
namespace {

/// The stream's reordering delay in pictures, which takes a pass over the whole stream to find.
int reordering_of(StreamInput input) {
  int most = 0;
  int decoded = 0;
  input.for_each_unit([&](const NalUnit& unit, std::span<const std::uint8_t> /*bytes*/) {
    if (const std::optional<int> poc = ts::display_order_in(unit)) {
      decoded = *poc == 0 ? 0 : decoded + 1;
      most = std::max(most, decoded - *poc);
    }
    return true;
  });
  return std::min(most, ts::kDeepestReordering);
}

}  // namespace

void copy_with_losses(StreamInput& input, double percent, std::uint64_t seed, OutputFile& output) {
  std::mt19937_64 random(seed);  // Its output is the same everywhere; that of a std distribution is not.
  std::int64_t slices = 0;
  std::int64_t lost = 0;
  input.for_each_unit([&](const NalUnit& unit, std::span<const std::uint8_t> bytes) {
    const bool is_slice = unit.type == static_cast<int>(NalUnitType::Slice);
    slices += is_slice ? 1 : 0;
    if (is_slice && static_cast<double>(random() % 1000000) < 10000 * percent) {
      ++lost;
    } else {
      output.write(bytes);
    }
    return !output.abandoned();
  });
  output.close();
  if (!output.abandoned()) log::info("lost {} of {} slices", lost, slices);
}

void copy_to_transport_stream(const std::string& path, OutputFile& output) {
  StreamInput input(path);
  const bool can_reread = path != "-" && input.file().fraction_read();
  ts::Writer writer([&](ts::Bytes bytes) { output.write(bytes); },
                    can_reread ? reordering_of(StreamInput(path)) : ts::kDeepestReordering);
  input.for_each_unit([&](const NalUnit& unit, std::span<const std::uint8_t> /*bytes*/) {
    writer.add(unit);
    if (!input.has_more_at_hand()) output.flush();
    return !output.abandoned();
  });
  writer.finish();
  output.close();
  if (writer.changed_rate()) log::notice("{}", ts::kChangedRate);
}

void copy_from_transport_stream(StreamInput& input, OutputFile& output) {
  for (auto piece = input.next_piece(); !piece.empty() && !output.abandoned(); piece = input.next_piece()) {
    if (!input.unwrapper().is_transport_stream())
      throw Failure(ExitStatus::BadInput, fmt::format("{}: not a transport stream", input.file().name()));
    output.write(piece);
    if (!input.has_more_at_hand()) output.flush();
  }
  output.close();
}

}  // namespace tiny
