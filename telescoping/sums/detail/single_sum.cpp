// The sums over k of M's basis obey M's connection, up to what happens inside the strips. So they
// and the strips' values span an extension of M, and the given sum is an element of it.
#include <oremod/telescoping/sums/detail/single_sum.hpp>

#include <algorithm>
#include <numeric>
#include <set>

#include <oremod/factor/symmetry.hpp>
#include <oremod/modules/summands/detail/omega.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/telescoping/sums/detail/strip.hpp>

namespace oremod::detail {
namespace {

/// One slope in each sector between the lines of some sums.
std::vector<Rational> sector_slopes(const std::vector<const Summation*>& summations) {
  std::set<Rational> lines{0};
  for (const Summation* each : summations) {
    for (const Form& form : each->forms()) {
      if (form.is_moving()) lines.insert(fraction(-form.slopes[0], form.slopes[1]));
    }
  }
  std::vector<Rational> result{*lines.begin() - 1};
  for (auto line = lines.begin(); line != lines.end(); ++line)
    result.emplace_back(std::next(line) == lines.end() ? Rational(*line + 1)
                                                       : Rational((*line + *std::next(line)) / 2));
  return result;
}

std::vector<bool> live_sectors(const Summation& summation, const std::vector<Rational>& slopes) {
  std::vector<bool> result;
  for (const Rational& slope : slopes) {
    const Strip ray{slope.get_num().get_si(), slope.get_den().get_si(), 0, 0};
    const Signs positive = [&](const Form& form) { return ray.is_positive(form, 0); };
    result.push_back(summation.in_range(positive) && summation.status(positive) == Status::live);
  }
  return result;
}

/// Whether two sums are sums of one formal term, live in the same sectors.
bool share_a_module(const Summation& a, const Summation& b) {
  const std::vector<Rational> slopes = sector_slopes({&a, &b});
  return a.term.variables() == b.term.variables() &&
         live_sectors(a, slopes) == live_sectors(b, slopes) && b.term.ratio_to(a.term);
}

long period_of(const std::vector<Strip>& strips) {
  long period = 1;
  for (const Strip& strip : strips) period = enforce(index_limit, std::lcm(period, strip.beta));
  return period;
}

class Extension {
 public:
  explicit Extension(std::vector<const Summation*> members)
      : members_(std::move(members)),
        first_(*members_.front()),
        n_(first_.term.shift(first_.term.variables()[0])),
        threshold_(n_),
        finder_(threshold_) {
    for (const Summation* member : members_) finder_.add(*member);
    for (const Summation* member : members_)
      finder_.add_poles(member->term.product().rational, first_.term);
    const std::vector<bool> live = live_sectors(first_, sector_slopes({&first_}));
    if (std::ranges::count(live, true) > 0) reduce();
  }

  Model model(bool with_values) {
    const std::vector<Strip> strips = finder_.strips();
    const std::size_t size = basis_.size();
    std::vector<Matrix> blocks{module_ ? module_->connection() : Matrix()};
    std::vector<Vector> defects(size);
    Vector coordinates = class_;
    for (const Strip& strip : strips) {
      StripModule lines(strip, first_.term);
      const std::vector<ModuleElement> found = defects_in(strip, lines);
      if (std::ranges::all_of(found, &ModuleElement::is_zero)) continue;
      blocks.push_back(lines.module().connection());
      for (std::size_t i = 0; i <= size; ++i)
        std::ranges::copy(found[i].coordinates(),
                          std::back_inserter(i < size ? defects[i] : coordinates));
    }
    Matrix connection = block_diagonal(blocks);
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t i = 0; i < defects[j].size(); ++i)
        connection(size + i, j) = std::move(defects[j][i]);
    }
    for (const Vector& column : connection.columns()) threshold_.pass_poles(column);
    threshold_.pass_poles(coordinates);
    const OreModule whole(shift_ring(n_), std::move(connection));
    ModuleElement element = whole.element(std::move(coordinates));
    ModuleElement telescoped = OreModule(shift_ring(n_), blocks.front()).element(class_);
    if (EchelonBasis zero = with_values && module_ ? vanishing_eigenspaces(whole) : EchelonBasis();
        !zero.vectors.empty()) {
      element = quotient(whole, Submodule(Unchecked{}, whole, zero))(element);
      for (Vector& v : zero.vectors) v.resize(size);
      telescoped = quotient(telescoped.module(),
                            Submodule(Unchecked{}, telescoped.module(), zero))(telescoped);
    }
    return {element, threshold_.value(), telescoped, period_of(strips)};
  }

