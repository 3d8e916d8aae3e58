#include "apps/tinyenc/stats_file.hpp"

#include <fmt/format.h>

#include <optional>

#include "apps/common/failure.hpp"
#include "apps/common/files/input_file.hpp"
#include "apps/common/parse.hpp"
#include "apps/common/video/picture_md5.hpp"
#include "libdec/stream/public_types.hpp"
#include "libenc/picture/tuning.hpp"

namespace tiny {
namespace {

constexpr std::string_view kStatsSignature = "tinyenc stats ";
constexpr std::string_view kStatsVersion = "1";
constexpr std::size_t kFingerprintDigits = 16;
constexpr std::size_t kLongestStatsLine = 200;
constexpr std::int64_t kMostPictureBits = std::int64_t{1} << 36;
constexpr double kQpUnits = 1000;

std::string structure_line(const EncoderSettings& settings) {
  return fmt::format("gop {} keyint {}", static_cast<int>(settings.gop), settings.keyint);
}

/// Nothing if the file ends before the line does. A line that is too long is cut, and so fails to parse.
std::optional<std::string> take_stats_line(InputFile& file) {
  std::string line;
  while (line.size() < kLongestStatsLine) {
    const int byte = file.take_byte();
    if (byte < 0) return std::nullopt;
    if (byte == '\n') break;
    line += static_cast<char>(byte);
  }
  return line;
}

std::optional<StatsFile::Picture> parse_stats_line(std::string_view line) {
  const std::vector<std::string_view> words = split(line, " ");
  if (words.size() != 4 || words[3].size() != kFingerprintDigits) return std::nullopt;
  const auto sequence = parse_integer(words[0], 0, INT32_MAX);
  const auto qp = parse_integer(words[1], 0, static_cast<std::int64_t>(kMaxStartQp * kQpUnits));
  const auto bits = parse_integer(words[2], 1, kMostPictureBits);
  if (!sequence || !qp || !bits) return std::nullopt;
  return StatsFile::Picture{*sequence, {static_cast<double>(*qp) / kQpUnits, *bits}, std::string(words[3])};
}

}  // namespace

StatsFile StatsFile::read(const std::string& path, const EncoderSettings& settings) {
  InputFile file(path);
  const auto bad = [&](const std::string& cause) {
    return Failure(ExitStatus::BadInput, fmt::format("{}: {}; run --pass 1 again", file.name(), cause));
  };
  const auto next_line = [&] {
    if (const auto line = take_stats_line(file)) return *line;
    throw bad("the stats file is cut short");
  };

  if (!kStatsSignature.starts_with(as_text(file.peek(kStatsSignature.size())).substr(0, kStatsSignature.size())))
    throw bad("it is not a stats file of tinyenc");
  if (next_line().substr(kStatsSignature.size()) != kStatsVersion)
    throw bad(fmt::format("the stats file is not of version {}, which this tinyenc reads", kStatsVersion));
  const std::string structure = next_line();
  StatsFile result;
  std::string line = next_line();
  for (; !line.starts_with("end "); line = next_line()) {
    const std::optional<Picture> picture = parse_stats_line(line);
    if (!picture) throw bad(fmt::format("the stats file is damaged at picture {}", result.pictures.size()));
    result.pictures.push_back(*picture);
  }
  if (line != fmt::format("end {}", result.pictures.size()) || result.pictures.empty() || file.take_byte() >= 0)
    throw bad("the stats file is damaged: its last line does not count its pictures");
  if (structure != structure_line(settings))
    throw Failure(ExitStatus::Usage, fmt::format("{}: the first pass had another --gop or --keyint", file.name()));
  return result;
}

std::string StatsFile::text(const EncoderSettings& settings) const {
  std::string text = fmt::format("{}{}\n{}\n", kStatsSignature, kStatsVersion, structure_line(settings));
  for (const Picture& picture : pictures) {
    text += fmt::format("{} {} {} {}\n", picture.sequence, nearest_whole(picture.stats.qp * kQpUnits),
                        picture.stats.bits, picture.fingerprint);
  }
  return text + fmt::format("end {}\n", pictures.size());
}

std::vector<PictureStats> StatsFile::of_sequence(std::int64_t sequence) const {
  std::vector<PictureStats> result;
  for (const Picture& picture : pictures) {
    if (picture.sequence == sequence) result.push_back(picture.stats);
  }
  return result;
}

std::string fingerprint_of(const Frame& picture, const tinydec::VideoFormat& format) {
  // The same samples can be a picture of another shape, so the last digits are the width.
  const std::string width = fmt::format("{:04x}", format.width & 0xffff);
  return Md5().add(as_picture(picture, format)).hex().substr(0, kFingerprintDigits - width.size()) + width;
}

}  // namespace tiny
