// The coder lets one function both read and write a syntax structure (specification: Bits and codes; Binarisations).
//
// A coder is an engine and a set of hooks. The engine moves bits or bins: it reads, writes or only counts them. The
// hooks see each element by name, and may supply its value. The calls below join the two, one call for each code.
//
//   reader: a reading engine, no hooks            tracer: a reading engine, hooks that print
//   writer: a writing engine, no hooks            assembler: a writing engine, hooks that supply values from text
//   bit counter: a counting engine, no hooks      random streams: a writing engine, hooks that roll dice
//
// Without hooks nothing looks at names, and the compiler drops them.
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <utility>

#include "bitstream/codes.hpp"
#include "bitstream/stream_error.hpp"
#include "syntax/contexts.hpp"
#include "syntax/element.hpp"
#include "syntax/geometry.hpp"

namespace tiny {

/// Hooks that only reject illegal values. Other hooks derive from these, and redefine the calls that they need.
struct PlainHooks {
  /// Whether `before` supplies the values, so that structures are filled in although the engine writes.
  static constexpr bool kSupplies = false;

  std::uint64_t origin = 0;  ///< The byte of the stream at which the engine starts.

  /// A structure begins. `area` is in luma samples, and empty for headers.
  void enter(Name /*structure*/, Rect /*area*/) {}
  void leave() {}
  /// Called before each element. `value` is the value to write, or else the element's default. Hooks may replace it.
  void before(const auto& /*engine*/, const Element& /*element*/, std::int64_t& /*value*/) {}
  /// Called after each element, with the value that the stream holds, whether it is legal or not.
  void after(const auto& /*engine*/, const Element& /*element*/, std::int64_t /*value*/) {}
  /// Version 2: the next level is coded in this state of dependent quantisation.
  void quantiser_state(int /*state*/) {}
  /// Only a `SliceReader` calls these three: when a substream starts at `origin`, when it has ended properly at byte
  /// `offset`, and when the CTU that was being read has an error.
  void begin_substream() {}
  void end_substream(std::uint64_t /*offset*/) {}
  void discard_ctu() {}
  /// Reports an illegal value. If other hooks return instead of throwing, coding goes on with the nearest legal value.
  [[noreturn]] void refuse(std::uint64_t bit_position, Name name, const std::string& cause) const {
    throw StreamError(cause, origin + bit_position / 8, name.text);
  }
};

/// The codes have the specification's names. An unsigned code sends a value's index within its legal range, from 0.
template <typename Engine, typename Hooks = PlainHooks>
class BasicCoder {
 public:
  /// True if structures start empty and the syntax fills them in; false if they are given, and stay as they are.
  static constexpr bool kFillsIn = Engine::kReads || Hooks::kSupplies;

  BasicCoder() = default;
  explicit BasicCoder(Engine with_engine, Hooks with_hooks = Hooks())
      : engine(std::move(with_engine)), hooks(std::move(with_hooks)) {}

  // Codes of plain bits. In slice data these are bypass bits.

  void flag(Name name, bool& field) { fixed(name, field, 1, {0, 1}); }

  template <typename T>
  void fixed(Name name, T& field, int width, Range range = every_word<T>()) {
    element(name, field, range,
            [&](std::int64_t v) { return range.min + range.step * engine.bits((v - range.min) / range.step, width); });
  }

  /// An enumeration of which only the values up to `last` are legal here.
  template <typename T>
  void fixed_up_to(Name name, T& field, int width, T last) {
    fixed(name, field, width, Range{0, static_cast<int>(last)});
  }

  void unsigned_golomb(Name name, auto& field, Range range) {
    element(name, field, range,
            [&](std::int64_t v) { return range.min + range.step * exp_golomb(engine, (v - range.min) / range.step); });
  }

  void signed_golomb(Name name, auto& field, Range range) {
    element(name, field, range, [&](std::int64_t v) { return signed_exp_golomb(engine, v); });
  }

  void truncated_binary(Name name, auto& field, int max) {
    element(name, field, {0, max}, [&](std::int64_t v) { return tiny::truncated_binary(engine, v, max); });
  }

  /// Zeros up to the next byte.
  void align(Name name) {
    int zeros = 0;
    if (const int width = -engine.position() % 8; width > 0) fixed(name, zeros, width, {0, 0});
  }

  // Codes of context-coded bins, for slice data.

  [[gnu::always_inline]] void flag(Name name, bool& field, Context context) {
    const auto code = [&](std::int64_t v) __attribute__((always_inline)) { return engine.bin(v != 0, context); };
    element(name, field, {0, 1}, code);
  }