 private:
  /// Everything is kept relative to the Γ functions and powers of the first member.
  void reduce() {
    Certificate total;
    for (const Summation* member : members_)
      total += Certificate(1, member->term.ratio_to(first_.term).value());
    const Factored multiple = members_.size() == 1 ? Factored() : Factored(total.expand());
    if (multiple.is_zero()) return;
    try {
      module_.emplace(first_.term * multiple);
    } catch (const NoTelescoper& none) {
      throw Unsupported(none.what(), first_.place);
    }
    const Omega& omega = module_->omega();
    const Factored& base = omega.base().product().rational;
    for (const Factored& element : omega.basis())
      basis_.push_back(watched(Certificate(1, element * base)));
    for (const Certificate& step : omega.steps().certificates)
      certificates_.push_back(watched(step.times(base)));
    Omega::Classes own = omega.classes({1}, omega.shell());
    certificates_.push_back(watched(own.certificates.front().times(base)));
    class_ = std::move(own.coordinates.front());
  }

  Certificate watched(Certificate f) {
    for (const auto& [coefficient, numerator, factor] : f.summands()) {
      threshold_.pass_poles({coefficient, numerator});
      finder_.add_poles(factor, first_.term);
    }
    return f;
  }

  /// By how much the values in one strip miss the equation of S(each basis element), and last
  /// that of the sum itself.
  std::vector<ModuleElement> defects_in(const Strip& strip, StripModule& lines) const {
    std::vector<ModuleElement> result;
    std::vector<Vector> sums;
    for (const Certificate& element : basis_) {
      sums.push_back(lines.sum(first_, element, strip.low, strip.high).coordinates());
      result.push_back(
          lines.sum(first_, element, strip.low - strip.alpha, strip.high - strip.alpha).step());
    }
    result.push_back(lines.module().zero());
    for (const Summation* member : members_) {
      result.back() =
          result.back() + lines.sum(*member, Certificate(1, member->term.product().rational),
                                    strip.low, strip.high);
    }
    const Matrix values = Matrix::from_columns(lines.module().dimension(), std::move(sums));
    for (std::size_t i = 0; i < certificates_.size(); ++i) {
      const Vector& claimed = i < basis_.size() ? module_->connection().columns()[i] : class_;
      result[i] = result[i] - lines.module().element(values * claimed) -
                  lines.sum(first_, certificates_[i], strip.high + 1, strip.high + strip.beta) +
                  lines.sum(first_, certificates_[i], strip.low, strip.low + strip.beta - 1);
    }
    return result;
  }

  /// An eigenspace without boundary terms whose sums are 0 at one regular index stays 0.
  EchelonBasis vanishing_eigenspaces(const OreModule& whole) {
    const PolynomialSubmodule& polynomials = module_->polynomial_submodule();
    const std::vector<Eigenspace> parts = eigenspaces(polynomials, automorphisms(polynomials));
    EchelonBasis result;
    if (parts.size() <= 1) return result;
    for (const Eigenspace& part : parts)
      std::ranges::for_each(part.basis().vectors,
                            [&](const Vector& v) { threshold_.pass_poles(v); });
    const Vector sums = polynomial_sums(threshold_.value());
    std::vector<std::size_t> line_rows(whole.dimension() - basis_.size());
    std::iota(line_rows.begin(), line_rows.end(), basis_.size());
    const Matrix boundary = whole.connection().rows(line_rows);
    for (const Eigenspace& part : parts) {
      std::vector<Vector> vectors = part.basis().vectors;
      const auto vanishes = [&](Vector& v) {
        RationalFunction sum;
        for (std::size_t i = 0; i < v.size(); ++i) sum += n_.at(v[i], threshold_.value()) * sums[i];
        v.resize(whole.dimension());
        Vector shifted = v;
        for (RationalFunction& entry : shifted) entry = n_(entry);
        return sum.is_zero() && is_zero(boundary * shifted);
      };
      if (std::all_of(vectors.begin(), vectors.end(), vanishes))
        std::ranges::for_each(vectors, [&](const Vector& v) { result.insert(v); });
    }
    for (const Vector& v : result.vectors) threshold_.pass_poles(v);
    return result;
  }

