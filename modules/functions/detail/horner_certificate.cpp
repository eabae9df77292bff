#include <oremod/modules/functions/detail/horner_certificate.hpp>

#include <oremod/modules/functions/detail/omega.hpp>

#include <oremod/modules/reduction/detail/quotient_state.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/connection.hpp>

namespace oremod::detail {
namespace {

/// The gᵢ with S(bᵢ) = Σ Aⱼᵢ·bⱼ + Δ(gᵢ), on the basis b of the part.
std::vector<Certificate> step_certificates(QuotientState& state, const Submodule& part) {
  const Ring& ring = part.ambient().ring();
  const auto steps = state.reduce(state.steps_in(ring), true);
  std::vector<Certificate> whole(part.ambient().dimension());
  parallel_for(whole.size(), [&](std::size_t j) { whole[j] = steps[j].certificate[0].combined(); });
  const Matrix basis = part.inclusion().matrix();
  std::vector<Certificate> result(part.dimension());
  parallel_for(result.size(), [&](std::size_t i) {
    for (std::size_t j = 0; j < whole.size(); ++j)
      result[i] += whole[j].scaled(ring.sigma(basis(j, i)));
    result[i] = result[i].combined();
  });
  return result;
}

}  // namespace

// With term = h·b + Δ(g), Horner's rule on L = Σ Sᵗ·σ⁻ᵗ(cₜ) passes through vectors yₜ, and each
// step from yₜ leaves Sᵗ(Σ σ(yₜ)ᵢ·gᵢ) behind.
Certificate certificate_within(const TelescopingModule& module, const Submodule& part,
                               const Operator& telescoper, const Term& term) {
  if (term.is_zero()) return {};
  report("building the certificate");
  QuotientState& state = QuotientState::of(module.quotient());
  const Shift& n = *module.ring().shift();
  const Factored shell = over_base(term, module.base());
  Vector own = module.class_of(term).coordinates();
  own.resize(part.ambient().dimension());
  const ModuleElement h = part.restrict(part.ambient().element(own));
  const Certificate own_part = state.reduce({{shell.expand()}}, true)[0].certificate[0].combined();
  const std::vector<Certificate> steps = h.is_zero() || telescoper.order() == 0
                                             ? std::vector<Certificate>()
                                             : step_certificates(state, part);
  Certificate result;
  // y is σᵗ⁺¹(yₜ), so that only the small connection is shifted.
  Vector y(part.dimension());
  for (long t = telescoper.order(); t >= 0; --t) {
    const RationalFunction& c = telescoper.coefficients()[t];
    const Factored moved_base = module.base().shift_quotient(n.index(), t) / shell;
    std::vector<Certificate> moved(steps.size());
    parallel_for(moved.size(), [&](std::size_t i) {
      if (!y[i].is_zero()) moved[i] = steps[i].shifted(n, t).times(moved_base).scaled(y[i]);
    });
    for (Certificate& each : moved) result += std::move(each);
    result += own_part.shifted(n, t).times(moved_base).scaled(c);
    std::vector<Vector> columns =
        is_zero(y) ? std::vector<Vector>() : part.module().connection().columns();
    y.resize(columns.size());
    columns.push_back(h.coordinates());
    y.push_back(c);
    y = shifted(module.ring(), Matrix::from_columns(part.dimension(), std::move(columns)), t) * y;
  }
  if (!is_zero(y)) throw InputError("the operator is not a telescoper of the term");
  return result;
}

}  // namespace oremod::detail
