#include <oremod/telescoping/detail/multi_telescope.hpp>

#include <algorithm>

#include <oremod/modules/functions/detail/omega.hpp>
#include <oremod/modules/reduction/detail/reduction.hpp>

namespace oremod::detail {
namespace {

/// Stands for Σ Δ(certificates[u]·H), over the summation variables in the order they are summed.
using Witnesses = std::vector<Certificate>;

void add(Witnesses& to, const RationalFunction& scalar, const Witnesses& more) {
  to.resize(std::max(to.size(), more.size()));
  for (std::size_t u = 0; u < more.size(); ++u) to[u] += more[u].scaled(scalar);
}

/// The differences that a partial sum's equations leave out, in terms of H itself.
class Ledger {
 public:
  Ledger(const Term& term, const std::vector<Shift>& shifts, const Closure<Certificate>& closure)
      : term_(term) {
    open(shifts, closure,
         [](const Certificate& witness, const std::vector<std::vector<long>>&, const Vector&) {
           return Witnesses{witness};
         });
  }

  /// After summing over the first of the shifts that `before` has left.
  Ledger(const Ledger& before, const std::vector<Shift>& shifts, const Closure<Vector>& closure)
      : term_(before.term_) {
    open(shifts, closure,
         [&](const Vector& g, const std::vector<std::vector<long>>& elements,
             const Vector& constants) {
           Witnesses total;
           for (std::size_t j = 0; j < elements.size(); ++j) {
             if (!constants[j].is_zero())
               add(total, constants[j], before.tracked(elements[j]).differences);
           }
           add(total, -1, before.shifted({g, {}}, 0).differences);
           total.resize(term_.variables().size() - shifts.size());
           for (std::size_t i = 0; i < g.size(); ++i)
             total.back() += Certificate(g[i], before.basis_[i]);
           return total;
         });
  }

  /// Of the monic relation in the last shift, or of H itself if the rank is 0.
  const Witnesses& last_relation() const { return basis_.empty() ? own_ : steps_.back().back(); }

 private:
  /// Σ coordinates[i]·basis_[i]·H plus differences.
  struct Tracked {
    Vector coordinates;
    Witnesses differences;
  };

  /// lift(witness, elements, constants) gives the differences that Σ constants·elements equals.
  template <class Witness, class Lift>
  void open(const std::vector<Shift>& shifts, const Closure<Witness>& closure, Lift lift) {
    shifts_ = shifts;
    connections_ = closure.connections;
    for (const std::vector<long>& exponents : closure.basis)
      basis_.push_back(shifted_term(term_, shifts, exponents));
    if (closure.vanishing)
      add(own_, closure.scales[0][0].inverse(),
          lift(*closure.vanishing, {std::vector<long>(shifts.size())}, closure.scales[0]));
    steps_.assign(shifts.size(), std::vector<Witnesses>(basis_.size()));
    for (std::size_t v = 0; v < shifts.size(); ++v) {
      for (std::size_t i = 0; i < basis_.size(); ++i) {
        const std::optional<Witness>& witness = closure.witnesses[v][i];
        if (!witness) continue;
        std::vector<std::vector<long>> elements = closure.basis;
        ++elements.emplace_back(closure.basis[i])[v];
        Vector constants = scaled(-closure.scales[v][i], connections_[v].columns()[i]);
        constants.push_back(closure.scales[v][i]);
        add(steps_[v][i], constants.back().inverse(), lift(*witness, elements, constants));
        for (Certificate& each : steps_[v][i]) each = shifts.size() > 1 ? each.combined() : each;
      }
    }
  }

  Tracked shifted(const Tracked& x, std::size_t v) const {
    Tracked result;
    const Factored quotient = term_.shift_quotient(shifts_[v].index());
    for (const Certificate& each : x.differences)
      result.differences.push_back(each.shifted(shifts_[v]).times(quotient));
    for (std::size_t i = 0; i < basis_.size(); ++i) {
      add(result.differences, result.coordinates.emplace_back(shifts_[v](x.coordinates[i])),
          steps_[v][i]);
    }
    result.coordinates = connections_[v] * result.coordinates;
    return result;
  }

  /// H, shifted in all indices but the first.
  Tracked tracked(const std::vector<long>& exponents) const {
    Tracked result{basis_.empty() ? Vector() : unit_vector(basis_.size(), 0), own_};
    for (std::size_t v = 0; v < exponents.size(); ++v) {
      for (long i = 0; i < exponents[v]; ++i) result = shifted(result, v + 1);
    }
    return result;
  }

  Term term_;
  std::vector<Shift> shifts_;
  std::vector<Matrix> connections_;
  std::vector<Factored> basis_;
  Witnesses own_;
  std::vector<std::vector<Witnesses>> steps_;
};

/// The degree of the kernel bounds the rank of the first partial sum, so low degrees go first.
Term in_good_order(const Term& term) {
  std::vector<Symbol> variables = term.variables();
  std::ranges::stable_sort(variables.begin() + 1, variables.end(), {}, [&](Symbol k) {
    const Factored kernel = remove_shell(term, k).base.shift_quotient(k);
    return enforce(rank_limit, kernel_degree(kernel, term.shift(k).variable()));
  });
  return {term.product(), std::move(variables), term.q()};
}

}  // namespace

Telescoper multi_telescope(const Term& term, bool certificate) {
  const std::size_t count = term.variables().size() - 1;
  const Ring ring = shift_ring(term.shift(term.variables()[0]));
  if (term.is_zero())
    return {Operator::one(ring), std::vector<Certificate>(certificate ? count : 0)};
  const Term ordered = in_good_order(term);
  const auto [first_shifts, first] = close_term(ordered);
  Summand sum(Unchecked{}, first_shifts, first.connections, first.first_element());
  std::optional<Ledger> ledger;
  if (certificate) ledger.emplace(ordered, first_shifts, first);
  while (sum.shifts().size() > 1) {
    const auto [shifts, closure] = close_summand(sum, sum.shifts().front().index());
    if (ledger) ledger = Ledger(*ledger, shifts, closure);
    sum = Summand(Unchecked{}, shifts, closure.connections, closure.first_element());
  }
  // The last basis is H, S(H), …, so the last column of its connection is the telescoper.
  Vector coefficients;
  if (sum.rank() > 0)
    coefficients =
        scaled(-1, sum.along(term.variables()[0]).module().connection().columns().back());
  coefficients.emplace_back(1);
  const Operator op = primitive_part(Operator(ring, std::move(coefficients)));
  Telescoper result{{op, "from one summation variable at a time"}, {}};
  for (std::size_t i = 1; ledger && i <= count; ++i) {
    const auto place =
        std::ranges::find(ordered.variables(), term.variables()[i]) - ordered.variables().begin();
    result.certificates.push_back(
        ledger->last_relation().at(place - 1).scaled(op.leading_coefficient()));
  }
  return result;
}

}  // namespace oremod::detail
