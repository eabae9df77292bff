#include <oremod/modules/functions/telescoping_module.hpp>

#include <oremod/modules/functions/detail/horner_certificate.hpp>
#include <oremod/modules/functions/detail/omega.hpp>

namespace oremod {
namespace {

OreModule module_of(const std::shared_ptr<const detail::Omega>& omega) {
  const std::size_t dimension = detail::enforce_size(*omega);
  return {shift_ring(omega->n()), dimension, [omega, dimension] {
            return Matrix::from_columns(dimension, omega->steps().coordinates);
          }};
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
    : OreModule(module_of(omega)),
      polynomial_submodule_(leading_submodule(*this, omega->polynomial_dimension()), omega) {}

const Term& TelescopingModule::base() const {
  return omega().base();
}

std::vector<Factored> TelescopingModule::basis() const {
  return omega().basis();
}

const std::vector<PoleOrbit>& TelescopingModule::pole_orbits() const {
  return omega().orbits();
}

ModuleElement TelescopingModule::class_of(const Term& term) const {
  return element(omega().classes({1}, omega().over_base(term)).coordinates.front());
}

Certificate TelescopingModule::certificate(const Operator& telescoper, const Term& term) const {
  return detail::certificate_within(*this, Submodule::whole(*this), telescoper, term);
}

}  // namespace oremod
