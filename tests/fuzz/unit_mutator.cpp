// Mutates a stream unit by unit, and frames it again. Plain mutations would mostly break a length, and stop there.
#include <algorithm>
#include <random>

#include "tests/streams_in_memory.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t max_size,
                                               unsigned seed) {
  std::minstd_rand random(seed);
  std::vector<tiny::LooseUnit> units = tiny::units_of({data, size});
  if (units.empty() || random() % 8 == 0) return LLVMFuzzerMutate(data, size, max_size);

  const auto any_unit = [&] { return units.begin() + static_cast<std::ptrdiff_t>(random() % units.size()); };
  const auto unit = any_unit();
  switch (random() % 12) {
    case 0: units.erase(unit); break;
    case 1: units.erase(unit + 1, units.end()); break;
    case 2: units.insert(any_unit(), *unit); break;
    case 3: std::iter_swap(unit, any_unit()); break;
    default:
      tiny::Bytes& payload = unit->payload;
      const std::size_t length = payload.size();
      payload.resize(length + 32);
      payload.resize(LLVMFuzzerMutate(payload.data(), length, payload.size()));
  }
  const tiny::Bytes stream = tiny::stream_of(units);
  size = std::min(stream.size(), max_size);
  std::copy_n(stream.begin(), size, data);
  return size;
}