  /// As many ones as the value, then a zero unless the value is `max`. Bin i has context `first + i`.
  void truncated_unary(Name name, auto& field, int max, Context first) {
    element(name, field, {0, max}, [&](std::int64_t v) { return unary(v, max, first); });
  }

  /// One of the buckets 0, 1, 2, 3, 4-5, 6-7, 8-11, 12-15, 16-23, 24-31 in truncated unary, then the place within it.
  void bucketed(Name name, auto& field, int max, Context first) {
    element(name, field, {0, max}, [&](std::int64_t v) {
      const int bucket = unary(bucket_of(v), bucket_of(max), first);
      if (bucket < 4) return bucket;
      const int width = bucket / 2 - 1;
      return static_cast<int>(((2 + bucket % 2) << width) + engine.bits(v, width));
    });
  }

  /// The bins "is the magnitude above 0, above 1, ...?", one for each context; if all are 1, the rest of the magnitude
  /// in Exp-Golomb of `order`; then the sign, unless the value is 0. A range without 0 leaves out the first bin.
  /// `order` is a number, or a function that is only called if it is needed. Returns the magnitude, which is known a
  /// little sooner than the value.
  template <std::size_t kBins, typename Order>
  [[gnu::always_inline]] std::int64_t signed_magnitude(Name name, auto& field, Range range,
                                                       const std::array<Context, kBins>& above, Order order) {
    std::int64_t magnitude = 0;
    const auto code = [&](std::int64_t v) __attribute__((always_inline)) {
      const std::int64_t wanted = std::abs(v);
      if (!range.nonzero && !engine.bin(wanted > 0, above[0])) return magnitude;
      magnitude = 1;
      while (magnitude < std::ssize(above) && engine.bin(wanted > magnitude, above[magnitude])) ++magnitude;
      if (magnitude == std::ssize(above)) magnitude += exp_golomb(engine, wanted - magnitude, value_of(order));
      const std::int64_t negative = engine.bits(v < 0, 1);
      return (magnitude ^ -negative) + negative;
    };
    element(name, field, range, code);
    return magnitude;
  }

  /// Checks a constraint between several elements. `name` is the element that the error message blames.
  void require(bool holds, Name name, const char* cause) {
    if (!holds) hooks.refuse(engine.position(), name, cause);
  }

  /// Marks a syntax structure, from here to the end of the enclosing C++ block.
  class Scope {
   public:
    Scope(Hooks& hooks, Name structure, Rect area) : hooks_(hooks) { hooks_.enter(structure, area); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { hooks_.leave(); }

   private:
    Hooks& hooks_;
  };
  [[nodiscard]] Scope structure(Name name, Rect area = {}) { return Scope(hooks, name, area); }

  Engine engine;
  Hooks hooks;

 private:
  template <typename T>
  static constexpr Range every_word() {
    static_assert(!kWords<T>.empty(), "only an enumeration can leave out its range");
    return {0, std::ssize(kWords<T>) - 1};
  }

  static int value_of(int number) { return number; }
  static int value_of(const std::invocable auto& function) { return function(); }

  static constexpr int bucket_of(std::int64_t v) {
    return v < 4 ? static_cast<int>(v) : 2 * floor_log2(v) + static_cast<int>(v >> (floor_log2(v) - 1) & 1);
  }

  int unary(std::int64_t value, int max, Context first) {
    int count = 0;
    while (count < max && engine.bin(value > count, first + count)) ++count;
    return count;
  }

  /// Every element passes through here.
  template <typename T>
  [[gnu::always_inline]] void element(Name name, T& field, Range range, auto code) {
    auto value = static_cast<std::int64_t>(field);
    hooks.before(engine, Element{name, range, kWords<T>}, value);
    value = code(value);
    hooks.after(engine, Element{name, range, kWords<T>}, value);
    if constexpr (kFillsIn) {
      if (!range.admits(value)) [[unlikely]] {
        value = out_of_range(Element{name, range, kWords<T>}, value);
      }
      field = static_cast<T>(value);
    }
  }

  [[gnu::noinline, gnu::cold]] std::int64_t out_of_range(const Element& element, std::int64_t value) {
    hooks.refuse(engine.position(), element.name,
                 "the value " + element.spell(value) + " is out of range; expected " + element.legal_values());
    return element.range.nearest(value);
  }
};

template <typename C>
concept Coder = std::same_as<C, BasicCoder<decltype(C::engine), decltype(C::hooks)>>;

}  // namespace tiny
