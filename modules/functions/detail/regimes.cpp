#include <oremod/modules/functions/detail/regimes.hpp>

#include <algorithm>

#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {
namespace {

using Kind = Expression::Kind;

/// A part of the cell, with the product so far and the order to which it vanishes there.
struct Branch {
  Cell cell;
  Product term;
  long zeros = 0;
};

/// At a pole, Γ(t) stands for its residue, which is ±1/Γ(1−t), in the q-case times a power of q.
Product reflected(const Gamma& gamma, const std::optional<Symbol>& q) {
  const RationalFunction& t = gamma.argument;
  Product result{{}, {{1 - t, -gamma.exponent, 1, gamma.step}}, {{-1, t * gamma.exponent}}};
  if (gamma.step != 0) result.powers[*q] = t * (t - 1) * (gamma.step * gamma.exponent) / 2;
  return result;
}

void add_denominators(const Expression& node, const Cell& cell, const std::optional<Symbol>& q,
                      Factored& to) {
  if (node.kind == Kind::call) return;
  if (node.kind == Kind::reciprocal ||
      (node.kind == Kind::power && constant_integer(node.operands[1]).value_or(0) < 0))
    to = lcm(to, read_product(node.operands[0], cell.variables, q).rational);
  for (std::size_t i = 0; i < (node.kind == Kind::power ? 1 : node.operands.size()); ++i)
    add_denominators(node.operands[i], cell, q, to);
}

/// Whether a denominator that has no zero for generic parameters has none at its constants either.
bool stays_nonzero(const Polynomial& prime, const std::vector<Shift>& shifts) {
  const Polynomial plain = simplified(prime).numerator();
  if (plain.is_zero()) return false;
  const Factored factors(plain);
  return std::ranges::all_of(factors.factors(), [&](const auto& entry) {
    const Polynomial& p = entry.first;
    std::vector<Shift> own;
    std::ranges::copy_if(shifts, std::back_inserter(own),
                         [&](const Shift& shift) { return p.contains(shift.variable()); });
    if (own.empty()) return vanishes(p) == Truth::no;
    if (are_independent({p})) {
      const Zeros zeros = zeros_of(p, shifts);
      return zeros.known && !zeros.form;
    }
    if (own.size() == 1) return integer_roots(p, own[0]).empty();
    std::vector<Symbol> variables;
    for (const Shift& shift : own) variables.push_back(shift.variable());
    const std::optional<Argument> linear = Argument::of(p, variables);
    return !own[0].q() && linear && is_no_integer(linear->generic);
  });
}

class Splitter {
 public:
  Splitter(const Cell& cell, const Product& product, const std::optional<Symbol>& q)
      : q_(q), branches_{{cell, {product.rational, {}, product.powers}}} {}

  /// A sign whose exponent is not linear is constant on residue classes.
  void split_sign() {
    for (Branch& branch : std::exchange(branches_, {})) {
      const auto sign = branch.term.powers.find(-1);
      if (sign == branch.term.powers.end() || Argument::of(sign->second, branch.cell.variables)) {
        branches_.push_back(std::move(branch));
        continue;
      }
      for (auto& [cell, value] : periodic_values(branch.cell, sign->second, 2))
        branches_.emplace_back(Branch{std::move(cell), branch.term}).term.powers[-1] = value;
    }
  }

  void avoid(const Polynomial& prime) {
    for (const Branch& branch : std::exchange(branches_, {})) {
      std::vector<Shift> shifts;
      for (const Symbol x : branch.cell.variables) shifts.emplace_back(x, q_);
      const Zeros zeros = zeros_of(prime, shifts);
      if (!zeros.known || (holds_alias(prime) && !stays_nonzero(prime, shifts)))
        throw Unsupported("cannot decide where the denominator " + prime.to_string() + " vanishes");
      if (!zeros.form) {
        branches_.push_back(branch);
        continue;
      }
      for (const long side : {1, -1}) {
        if (auto cell = branch.cell.where(*zeros.form * side + -1))
          branches_.push_back({std::move(*cell), branch.term});
      }
      std::optional<Cell> on = branch.cell.where(*zeros.form);
      if (on) on = on->where(*zeros.form * -1);
      if (on) result_.push_back({std::move(*on), std::nullopt});
    }
  }

