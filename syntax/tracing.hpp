// The hooks and the engine through which an observed decoder reports each syntax element as it reads it.
#pragma once

#include <vector>

#include "syntax/coder.hpp"

namespace tiny {

/// One step of the arithmetic decoder: a context-coded bin, or a run of bypass bits.
struct Bin {
  std::uint32_t value = 0;
  int bypass_bits = 0;  ///< 0 for a context-coded bin.
  Context context{};
  std::uint32_t probability_of_one = 0;  ///< In 1/32768. This and the next two are the values before the step.
  std::uint32_t range = 0;
  std::uint32_t offset = 0;
};

/// Receives a trace. Each call except `element` forwards the hook of the same name in `PlainHooks`.
class SyntaxObserver {
 public:
  virtual ~SyntaxObserver() = default;

  virtual void enter(Name structure, Rect area) = 0;
  virtual void leave() noexcept = 0;
  /// The element ends `bit` whole bits into the stream, plus 16 - log2(`range`) of a bit.
  virtual void element(const Element& element, std::int64_t value, std::uint64_t bit, std::uint32_t range,
                       std::span<const Bin> bins) = 0;
  virtual void quantiser_state(int state) = 0;
  virtual void begin_substream(std::uint64_t offset) = 0;
  virtual void end_substream(std::uint64_t offset) = 0;
  virtual void discard_ctu() = 0;
};

/// The plain arithmetic decoder, which also lists the steps that the current element has taken.
struct TracingEngine : AdaptiveEngine<ArithmeticDecoder> {
  using AdaptiveEngine::AdaptiveEngine;

  bool bin(bool value, Context context) {
    steps.push_back({0, 0, context, probabilities[static_cast<int>(context)].of_one(), range(), offset()});
    return (steps.back().value = AdaptiveEngine::bin(value, context)) != 0;
  }
  std::uint32_t bits(std::uint32_t value, int count) {
    if (count == 0) return 0;
    steps.push_back({.bypass_bits = count, .range = range(), .offset = offset()});
    return steps.back().value = AdaptiveEngine::bits(value, count);
  }

  std::vector<Bin> steps;
};

/// With no observer, these hooks do nothing.
struct TracingHooks : PlainHooks {
  explicit TracingHooks(SyntaxObserver* with_observer) : observer(with_observer) {}

  void enter(Name structure, Rect area) const { tell(&SyntaxObserver::enter, structure, area); }
  void leave() const { tell(&SyntaxObserver::leave); }
  void quantiser_state(int state) const { tell(&SyntaxObserver::quantiser_state, state); }
  void begin_substream() const { tell(&SyntaxObserver::begin_substream, origin); }
  void end_substream(std::uint64_t offset) const { tell(&SyntaxObserver::end_substream, offset); }
  void discard_ctu() const { tell(&SyntaxObserver::discard_ctu); }

  // A reader gives zeros beyond the end of its data. Those are not values of the stream, so they are not passed on.
  void after(const BitReader& engine, const Element& element, std::int64_t value) const {
    if (observer && !engine.overrun()) observer->element(element, value, bit_at(engine), kFullRange, {});
  }
  void after(TracingEngine& engine, const Element& element, std::int64_t value) const {
    if (observer && !engine.overrun()) observer->element(element, value, bit_at(engine), engine.range(), engine.steps);
    engine.steps.clear();
  }

  [[nodiscard]] std::uint64_t bit_at(const auto& engine) const { return 8 * origin + engine.position(); }
  void tell(auto call, auto... arguments) const {
    if (observer) (observer->*call)(arguments...);
  }
  SyntaxObserver* observer;
};

}  // namespace tiny
