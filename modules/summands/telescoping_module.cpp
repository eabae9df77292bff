#include <oremod/modules/summands/telescoping_module.hpp>

#include <oremod/modules/summands/detail/omega.hpp>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/connection.hpp>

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

Factored TelescopingModule::over_base(const Term& term) const {
  std::optional<Factored> ratio = term.ratio_to(base());
  if (!ratio) throw InputError("the term is not a rational multiple of the module's");
  return std::move(*ratio);
}

ModuleElement TelescopingModule::class_of(const Term& term) const {
  return element(omega().classes({1}, over_base(term)).coordinates.front());
}

// With term = h·b + Δ(g) and S(bᵢ) = Σ Aⱼᵢ·bⱼ + Δ(gᵢ), Horner's rule on L = Σ Sᵗ·σ⁻ᵗ(cₜ) passes
// through vectors yₜ, and each step from yₜ leaves Sᵗ(Σ σ(yₜ)ᵢ·gᵢ) behind.
Certificate TelescopingModule::certificate(const Operator& telescoper, const Term& term) const {
  if (term.is_zero()) return {};
  report("building the certificate");
  const Shift& n = omega().n();
  const Factored shell = over_base(term);
  const detail::Omega::Classes own = omega().classes({1}, shell);
  const ModuleElement h = element(own.coordinates.front());
  const Certificate own_part = own.certificates.front().combined();
  std::vector<Certificate> basis_parts(h.is_zero() || telescoper.order() == 0 ? 0 : dimension());
  const detail::Omega::Classes* steps = basis_parts.empty() ? nullptr : &omega().steps();
  detail::parallel_for(basis_parts.size(),
                       [&](std::size_t i) { basis_parts[i] = steps->certificates[i].combined(); });

  Certificate result;
  // y is σᵗ⁺¹(yₜ), so that only the small connection is shifted.
  Vector y(dimension());
  for (long t = telescoper.order(); t >= 0; --t) {
    const RationalFunction& c = telescoper.coefficients()[t];
    const Factored moved_base = base().shift_quotient(n.index(), t) / shell;
    std::vector<Certificate> parts(basis_parts.size());
    detail::parallel_for(parts.size(), [&](std::size_t i) {
      if (!y[i].is_zero()) parts[i] = basis_parts[i].shifted(n, t).times(moved_base).scaled(y[i]);
    });
    for (Certificate& part : parts) result += std::move(part);
    result += own_part.shifted(n, t).times(moved_base).scaled(c);
    std::vector<Vector> columns =
        detail::is_zero(y) ? std::vector<Vector>() : connection().columns();
    y.resize(columns.size());
    columns.push_back(h.coordinates());
    y.push_back(c);
    y = detail::shifted(ring(), Matrix::from_columns(dimension(), std::move(columns)), t) * y;
  }
  if (!detail::is_zero(y)) throw InputError("the operator is not a telescoper of the term");
  return result;
}

}  // namespace oremod
