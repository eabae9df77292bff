#pragma once

#include <oremod/modules/ore_module.hpp>

namespace oremod {

/// A linear map that commutes with each ∂.
class ModuleMap {
 public:
  /// Column j is the image of basis element j. Throws InputError if it does not commute with ∂.
  ModuleMap(OreModule source, OreModule target, Matrix matrix, std::string name = "");
  ModuleMap(detail::Unchecked /*unchecked*/, OreModule source, OreModule target, Matrix matrix,
            std::string name = "")
      : source_(std::move(source)),
        target_(std::move(target)),
        matrix_(std::move(matrix)),
        name_(std::move(name)) {}

  const OreModule& source() const { return source_; }
  const OreModule& target() const { return target_; }
  const Matrix& matrix() const { return matrix_; }
  /// For people, such as "k -> n-k".
  const std::string& name() const { return name_; }
  ModuleElement operator()(const ModuleElement& element) const;

 private:
  OreModule source_;
  OreModule target_;
  Matrix matrix_;
  std::string name_;
};

/// A subspace of a module that each ∂ preserves.
class Submodule {
 public:
  Submodule(detail::Unchecked unchecked, const OreModule& ambient, EchelonBasis basis);
  /// The least submodule that holds the elements.
  static Submodule generated_by(const OreModule& ambient,
                                const std::vector<ModuleElement>& elements);
  static Submodule whole(const OreModule& ambient);

  const OreModule& ambient() const { return ambient_; }
  /// The submodule as a module of its own, on basis().
  const OreModule& module() const { return module_; }
  const EchelonBasis& basis() const { return *basis_; }
  std::size_t dimension() const { return module_.dimension(); }

  bool contains(const ModuleElement& element) const;
  /// An element of the ambient module as one of module(). Throws InputError if it lies outside.
  ModuleElement restrict(const ModuleElement& element) const;
  ModuleMap inclusion() const;

 private:
  OreModule ambient_;
  std::shared_ptr<const EchelonBasis> basis_;
  OreModule module_;
};

/// The projection onto module/submodule, which is its target().
ModuleMap quotient(const OreModule& module, const Submodule& submodule);

Submodule kernel(const ModuleMap& map);

/// The matrix of ∂ on other elements that form a basis of a submodule.
Matrix connection_on(const std::vector<ModuleElement>& basis);

}  // namespace oremod
