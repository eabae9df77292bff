#include <algorithm>

#include <nlohmann/json.hpp>

#include <oremod/cli/commands.hpp>
#include <oremod/cli/operator_json.hpp>
#include <oremod/modules/composition.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/telescoping/analyze.hpp>
#include <oremod/telescoping/antidifference.hpp>
#include <oremod/telescoping/finite_rank.hpp>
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

void add_telescoper(const Job& job, const FactoredOperator& op, bool is_minimal, Json& result) {
  result["exists"] = true;
  result["order"] = op.order();
  result["minimal"] = op.order() == 0 || is_minimal;
  result["method"] = job.method;
  result["checked"] = job.verify ? "exact" : "modular";
  report("writing the result");
  result["operator"] = to_json(op, job.abridge);
}

void telescope_finite_rank(const Job& job, const FiniteRankSummand& summand, Symbol k,
                           Json& result) {
  const Method method = method_named(job.method);
  if (method != Method::factored && method != Method::reduction)
    throw Unsupported(
        "this method takes a hypergeometric term; the factored method takes this summand");
  const FactoredOperator op = summand.telescoper(job.expand || method == Method::reduction);
  const std::string certificate =
      job.certificate || job.verify ? summand.certificate(op.value()) : "";
  add_telescoper(job, op, true, result);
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
  const std::vector<Symbol> variables = variables_of(job, input, result);
  if (has_finite_rank_only(input.expression, variables))
    return telescope_finite_rank(job, {input.expression, variables, input.definitions},
                                 variables[1], result);
  const Term term = Term::from(input.expression, variables);
  const Method method = method_named(job.method);
  const Telescoper found = telescope(term, {method, job.expand, job.certificate || job.verify});
  if (job.verify) require_check(verify(term, found.op.value(), found.certificates));
  add_telescoper(job, found.op, method != Method::simplified && variables.size() == 2, result);
  for (std::size_t i = 0; job.certificate && i < found.certificates.size(); ++i)
    result["certificates"][variables[i + 1].name()] = found.certificates[i].to_string();
}

void run_analyze(const Job& job, Json& result) {
  const Input input(job);
  if (detail::find_node(input.expression, [](const Expression& e) {
        return e.is_call("sum") || e.is_call("hypergeom");
      }) != nullptr)
    return analyze_sum(input, result);
  const std::vector<Symbol> variables = variables_of(job, input, result);
  if (has_finite_rank_only(input.expression, variables))
    return analyze_finite_rank({input.expression, variables, input.definitions}, result);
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
