#include "apps/inspect/json_writer.hpp"

#include <nlohmann/json.hpp>

namespace tiny {

JsonWriter& JsonWriter::value(Bits bits) {
  value(bits.ticks / kTicksPerBit);
  Ticks rest = bits.ticks % kTicksPerBit;
  if (rest > 0) text_ += '.';
  for (Ticks place = kTicksPerBit / 10; rest > 0; rest %= place, place /= 10)
    text_ += static_cast<char>('0' + rest / place);
  return *this;
}

JsonWriter& JsonWriter::value(AnyText any) {
  separate();
  text_ += nlohmann::json(any.text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return *this;
}

}  // namespace tiny
