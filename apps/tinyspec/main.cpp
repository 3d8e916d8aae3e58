// tinyspec: prints the decoder's tables and its glossary as JSON, for scripts/spec-tables and the tests.
#include <nlohmann/json.hpp>

#include "apps/common/command_line/program.hpp"
#include "apps/common/files/output_file.hpp"
#include "apps/common/meanings.hpp"
#include "libdec/dsp/intra_geometry.hpp"
#include "libdec/dsp/phase_tables.hpp"
#include "libdec/inter/filter_bank.hpp"
#include "libdec/inter/weights.hpp"
#include "libdec/intra/mpm.hpp"
#include "libdec/loop/deblocking.hpp"
#include "libdec/residual/residual.hpp"
#include "syntax/dependent_quantisation.hpp"
#include "syntax/level_contexts.hpp"

namespace tiny {
namespace {

using Json = nlohmann::ordered_json;

Json rows(int count, auto row_at) {
  Json all = Json::array();
  for (int i = 0; i < count; ++i) all.push_back(row_at(i));
  return all;
}

Json one_row(const Json& values) { return Json::array({values}); }

/// The middle eight taps, which are all that version 1 has.
Json eight(const Taps& taps) { return std::vector(taps.begin() + 1, taps.end() - 1); }

Json phases(std::span<const Filter> filters) {
  return rows(static_cast<int>(filters.size()), [&](int i) { return eight(filters[i].taps); });
}

Json stored(int kind, int choice) {
  const FilterKind numbered = FilterKind::numbered(kind);
  return eight(stored_filter(FilterSettings().length(numbered.two_passes), numbered, choice).taps);
}

Json lanczos(int row) {
  const int length = 4 + 2 * (row / 8);
  const TapLengths lengths = length <= 6 ? TapLengths::Taps6And4 : TapLengths::Taps10And8;
  return fine_filter({.lengths = lengths}, length == 4 || length == 8, 1 + row % 8).taps;
}

Json tables() {
  const auto sines = [](int i) { return std::vector(kSines[i].begin(), kSines[i].begin() + (4 << i) + 1); };
  const auto frequent = [](int mode) { return rows(3, [&](int i) { return table_proposals(mode).modes[i]; }); };
  return {{"FIXED_FILTERS", rows(kFilterKinds, [](int kind) { return stored(kind, 0); })},
          {"TRAINED_FILTERS", rows(3 * kFilterKinds, [](int i) { return stored(i / 3, 1 + i % 3); })},
          {"LUMA_PHASES", phases(kLumaPhases)},
          {"LOW_PASS_PHASES", phases(kLowPassPhases)},
          {"CUBIC_PHASES", phases(kCubicPhases)},
          {"SMOOTHING_FILTER", one_row(eight(from_64(kSmoothingTaps).taps))},
          {"BCW_SHARES", one_row(kBcwShares)},
          {"MPM_TABLE", rows(kIntraModes, frequent)},
          {"SLOPES", one_row(rows(9, [](int steps) { return slope_of(kVertical + steps); }))},
          {"BUSY_CLASSES", one_row(kBusyClasses)},
          {"QUANTISER_STEPS", one_row(kFirstSteps)},
          {"COSINES", one_row(kCosines)},
          {"SINES", rows(3, sines)},
          {"DEBLOCKING_TC", one_row(rows(54, tc_at))},
          {"WIENER_OFFSETS", kWienerOffsets},
          {"SHARP_PHASES", phases(kSharpPhases)},
          {"FIXED_BY_LENGTH", rows(8, [](int i) { return fixed_filter(4 + i / 2 * 2, i % 2 == 1); })},
          {"LANCZOS_PHASES", rows(32, lanczos)},
          {"FILTER_BASIS", rows(160, [](int i) { return basis_filter(4 + 2 * (i / 40), 1 + i / 5 % 8, i % 5); })},
          {"NEXT_STATE", kNextState},
          {"PRESET_WEIGHTS", kPresetWeights}};
}

Json everything() {
  Json all{{"tables", tables()}};
  for (const ContextSet& set : kContextSets) {
    const auto row_in = [&](const auto& table) {
      return rows(set.size(), [&](int i) { return Json(table[static_cast<int>(set.first) + i]); });
    };
    if (static_cast<int>(set.first) < kContextsOfVersion1)
      all["contexts"][std::string(set.name)] = row_in(kTrainedContexts);
    all["contexts_2"][std::string(set.name)] = row_in(kTrainedContextsOfVersion2);
  }
  for (const auto& [name, meaning] : meanings()) all["glossary"].push_back({name, meaning});
  return all;
}

}  // namespace
}  // namespace tiny

int main() {
  return tiny::run_program("tinyspec",
                           [](tiny::Outcome& /*outcome*/) { tiny::print(tiny::everything().dump() + '\n'); });
}
