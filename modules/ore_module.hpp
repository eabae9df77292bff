#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod {

class ModuleElement;

namespace detail {
/// Marks a constructor that takes its caller's word for an invariant.
struct Unchecked {};
}  // namespace detail

/// A space of finite dimension, with a basis, on which the generators of some Ore rings act and
/// commute. On coordinates, each ∂ acts as v → A·σ(v) + δ(v), where A is its connection. Copies are
/// the same module.
class OreModule {
 public:
  /// Column j of the connection holds the coordinates of ∂ applied to basis element j.
  OreModule(Ring ring, Matrix connection);
  /// The connection is computed when it is first needed.
  OreModule(Ring ring, std::size_t dimension, std::function<Matrix()> connection);
  /// One connection for each of one or more rings. Throws InputError unless they commute.
  OreModule(const std::vector<Ring>& rings, const std::vector<Matrix>& connections);
  /// The function gives the connection of one of the rings, when that is first needed.
  OreModule(detail::Unchecked unchecked, const std::vector<Ring>& rings, std::size_t dimension,
            const std::function<Matrix(const Ring&)>& connection);

  const std::vector<Ring>& rings() const;
  /// The one that shifts this index, or differentiates in this variable.
  const Ring& ring_of(Symbol variable) const;
  /// The same space and basis, with one operator.
  const OreModule& along(const Ring& ring) const;
  std::size_t dimension() const;
  /// These throw InputError unless the module has exactly one operator.
  const Ring& ring() const;
  const Matrix& connection() const;

  ModuleElement element(Vector coordinates) const;
  ModuleElement basis_element(std::size_t index) const;
  ModuleElement zero() const;

  bool operator==(const OreModule& other) const = default;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

class ModuleElement {
 public:
  ModuleElement(OreModule module, Vector coordinates);

  const OreModule& module() const { return module_; }
  const Vector& coordinates() const { return coordinates_; }
  bool is_zero() const { return detail::is_zero(coordinates_); }
  /// In the module of one of the operators.
  ModuleElement along(const Ring& ring) const { return {module_.along(ring), coordinates_}; }
  ModuleElement along(Symbol variable) const { return along(module_.ring_of(variable)); }
  /// The generator of one of the rings, applied to this element.
  ModuleElement step_in(const Ring& ring) const {
    return {module_, along(ring).step().coordinates_};
  }
  /// The same in a module with one operator. To apply an operator L, write L(element).
  ModuleElement step() const;
  /// So many steps, which may be 0.
  ModuleElement steps(std::size_t count) const;

  bool operator==(const ModuleElement& other) const = default;

 private:
  OreModule module_;
  Vector coordinates_;
};

ModuleElement operator+(const ModuleElement& a, const ModuleElement& b);
ModuleElement operator-(const ModuleElement& a, const ModuleElement& b);
ModuleElement operator*(const RationalFunction& scalar, const ModuleElement& a);

/// The primitive operator of least order that sends the element to 0, in a module with one
/// operator. It is computed modulo primes, and checked at a fresh one.
Operator annihilator(const ModuleElement& element);

/// The class of 1 in ring/(ring·a): a generic solution of a. Its module has the basis 1, ∂, ….
ModuleElement generic_solution(const Operator& a);

/// The bases follow one another.
OreModule direct_sum(const std::vector<OreModule>& modules);
/// The tuple of the elements, in the direct sum of their modules.
ModuleElement direct_sum(const std::vector<ModuleElement>& elements);

/// The module of products. The basis element aᵢ⊗bⱼ has the index i·dim(b) + j. ∂ acts on both
/// factors if δ = 0, and else by Leibniz's rule.
OreModule tensor_product(const OreModule& a, const OreModule& b);
ModuleElement tensor_product(const ModuleElement& a, const ModuleElement& b);

/// The linear forms on a module, on the dual basis. Throws InputError if a shift is not invertible.
OreModule dual(const OreModule& module);

/// The basis has the products of so many basis elements, with repeats or without, in
/// colexicographic order: e₀e₀, e₀e₁, e₁e₁, e₀e₂, ….
OreModule symmetric_power(const OreModule& module, std::size_t degree);
OreModule exterior_power(const OreModule& module, std::size_t degree);
/// The product of one or more elements of a module, in that power of it.
ModuleElement symmetric_product(const std::vector<ModuleElement>& elements);
ModuleElement exterior_product(const std::vector<ModuleElement>& elements);

/// The function f(images), over other rings. An index becomes a linear form in the new indices with
/// integer slopes, the x of d/dx a function of the new continuous variables, and a parameter a
/// constant.
ModuleElement substitute(const ModuleElement& f, const std::map<Symbol, RationalFunction>& images,
                         const std::vector<Ring>& rings);

namespace detail {
/// Throws InputError if the element belongs to another module.
void require_member(const ModuleElement& element, const OreModule& module);
/// Throws InputError unless the same rings act on both.
void require_same_rings(const OreModule& a, const OreModule& b);
/// The order of the annihilator, at a random point: never too high, and almost surely exact.
long order_of(const ModuleElement& element);
}  // namespace detail

}  // namespace oremod