  Vector polynomial_sums(long n) const {
    SummandValues values(first_);
    std::vector<Certificate> sums(module_->polynomial_submodule().dimension());
    values.visit_live(n, [&](const Point& point) {
      const Factored pure = values.pure_at(point);
      for (std::size_t i = 0; i < sums.size(); ++i) {
        if (const auto value = values.rational_at(basis_[i].summands().front().factor, point))
          sums[i] += Certificate(1, *value * pure);
      }
    });
    Vector result;
    for (const Certificate& sum : sums) result.push_back(sum.expand());
    return result;
  }

  std::vector<const Summation*> members_;
  const Summation& first_;
  Shift n_;
  Threshold threshold_;
  StripFinder finder_;
  /// Empty if the members are live only inside strips, or cancel outside them.
  std::optional<TelescopingModule> module_;
  std::vector<Certificate> basis_;
  /// Of the step of each basis element, and last of the class of the members' total.
  std::vector<Certificate> certificates_;
  Vector class_;
};

}  // namespace

Model direct_sum(const std::vector<Model>& models) {
  if (models.size() == 1) return models.front();
  std::vector<ModuleElement> elements;
  std::vector<ModuleElement> telescoped;
  long from = 0;
  long period = 1;
  for (const Model& model : models) {
    elements.push_back(model.element);
    telescoped.push_back(model.telescoped);
    from = std::max(from, model.from);
    period = enforce(index_limit, std::lcm(period, model.period));
  }
  Model result{oremod::direct_sum(elements), from, oremod::direct_sum(telescoped), period};
  enforce(dimension_limit, result.element.module().dimension());
  return result;
}

Operator proved_annihilator(const ModuleElement& element) {
  Operator op = annihilator(element);
  report("checking the operator exactly");
  if (!op(element).is_zero()) throw CheckFailed("an annihilator failed its exact check");
  return op;
}

// Once the strips lie apart, the pattern of signs repeats with their period.
long require_defined(SummandValues& values) {
  const Summation& summation = values.summation();
  Threshold threshold(summation.term.shift(summation.term.variables()[0]));
  StripFinder finder(threshold);
  finder.add(summation);
  const long period = period_of(finder.strips());
  try {
    for (long n = threshold.value(); n < threshold.value() + period; ++n)
      values.visit_live(n, [](const Point&) {});
  } catch (const Undefined& error) {
    throw InputError(std::string("the summand is ") + error.what() +
                         ", and so for infinitely many " + summation.term.variables()[0].name(),
                     error.place());
  }
  return threshold.value();
}

std::vector<Model> single_sum_models(const std::vector<Summation>& summations, bool with_values) {
  std::vector<std::vector<const Summation*>> groups;
  for (const Summation& summation : summations) {
    if (summation.term.is_zero()) continue;
    const auto home = std::ranges::find_if(
        groups, [&](const auto& group) { return share_a_module(*group.front(), summation); });
    (home == groups.end() ? groups.emplace_back() : *home).push_back(&summation);
  }
  std::vector<Model> models;
  models.reserve(groups.size());
  for (auto& group : groups) models.push_back(Extension(std::move(group)).model(with_values));
  return models;
}

}  // namespace oremod::detail
