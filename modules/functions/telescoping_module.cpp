#include <oremod/modules/functions/telescoping_module.hpp>

#include <oremod/modules/functions/detail/horner_certificate.hpp>
#include <oremod/modules/functions/detail/omega.hpp>

namespace oremod {
namespace {

Quotient quotient_of(const detail::Omega& omega) {
  detail::enforce_size(omega);
  const std::vector<Ring> rings{shift_ring(omega.n()), shift_ring(omega.k())};
  const std::array steps{omega.n_quotient().expand(), omega.reduction().kernel().expand()};
  const ModuleElement base = OreModule(detail::Unchecked{}, rings, 1, [=](const Ring& ring) {
                               return Matrix::from_rows({{steps.at(ring == rings[0] ? 0 : 1)}});
                             }).basis_element(0);
  std::vector<ModuleElement> elements;
  for (const Factored& each : omega.basis()) elements.push_back(each.expand() * base);
  elements.push_back(omega.shell().expand() * base);
  return {elements, omega.k().index()};
}

Submodule leading_submodule(const OreModule& module, std::size_t dimension) {
  if (dimension == module.dimension()) return Submodule::whole(module);
  EchelonBasis basis;
  for (std::size_t i = 0; i < dimension; ++i)
    basis.insert(detail::unit_vector(module.dimension(), i));
  return {detail::Unchecked{}, module, std::move(basis)};
}

}  // namespace

TelescopingModule::TelescopingModule(const Term& term)
    : TelescopingModule(std::make_shared<const detail::Omega>(term)) {}

TelescopingModule::TelescopingModule(const std::shared_ptr<const detail::Omega>& omega)
    : TelescopingModule(omega, quotient_of(*omega)) {}

TelescopingModule::TelescopingModule(std::shared_ptr<const detail::Omega> omega,
                                     const Quotient& quotient)
    : OreModule(quotient.module()),
      omega_(std::move(omega)),
      polynomial_submodule_(leading_submodule(*this, omega_->polynomial_dimension()), quotient) {}

const Term& TelescopingModule::base() const {
  return omega_->base();
}

std::vector<Factored> TelescopingModule::basis() const {
  return omega_->basis();
}

const std::vector<PoleOrbit>& TelescopingModule::pole_orbits() const {
  return omega_->orbits();
}

ModuleElement TelescopingModule::class_of(const Term& term) const {
  return quotient()(quotient().source().element({detail::over_base(term, base()).expand()}));
}

Certificate TelescopingModule::certificate(const Operator& telescoper, const Term& term) const {
  return detail::certificate_within(*this, Submodule::whole(*this), telescoper, term);
}

}  // namespace oremod
