#pragma once

#include <oremod/modules/submodule.hpp>

namespace oremod {

/// One summand of a submodule that has been split by endomorphisms.
class Eigenspace : public Submodule {
 public:
  /// What parts this summand from the others, such as "k -> n-k has eigenvalue -1".
  const std::string& description() const { return description_; }

  /// The component in module() of an element of what was split, or of its ambient module.
  ModuleElement project(const ModuleElement& element) const;

 private:
  friend std::vector<Eigenspace> eigenspaces(const Submodule& whole,
                                             const std::vector<ModuleMap>& maps);

  /// v → the entries at `pivots` of idempotent(map)·v.
  struct Projection {
    std::shared_ptr<const Matrix> map;
    Vector idempotent;
    std::vector<std::size_t> pivots;
  };

  Eigenspace(Submodule space, Submodule whole)
      : Submodule(std::move(space)), whole_(std::move(whole)) {}
  /// Just this summand if the map does not preserve it or does not split it.
  std::vector<Eigenspace> split(const Matrix& map, const std::string& name) const;

  Submodule whole_;
  std::string description_;
  std::vector<Projection> projections_;
};

/// Splits a submodule by the factors, over the constants, of the first map's minimal polynomial,
/// and then each summand by each later map that preserves it. The maps act on whole.module(),
/// which is also the ambient module of the results.
std::vector<Eigenspace> eigenspaces(const Submodule& whole, const std::vector<ModuleMap>& maps);
std::vector<Eigenspace> eigenspaces(const OreModule& whole, const std::vector<ModuleMap>& maps);

}  // namespace oremod
