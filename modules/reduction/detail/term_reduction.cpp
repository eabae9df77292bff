#include <algorithm>

#include <oremod/modules/reduction/detail/block_reduction.hpp>
#include <oremod/modules/reduction/detail/centred_basis.hpp>
#include <oremod/modules/reduction/detail/reduction.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod::detail {

namespace {

class TermReduction : public BlockReduction {
 public:
  TermReduction(const NormalForm& form, const std::optional<Centre>& centre, const Shift& sigma,
                Factorer& factorer)
      : factorer_(factorer),
        x_(sigma.variable()),
        shell_(form.shell),
        reduction_(form.kernel, sigma) {
    enforce(polynomial_part_limit, kernel_degree(form.kernel, x_));
    for (const long exponent : reduction_.polynomials().exponents())
      index_of(x_, exponent, {}, shell_);
    if (!centre || basis_.size() < 2) return;
    centred_.emplace(*centre, reduction_.polynomials(), sigma);
    for (std::size_t i = 0; i < basis_.size(); ++i)
      basis_[i] = {{centred_->polynomials()[i] / shell_.expand()}};
  }

  // Functions with the same primes below the line share every inverse.
  std::vector<Result> reduce(const std::vector<Vector>& batch, bool with_certificates) override {
    std::vector<Factored> denominators;
    std::map<std::vector<Polynomial>, std::vector<std::size_t>> groups;
    for (const Vector& f : batch) {
      std::vector<Polynomial> primes;
      for (const auto& entry : denominators.emplace_back(factorer_(f[0].denominator())).factors()) {
        if (reduction_.sigma().moves(entry.first)) primes.push_back(entry.first);
      }
      groups[primes].push_back(denominators.size() - 1);
    }
    std::vector<Reduced> reduced(batch.size());
    for (const auto& [primes, members] : groups) {
      Factored common;
      for (const std::size_t i : members) common = lcm(common, pow(denominators[i], -1).poles(x_));
      Vector numerators;
      for (const std::size_t i : members)
        numerators.push_back(batch[i][0].numerator() * (common / denominators[i]).expand());
      std::vector<Reduced> own = reduction_.reduce(
          numerators, shell_ / common, targets_,
          with_certificates ? Reduction::Parts::all : Reduction::Parts::without_certificate);
      for (std::size_t j = 0; j < members.size(); ++j) {
        for (const PolarPart& part : own[j].polar) {
          if (std::ranges::count(targets_, part.prime) == 0) targets_.push_back(part.prime);
        }
        reduced[members[j]] = std::move(own[j]);
      }
    }
    if (centred_) centre_all(reduced, with_certificates);
    std::vector<Result> results;
    for (Reduced& each : reduced) {
      results.push_back({coordinates_of(each), {}});
      if (with_certificates) results.back().certificate = {each.certificate.times(pow(shell_, -1))};
    }
    return results;
  }

  std::vector<Vector> constants() override {
    const std::optional<Factored> term =
        shift_antiquotient(reduction_.kernel(), reduction_.sigma());
    if (!term) return {};
    return {{pow(*term * shell_, -1).expand()}};
  }

 private:
  void centre_all(std::vector<Reduced>& reduced, bool with_certificates) const {
    std::vector<Vector> columns;
    columns.reserve(reduced.size());
    for (Reduced& each : reduced) columns.push_back(std::move(each.coordinates));
    const Matrix converted = centred_->convert(std::move(columns));
    for (std::size_t i = 0; i < reduced.size(); ++i) {
      reduced[i].coordinates = converted.columns()[i];
      if (with_certificates)
        reduced[i].certificate +=
            reduction_.certificate_of(centred_->preimage(reduced[i].coordinates));
    }
  }

  SparseVector coordinates_of(Reduced& reduced) {
    SparseVector result;
    for (long i = 0; i < std::ssize(reduced.coordinates); ++i) {
      if (!reduced.coordinates[i].is_zero()) result[i] = std::move(reduced.coordinates[i]);
    }
    for (const PolarPart& part : reduced.polar) {
      for (auto& [power, pole, c] : part.terms(x_))
        result[index_of(x_, power, pole, shell_)] = std::move(c);
    }
    return result;
  }

  Factorer& factorer_;
  Symbol x_;
  Factored shell_;
  Reduction reduction_;
  std::optional<CentredBasis> centred_;
  std::vector<Polynomial> targets_;
};

}  // namespace

std::unique_ptr<BlockReduction> term_reduction(const RationalFunction& quotient, const Shift& sigma,
                                               Factorer& factorer, bool is_centred) {
  NormalForm form = rational_normal_form(factorer(quotient), sigma);
  const std::optional<Centre> own = is_centred && kernel_degree(form.kernel, sigma.variable()) > 2
                                        ? centre(form, sigma)
                                        : std::nullopt;
  return std::make_unique<TermReduction>(form, own, sigma, factorer);
}

}  // namespace oremod::detail
