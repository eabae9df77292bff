#include <oremod/telescoping/multisum.hpp>

#include <algorithm>

#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/modules/reduction/quotient.hpp>
#include <oremod/modules/relations.hpp>
#include <oremod/modules/submodule.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod {

namespace {

OreModule module_over(const std::vector<Shift>& shifts, const std::vector<Matrix>& connections,
                      std::size_t rank) {
  std::vector<Ring> rings;
  rings.reserve(shifts.size());
  for (const Shift& sigma : shifts) rings.push_back(shift_ring(sigma));
  return rings.empty() && connections.empty() ? OreModule(detail::Unchecked{}, {}, rank, nullptr)
                                              : OreModule(rings, connections);
}

PartialSum on_shifts(const ModuleElement& f, Symbol k, bool with_certificates) {
  const Quotient quotient = [&] {
    try {
      return Quotient(f, k);
    } catch (const NoTelescoper& none) {
      throw LimitExceeded(none.what());
    }
  }();
  const std::vector<Ring>& rings = quotient.module().rings();
  const detail::Staircase shifts =
      detail::with_retries([&] { return detail::staircase_of(quotient(f)); });
  const std::size_t rank = shifts.basis.size();
  const OreModule module(detail::Unchecked{}, rings, rank, [=](const Ring& ring) {
    std::vector<ModuleElement> basis;
    basis.reserve(rank);
    for (const Vector& v : shifts.basis) basis.push_back(quotient.module().along(ring).element(v));
    return connection_on(basis);
  });
  PartialSum result{
      Summand(rank == 0 ? module.zero() : module.basis_element(0)), shifts.monomials, {}};
  if (!with_certificates) return result;

  std::vector<Vector> lifted;
  const auto place =
      std::ranges::find(f.module().rings(), k, &Ring::variable) - f.module().rings().begin();
  for (Exponents monomial : shifts.monomials) {
    monomial.insert(monomial.begin() + place, 0);
    lifted.push_back(Relation{{{monomial, 1}}}(f).coordinates());
  }
  for (const Ring& ring : rings) {
    const Matrix images =
        Matrix::from_columns(f.module().dimension(), lifted) * module.along(ring).connection();
    std::vector<Vector>& certificates = result.certificates.emplace_back();
    for (std::size_t i = 0; i < rank; ++i)
      certificates.push_back(quotient
                                 .certificate(f.module().element(lifted[i]).step_in(ring) -
                                              f.module().element(images.columns()[i]))
                                 .coordinates());
  }
  return result;
}

}  // namespace

Summand::Summand(std::vector<Shift> shifts, const std::vector<Matrix>& connections,
                 Vector coordinates)
    : element_(module_over(shifts, connections, coordinates.size()).zero()),
      shifts_(std::move(shifts)) {
  element_ = element_.module().element(std::move(coordinates));
}

Summand::Summand(ModuleElement element) : element_(std::move(element)) {
  for (const Ring& ring : element_.module().rings())
    shifts_.push_back(ring.shift() ? *ring.shift() : throw InputError("a summand has only shifts"));
}

PartialSum sum_over(const Summand& summand, Symbol k) {
  return on_shifts(summand.element(), k, true);
}

std::vector<Summand> partial_sums(const Term& term) {
  std::vector<Symbol> variables = term.variables();
  if (variables.size() < 2) throw InputError("the term has no variable to sum over");
  std::rotate(variables.begin(), variables.begin() + 1, variables.end());
  std::vector<Summand> result;
  ModuleElement f = detail::element_of(Term(term.product(), variables, term.q()));
  for (std::size_t i = 0; i + 1 < variables.size(); ++i)
    f = result.emplace_back(on_shifts(f, variables[i], false).sum).element();
  return result;
}

}  // namespace oremod
