#include <algorithm>

#include <oremod/modules/reduction/detail/block_reduction.hpp>
#include <oremod/modules/reduction/detail/reduction.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod::detail {
namespace {

class TermReduction : public BlockReduction {
 public:
  TermReduction(const NormalForm& form, const Shift& sigma, Factorer& factorer)
      : factorer_(factorer), shell_(form.shell), reduction_(form.kernel, sigma) {
    enforce(polynomial_part_limit, kernel_degree(form.kernel, sigma.variable()));
    for (const long exponent : reduction_.polynomials().exponents()) extend(power(exponent));
  }

  Result reduce(const Vector& f) override {
    const Factored factor = shell_ / factorer_(f[0].denominator());
    Reduced reduced = reduction_.reduce({f[0].numerator()}, factor, targets_).front();
    Result result{{}, {reduced.certificate.times(pow(shell_, -1))}};
    for (long i = 0; i < std::ssize(reduced.coordinates); ++i) {
      if (!reduced.coordinates[i].is_zero())
        result.coordinates[i] = std::move(reduced.coordinates[i]);
    }
    for (const PolarPart& part : reduced.polar) {
      if (std::ranges::find(targets_, part.prime) == targets_.end()) targets_.push_back(part.prime);
      long order = part.order;
      for (Vector& digit : part.digits(reduction_.sigma().variable())) {
        for (long i = 0; i < std::ssize(digit); ++i) {
          if (digit[i].is_zero()) continue;
          const auto [place, is_new] = places_.try_emplace({part.prime, order, i}, basis_.size());
          if (is_new) extend(power(i) * Factored::of_irreducible(part.prime, -order));
          result.coordinates[place->second] = std::move(digit[i]);
        }
        --order;
      }
    }
    return result;
  }

  std::vector<Vector> constants() override {
    const std::optional<Factored> term =
        shift_antiquotient(reduction_.kernel(), reduction_.sigma());
    if (!term) return {};
    return {{pow(*term * shell_, -1).expand()}};
  }

 private:
  Factored power(long exponent) const {
    return Factored::of_irreducible(reduction_.sigma().variable(), exponent);
  }

  void extend(const Factored& element) { basis_.push_back({(element / shell_).expand()}); }

  Factorer& factorer_;
  Factored shell_;
  Reduction reduction_;
  std::vector<Polynomial> targets_;
  std::map<std::tuple<Polynomial, long, long>, long> places_;
};

}  // namespace

std::unique_ptr<BlockReduction> term_reduction(const RationalFunction& quotient, const Shift& sigma,
                                               Factorer& factorer) {
  return std::make_unique<TermReduction>(rational_normal_form(factorer(quotient), sigma), sigma,
                                         factorer);
}

}  // namespace oremod::detail
