#include <algorithm>

#include <nlohmann/json.hpp>

#include <oremod/cli/commands.hpp>
#include <oremod/cli/operator_json.hpp>
#include <oremod/factor/detail/tree_values.hpp>
#include <oremod/modules/composition.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/telescoping/analyze.hpp>
#include <oremod/telescoping/antidifference.hpp>
#include <oremod/telescoping/finite_rank.hpp>
#include <oremod/telescoping/integral.hpp>
#include <oremod/telescoping/invariants.hpp>
#include <oremod/telescoping/verify.hpp>

namespace oremod::cli {
namespace {

/// The variables of a term, which are echoed with it.
std::vector<Symbol> variables_of(const Job& job, const Input& input, Json& result) {
  std::vector<Symbol> variables;
  for (const std::string& name : job.k) variables.push_back(variable_named(name));
  if (variables.empty()) variables.emplace_back("k");
  if (job.command != "telescope" && variables.size() > 1)
    throw Unsupported(job.command + " takes one summation variable");
  if (job.command != "antidifference") variables.insert(variables.begin(), input.n);
  input.echo(variables, result);
  return variables;
}

Method method_named(const std::string& name) {
  if (name == "factored") return Method::factored;
  if (name == "reduction") return Method::reduction;
  if (name == "zeilberger") return Method::zeilberger;
  if (name == "simplified") return Method::simplified;
  throw InputError("unknown method '" + name +
                   "'; the methods are factored, reduction, zeilberger and simplified");
}

/// Returns the tree that is printed, which is `op` up to a left factor.
FactoredOperator add_telescoper(const Job& job, const FactoredOperator& op, bool is_minimal,
                                Json& result) {
  result["exists"] = true;
  result["order"] = op.order();
  result["minimal"] = op.order() == 0 || is_minimal;
  result["method"] = job.method;
  result["checked"] = job.verify ? "exact" : "modular";
  if (job.complete && !job.expand) {
    const Factorization factors = factor_leaves(op);
    require_check(detail::are_proportional(factors.tree, op));
    result["complete"] = true;
    result["operator"] = to_json(factors, job.abridge);
    return factors.tree;
  }
  report("writing the result");
  result["operator"] = to_json(op, job.abridge, job.deferred);
  return op;
}

/// Whether one operator is asked for. Throws Unsupported for the methods that only terms have.
bool wants_expansion(const Job& job) {
  const Method method = method_named(job.method);
  if (method != Method::factored && method != Method::reduction)
    throw Unsupported("this method takes a hypergeometric summand; the factored method takes this");
  return job.expand || method == Method::reduction;
}

void telescope_integrand(const Job& job, const Input& input, Json& result) {
  if (!job.k.empty()) throw InputError("give either -k or --integrate");
  const Symbol x = variable_named(job.integrate);
  input.echo({input.n, x}, result);
  result["integrate"] = x.name();
  const Integrand integrand(input.expression, input.n, x);
  const FactoredOperator op =
      add_telescoper(job, integrand.telescoper(wants_expansion(job)), true, result);
  if (!job.certificate && !job.verify) return;
  const RationalFunction certificate = integrand.certificate(op.value());
  if (job.certificate) result["certificates"][x.name()] = detail::readable(certificate);
}

void add_invariants(const Job& job, const Term& term, Json& result) {
  if (job.invariants) {
    const Invariants found = invariants(term);
    result["characteristic_polynomial"] = texts_json(found.characteristic_polynomial);
    Json& parts = result["eigenspace_polynomials"] = Json::array();
    for (const Vector& each : found.eigenspaces) parts.push_back(texts_json(each));
    result["invariants_from"] = std::array{"critical points", "connection", "operators"}.at(
        static_cast<std::size_t>(found.source));
  }
  if (job.p_curvature == 0) return;
  Json coefficients = Json::array();
  for (const RationalFunction& c : p_curvature_polynomial(term, job.p_curvature))
    coefficients.push_back(c.to_string());
  result["p_curvature"] = {{"prime", job.p_curvature}, {"polynomial", coefficients}};
}

void telescope_finite_rank(const Job& job, const FiniteRankSummand& summand, Symbol k,
                           Json& result) {
  const FactoredOperator op =
      add_telescoper(job, summand.telescoper(wants_expansion(job)), true, result);
  const std::string certificate =
      job.certificate || job.verify ? summand.certificate(op.value()) : "";
  if (job.certificate) result["certificates"][k.name()] = certificate;
}

void analyze_finite_rank(const FiniteRankSummand& summand, Json& result) {
  const ModuleElement h = summand.summed_class();
  const OreModule& module = h.module();
  result["exists"] = true;
  result["lower_bound"] =
      detail::cyclic_order(*module.ring().shift(), module.connection(), h.coordinates());
  result["upper_bound"] = module.dimension();
  result["dimension"] = module.dimension();
  Json& blocks = result["blocks"] = Json::array();
  for (const std::vector<std::size_t>& block : diagonal_blocks(module))
    blocks.push_back(block.size());
}

}  // namespace

void run_telescope(const Job& job, Json& result) {
  const Input input(job);
  if (!job.integrate.empty()) return telescope_integrand(job, input, result);
  const std::vector<Symbol> variables = variables_of(job, input, result);
  if (has_finite_rank_only(input.expression, variables))
    return telescope_finite_rank(job, {input.expression, variables, input.definitions},
                                 variables[1], result);
  const Term term = Term::from(input.expression, variables);
  const Method method = method_named(job.method);
  const Telescoper found =
      telescope(term, {method, job.expand, job.certificate || job.verify, job.complete});
  if (job.verify) require_check(verify(term, found.op.value(), found.certificates));
  const FactoredOperator op =
      add_telescoper(job, found.op, method != Method::simplified && variables.size() == 2, result);
  for (std::size_t i = 0; job.certificate && i < found.certificates.size(); ++i) {
    const Certificate& own = found.certificates[i];
    result["certificates"][variables[i + 1].name()] =
        job.complete
            ? own.scaled(op.leading_coefficient() / found.op.leading_coefficient()).to_string()
            : own.to_string();
  }
}

void run_analyze(const Job& job, Json& result) {
  const Input input(job);
  const bool is_sum = holds_sum(input.expression);
  const std::vector<Symbol> variables =
      is_sum ? std::vector<Symbol>() : variables_of(job, input, result);
  if (is_sum || has_finite_rank_only(input.expression, variables)) {
    if (job.invariants || job.p_curvature != 0)
      throw Unsupported("--invariants and --p-curvature take a hypergeometric term");
    return is_sum ? analyze_sum(input, result)
                  : analyze_finite_rank({input.expression, variables, input.definitions}, result);
  }
  const Term term = Term::from(input.expression, variables);
  const Analysis analysis = analyze(term);
  result["exists"] = true;
  result["lower_bound"] = analysis.lower_bound;
  result["upper_bound"] = analysis.upper_bound;
  result["abramov_le_bound"] = abramov_le_bound(term);
  const std::optional<long> published = mohammed_zeilberger_bound(term);
  result["mohammed_zeilberger_bound"] = published ? Json(*published) : Json();
  result["dimension"] = analysis.dimension;
  result["eigenspaces"] = analysis.eigenspaces;
  Json& orbits = result["orbits"] = Json::array();
  for (const PoleOrbit& orbit : analysis.orbits) {
    orbits.push_back({{"denominator", orbit.primes.front().to_string()},
                      {"period", orbit.primes.size()},
                      {"pole_order", orbit.order},
                      {"dimension", orbit.dimension()}});
  }
  add_invariants(job, term, result);
}

void run_antidifference(const Job& job, Json& result) {
  const Input input(job);
  const std::vector<Symbol> variables = variables_of(job, input, result);
  if (has_finite_rank_only(input.expression, variables)) {
    const auto [certificate, remainder] =
        FiniteRankSummand(input.expression, variables, input.definitions).antidifference();
    result.update(
        {{"summable", remainder == "0"}, {"certificate", certificate}, {"remainder", remainder}});
    return;
  }
  const Term term = Term::from(input.expression, variables);
  const Decomposition parts = additive_decomposition(term);
  if (job.verify) require_check(verify_decomposition(term, parts.certificate, parts.remainder));
  result["summable"] = parts.summable();
  result["certificate"] = parts.certificate.to_string();
  result["remainder"] = parts.remainder.to_string();
}

}  // namespace oremod::cli