  /// The product is 0 where this is an integer that is not positive.
  void cut_support(const RationalFunction& argument, bool inverted) {
    for (const Branch& branch : std::exchange(branches_, {})) {
      for (auto& [cell, sign] :
           signs(branch.cell, *Argument::of(argument, branch.cell.variables))) {
        if (sign != Sign::not_positive) {
          branches_.push_back({std::move(cell), branch.term});
        } else if (inverted) {
          result_.push_back({std::move(cell), std::nullopt});
        }
      }
    }
  }

  void include(const Gamma& gamma, bool is_formal) {
    for (Branch& branch : std::exchange(branches_, {})) {
      for (auto& [cell, sign] :
           gamma.scale.is_one() && !is_formal
               ? signs(branch.cell, *Argument::of(gamma.argument, branch.cell.variables))
               : Cases<Sign>{{branch.cell, Sign::no_integer}}) {
        const bool at_pole = sign == Sign::not_positive;
        branches_.push_back(
            {std::move(cell),
             multiply(branch.term, at_pole ? reflected(gamma, q_) : Product{{}, {gamma}, {}}),
             branch.zeros - (at_pole ? gamma.exponent : 0)});
      }
    }
  }

  std::vector<Regime> finish(bool inverted) {
    for (auto& [cell, term, zeros] : branches_) {
      if (term.rational.is_zero()) zeros = 1;
      if (zeros == 0)
        result_.push_back({std::move(cell), std::move(term)});
      else if (inverted == (zeros > 0))
        result_.push_back({std::move(cell), std::nullopt});
    }
    return std::move(result_);
  }

 private:
  std::optional<Symbol> q_;
  std::vector<Branch> branches_;
  std::vector<Regime> result_;
};

}  // namespace

Product read_factor(const Expression& node, const std::vector<Symbol>& variables,
                    const std::optional<Symbol>& q) {
  // The order of a pole at a constant is counted like any other.
  if (node.is_call("factorial") || node.is_call("gamma")) {
    if (const std::optional<Integer> whole = constant_integer(node.operands[0]))
      return {{}, {{Integer(*whole + (node.is_call("gamma") ? 0 : 1))}}, {}};
  }
  Product product = read_product(node, variables, q);
  for (const Gamma& gamma : product.gammas) {
    if (holds_alias(gamma.scale) && !is_no_integer(simplified(gamma.scale).substitute(*q, 1)))
      throw Unsupported("cannot decide whether " + gamma.scale.to_string() + " is a power of " +
                        q->name());
  }
  for (const auto& [base, exponent] : product.powers) {
    if (holds_alias(base) && vanishes(base) != Truth::no)
      throw Unsupported("the base " + base.to_string() + " is not known to differ from 0");
    for (const Symbol x : variables) {
      const RationalFunction step = exponent.translate(x, 1) - exponent;
      const auto is_variable = [&](Symbol y) { return std::ranges::count(variables, y) > 0; };
      const bool is_rational =
          q && base == *q ? step.denominator().is_constant() && step.numerator().total_degree() <= 1
                          : std::ranges::all_of(step.symbols(), is_variable);
      if (is_rational) continue;
      throw Unsupported(
          "a step in " + x.name() + " multiplies the term by (" + base.to_string() + ")^(" +
          step.to_string() +
          "), which is not rational in the parameters; give the power a name of its own");
    }
  }
  return product;
}

std::vector<Regime> regimes(const Cell& cell, const Expression& node, const Product& product,
                            bool inverted, const std::optional<Symbol>& q, bool is_formal) {
  Splitter splitter(cell, product, q);
  splitter.split_sign();
  if (!is_formal) {
    Factored denominators =
        inverted && node.kind != Kind::call ? lcm({}, product.rational) : Factored();
    add_denominators(node, cell, q, denominators);
    for (const auto& entry : denominators.factors()) splitter.avoid(entry.first);
    if (node.is_call("binomial") || node.is_call("qbinomial"))
      splitter.cut_support(to_rational_function(node.operands[1]) + 1, inverted);
  }
  for (const Gamma& gamma : product.gammas) splitter.include(gamma, is_formal);
  return splitter.finish(inverted);
}

}  // namespace oremod::detail
