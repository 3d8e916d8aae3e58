#include "apps/common/video/raw_name.hpp"

#include <map>
#include <regex>

#include "apps/common/parse.hpp"

namespace tiny {
namespace {

/// Finds the last match of `pattern` that stands between separators, and returns the first of its groups that matched.
std::string last_word(const std::string& name, const std::string& pattern) {
  thread_local std::map<std::string, std::regex> compiled;  // Compiling takes far longer than matching.
  const std::regex& word =
      compiled.try_emplace(pattern, "(?:^|[^a-z0-9])(?:" + pattern + ")(?![a-z0-9])").first->second;
  std::string found;
  for (auto match = std::sregex_iterator(name.begin(), name.end(), word); match != std::sregex_iterator(); ++match) {
    for (std::size_t group = match->size() - 1; group > 0; --group) {
      if ((*match)[group].matched) found = (*match)[group];
    }
  }
  return found;
}

/// The frame rate: a number with fps or Hz, or else a plausible one right after the size that is not a bit depth.
std::optional<tinydec::Ratio> rate_in(const std::string& name) {
  std::string text = last_word(name, R"((?:\d+x\d+[px]?|\d+p)?(\d+(?:\.\d+)?)[_-]?(?:fps|hz)|fps[_-]?(\d+(?:\.\d+)?))");
  const bool has_unit = !text.empty();
  if (!has_unit) text = last_word(name, R"([a-z]*\d+x\d+p?[xp_@-](\d+(?:\.\d\d+)?)p?(?![_-]?(?:bit|frame|frm)))");
  const auto rate = parse_ratio(text);
  if (!rate || rate->numerator == 0 || rate->denominator == 0) return std::nullopt;
  const std::uint32_t whole = rate->numerator / rate->denominator;
  return has_unit || (whole > 10 && whole <= 240) ? rate : std::nullopt;
}

std::string pixel_format_in(const std::string& name) {
  std::string format = last_word(
      name,
      R"((yuv[aj]?4\d\dp(?:\d+(?:le|be)?)?|gray(?:\d+(?:le|be)?)?(?=\.|_\d+x|$)|[ny]v[1-6]\d|p[024]1[026](?:le|be)?|)"
      R"(yuyv422|uyvy422|yvyu422|v210|y[24]1[06]|a?(?:rgb|bgr|gbr)[a0p]{0,2}(?:\d+(?:le|be)?)?))");
  if (!last_word(name, "(yuy2|yuyv)").empty()) format = "yuyv422";
  if (!last_word(name, "(uyvy)").empty()) format = "uyvy422";
  // Test sets spell the sampling and the depth apart: _P422_10bit, _444p10, _420_8b.
  const std::string sampling = last_word(name, R"((?:yuv|[ip]|cf)?(400|411|420|422|440|444)(?:p(?:\d+(?:le)?)?)?)");
  const std::string depth =
      last_word(name, R"((8|9|1[0246])[_-]?(?:bits?|bpp|b)|(?:[ip]|yuv)?4[0-4][0-4]p(9|1[0246])(?:le)?)");
  if (format.empty() && (!sampling.empty() || !depth.empty()))
    format = sampling == "400" ? "gray" : "yuv" + (sampling.empty() ? "420" : sampling) + "p";
  const bool lacks_depth = format.ends_with('p') || format == "gray";
  return lacks_depth && !depth.empty() && depth != "8" ? format + depth + "le" : format;
}

}  // namespace

RawName read_raw_name(const std::string& path) {
  const std::string name = lower_case(path.substr(path.rfind('/') + 1));
  // A third number, as in 352x288x30, is the frame rate.
  return {parse_size(last_word(name, R"((?:[a-z0-9]*?[a-wyz]x*|x*)(\d+x\d+)[a-z0-9]*)")), rate_in(name),
          pixel_format_in(name)};
}

}  // namespace tiny
