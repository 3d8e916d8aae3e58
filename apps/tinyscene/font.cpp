#include "apps/tinyscene/font.hpp"

#include <algorithm>
#include <array>

namespace tiny::scene {
namespace {

/// Each word of `strokes` is a line through points, and each point is two digits: x, then y.
struct Glyph {
  char letter;
  std::string_view strokes;
};

// clang-format off
constexpr auto kGlyphs = std::to_array<Glyph>({
    {'A', "0602204246 0444"},             {'B', "06003041423303 3344453606"},   {'C', "4130100105163645"},
    {'D', "00304145360600"},              {'E', "40000646 0333"},               {'F', "400006 0333"},
    {'G', "41301001051636454323"},        {'H', "0006 4046 0343"},              {'I', "1030 2026 1636"},
    {'J', "204045361605"},                {'K', "0006 401303 1346"},            {'L', "000646"},
    {'M', "0600234046"},                  {'N', "06004640"},                    {'O', "103041453616050110"},
    {'P', "06003041423303"},              {'Q', "103041442616050110 2446"},     {'R', "06003041423303 2346"},
    {'S', "413010010213334445361605"},    {'T', "0040 2026"},                   {'U', "000516364540"},
    {'V', "002640"},                      {'W', "0016233640"},                  {'X', "0046 4006"},
    {'Y', "002340 2326"},                 {'Z', "00400646"},                    {'0', "103041453616050110 1432"},
    {'1', "112026 1636"},                 {'2', "01103041420646"},              {'3', "01103041423323 334445361605"},
    {'4', "36300444"},                    {'5', "400002324345361605"},          {'6', "30100105163645443303"},
    {'7', "004016"},                      {'8', "13020110304142331304051636454433"}, {'9', "16364541301001021343"},
    {'.', "2626"},                        {':', "2222 2525"},                   {'-', "1333"},
    {'+', "0343 2125"},                   {'=', "0242 0444"},                   {'/', "4006"},
    {'>', "114315"},                      {'_', "0646"},
});
// clang-format on

constexpr Fixed kFar = 2;

Fixed distance_to_segment(Point p, Point from, Point to) {
  const Point along = to - from;
  const Fixed share = dot(along, along) == 0 ? 0 : saturate(dot(p - from, along) / dot(along, along));
  return length(p - from - along * share);
}

Fixed distance_to_strokes(Point p, std::string_view strokes) {
  const auto point = [&](std::size_t i) { return Point{strokes[i] - '0', strokes[i + 1] - '0'}; };
  Fixed nearest = kFar;
  for (std::size_t i = 0; i + 3 < strokes.size(); i += 2) {
    if (strokes[i + 2] == ' ') {
      ++i;
    } else {
      nearest = min(nearest, distance_to_segment(p, point(i), point(i + 2)));
    }
  }
  return nearest;
}

}  // namespace

Fixed distance_to_text(Point p, std::string_view text) {
  const int column = floor((p.x + 1) / kLetterAdvance);
  if (p.y < -1 || p.y > 7 || column < 0 || column >= std::ssize(text)) return kFar;
  const auto* glyph = std::ranges::find(kGlyphs, text[column], &Glyph::letter);
  return glyph == kGlyphs.end() ? kFar : distance_to_strokes({p.x - column * kLetterAdvance, p.y}, glyph->strokes);
}

}  // namespace tiny::scene
