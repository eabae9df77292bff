#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include <oremod/ore/arith/error.hpp>
#include <oremod/ore/arith/shift.hpp>

namespace oremod {

/// What the coefficients of an Ore ring must offer.
template <class F>
concept Field = std::copyable<F> && std::equality_comparable<F> && requires(const F a, const F b) {
  { a + b } -> std::convertible_to<F>;
  { a - b } -> std::convertible_to<F>;
  { a* b } -> std::convertible_to<F>;
  { a / b } -> std::convertible_to<F>;
  { -a } -> std::convertible_to<F>;
  { a.is_zero() } -> std::convertible_to<bool>;
  { a.to_string() } -> std::convertible_to<std::string>;
};

template <Field F>
struct RingDefinition {
  using Map = std::function<F(const F&)>;

  /// The name of ∂.
  std::string generator;
  F one;
  /// Empty for the identity.
  Map sigma = nullptr;
  /// Left division and adjoints need it. Empty if σ is the identity or has no inverse.
  Map sigma_inverse = nullptr;
  /// Empty for the zero map.
  Map delta = nullptr;
};

/// The ring F[∂; σ, δ], in which ∂·a = σ(a)·∂ + δ(a). Copies share one definition.
template <Field F>
class OreRing {
 public:
  using Definition = RingDefinition<F>;

  explicit OreRing(Definition definition)
      : state_(std::make_shared<State>(State{std::move(definition), {}, {}})) {}

  /// A built-in ring. Those with equal keys are equal, and `shift` opens the modular fast path.
  OreRing(Definition definition, std::string key, std::optional<Shift> shift = std::nullopt)
      : state_(std::make_shared<State>(State{std::move(definition), std::move(key), shift})) {}

  const Definition& definition() const { return state_->definition; }
  const std::string& generator() const { return definition().generator; }
  const F& one() const { return definition().one; }
  F zero() const { return one() - one(); }
  /// σ as a Shift, in the rings that shift_ring() makes over ℚ.
  const std::optional<Shift>& shift() const { return state_->shift; }

  F sigma(F a, long times = 1) const {
    if (!definition().sigma) return a;
    if constexpr (std::same_as<F, RationalFunction>) {
      if (shift()) return (*shift())(a, times);
    }
    if (times < 0 && !definition().sigma_inverse) throw Unsupported("this ring's σ has no inverse");
    const auto& step = times < 0 ? definition().sigma_inverse : definition().sigma;
    for (long i = 0; i < std::abs(times); ++i) a = step(a);
    return a;
  }

  bool has_delta() const { return static_cast<bool>(definition().delta); }
  F delta(const F& a) const { return has_delta() ? definition().delta(a) : zero(); }

  bool operator==(const OreRing& other) const noexcept {
    return state_ == other.state_ || (!state_->key.empty() && state_->key == other.state_->key);
  }

 private:
  struct State {
    Definition definition;
    std::string key;
    std::optional<Shift> shift;
  };

  std::shared_ptr<const State> state_;
};

/// An Ore ring over ℚ(symbols). Every symbol that σ and δ leave alone is a parameter.
using Ring = OreRing<RationalFunction>;

/// S·n = (n+1)·S, or S·qⁿ = q·qⁿ·S for a q-shift.
Ring shift_ring(const Shift& sigma = Shift(Symbol("n")), const std::string& generator = "S");

/// D·x = x·D + 1.
Ring differential_ring(Symbol x, const std::string& generator = "D");

}  // namespace oremod
