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

/// Fast code is chosen by the kind. `other` is a ring that is known only by its σ and δ.
enum class RingKind { shift, q_shift, derivative, other };

namespace detail {
/// Throws Unsupported if a symbol of f other than `moved` depends on the variable, as q^n does.
void require_rational_in(const RationalFunction& f, Symbol variable, Symbol moved);
}  // namespace detail

/// The ring F[∂; σ, δ], in which ∂·a = σ(a)·∂ + δ(a). Copies share one definition.
template <Field F>
class OreRing {
 public:
  using Definition = RingDefinition<F>;

  explicit OreRing(Definition definition) : OreRing(std::move(definition), "") {}
  /// A built-in ring. Those with equal keys are equal. It has a shift, or the variable of δ = d/dx.
  OreRing(Definition definition, std::string key, std::optional<Shift> shift = std::nullopt,
          std::optional<Symbol> derivative = std::nullopt)
      : state_(std::make_shared<State>(State{std::move(definition), std::move(key), shift,
                                             shift ? shift->index() : derivative})) {}

  const Definition& definition() const { return state_->definition; }
  const std::string& generator() const { return definition().generator; }
  const F& one() const { return definition().one; }
  F zero() const { return one() - one(); }
  RingKind kind() const {
    if (shift()) return shift()->q() ? RingKind::q_shift : RingKind::shift;
    return variable() ? RingKind::derivative : RingKind::other;
  }
  /// The index of a shift, or the x of d/dx.
  const std::optional<Symbol>& variable() const { return state_->variable; }
  const std::optional<Shift>& shift() const { return state_->shift; }

  /// Throws Unsupported for a coefficient on which σ and δ cannot act, such as x^a for d/dx.
  void require_coefficient(const F& a) const {
    if constexpr (std::same_as<F, RationalFunction>) {
      if (variable())
        detail::require_rational_in(a, *variable(), shift() ? shift()->variable() : *variable());
    }
  }

  F sigma(F a, long times = 1) const {
    require_coefficient(a);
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
  F delta(const F& a) const {
    require_coefficient(a);
    return has_delta() ? definition().delta(a) : zero();
  }

  bool operator==(const OreRing& other) const noexcept {
    return state_ == other.state_ || (!state_->key.empty() && state_->key == other.state_->key);
  }

 private:
  struct State {
    Definition definition;
    std::string key;
    std::optional<Shift> shift;
    std::optional<Symbol> variable;
  };

  std::shared_ptr<const State> state_;
};

/// An Ore ring over ℚ(symbols). Every symbol that σ and δ leave alone is a parameter.
using Ring = OreRing<RationalFunction>;

/// S·n = (n+1)·S, or S·qⁿ = q·qⁿ·S for a q-shift.
Ring shift_ring(const Shift& sigma = Shift(Symbol("n")), const std::string& generator = "S");

/// D·x = x·D + 1.
Ring differential_ring(Symbol x, const std::string& generator = "D");

/// The same with generators that are named after their variables, such as Sn and Dx.
Ring shift(Symbol index, std::optional<Symbol> q = std::nullopt);
Ring derivation(Symbol x);

}  // namespace oremod
