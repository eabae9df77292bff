#pragma once

#include <functional>
#include <memory>
#include <vector>

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod {

class ModuleElement;

/// A module of finite dimension over an Ore ring, with a basis. On coordinates, ∂ acts as
/// v → A·σ(v) + δ(v), where A is the connection. Copies are the same module.
class OreModule {
 public:
  /// Column j of the connection holds the coordinates of ∂ applied to basis element j.
  OreModule(Ring ring, Matrix connection);
  /// The connection is computed when it is first needed.
  OreModule(Ring ring, std::size_t dimension, std::function<Matrix()> connection);

  const Ring& ring() const;
  std::size_t dimension() const;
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
  /// ∂ applied to this element. To apply an operator L, write L(element).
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

/// The primitive operator of least order that sends the element to 0. Shift rings take the
/// multi-modular path, whose result is checked at a fresh prime.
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

namespace detail {
/// Throws InputError if the element belongs to another module.
void require_member(const ModuleElement& element, const OreModule& module);
}  // namespace detail

}  // namespace oremod
