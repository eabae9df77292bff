#include <oremod/cli/job.hpp>

#include <algorithm>
#include <nlohmann/json.hpp>

#include <oremod/cli/operator_json.hpp>
#include <oremod/cli/recheck.hpp>
#include <oremod/factor/factor.hpp>
#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/syntax/detail/parse.hpp>
#include <oremod/telescoping/analyze.hpp>
#include <oremod/telescoping/antidifference.hpp>
#include <oremod/telescoping/sums/prove.hpp>
#include <oremod/telescoping/sums/recurrence.hpp>
#include <oremod/telescoping/verify.hpp>

namespace oremod::cli {
namespace {

Symbol variable_named(const std::string& name) {
  const auto is_name = [&] {
    try {
      return Expression::parse(name).is_symbol(name) && name != "infinity";
    } catch (const Error&) {
      return false;
    }
  };
  if (!is_name()) throw InputError("'" + name + "' is not the name of a variable");
  return Symbol(name);
}

Symbol recurrence_variable(const Job& job) {
  if (!job.n.empty()) return variable_named(job.n);
  return detail::parse(job.inputs.front()).argument.value_or(Symbol("n"));
}

std::vector<Symbol> summation_variables(const Job& job) {
  std::vector<Symbol> result;
  for (const std::string& name : job.k) result.push_back(variable_named(name));
  if (result.empty()) result.emplace_back("k");
  return result;
}

Json names_of(const std::vector<Symbol>& symbols) {
  Json names = Json::array();
  for (const Symbol symbol : symbols) names.push_back(symbol.name());
  return names;
}

/// Echoes the input as it was read.
Expression read_input(const Job& job, const std::vector<Symbol>& variables, Json& result) {
  Expression input = Expression::parse(job.inputs.front());
  std::vector<Symbol> parameters = input.free_symbols();
  std::erase_if(parameters,
                [&](Symbol x) { return std::ranges::find(variables, x) != variables.end(); });
  result["input"] = input.to_string();
  result["variables"] = names_of(variables);
  result["parameters"] = names_of(parameters);
  return input;
}

Term read_term(const Job& job, Json& result) {
  std::vector<Symbol> variables = summation_variables(job);
  if (job.command != "telescope" && variables.size() > 1)
    throw Unsupported(job.command + " takes one summation variable");
  if (job.command != "antidifference")
    variables.insert(variables.begin(), recurrence_variable(job));
  return Term::from(read_input(job, variables, result), variables);
}

void require_check(bool passed) {
  if (!passed) throw CheckFailed("the result failed its exact check");
}

Method method_named(const std::string& name) {
  if (name == "factored") return Method::factored;
  if (name == "reduction") return Method::reduction;
  if (name == "zeilberger") return Method::zeilberger;
  if (name == "simplified") return Method::simplified;
  throw InputError("unknown method '" + name +
                   "'; the methods are factored, reduction, zeilberger and simplified");
}

void run_telescope(const Job& job, Json& result) {
  const Term term = read_term(job, result);
  const Method method = method_named(job.method);
  const Telescoper found = telescope(term, {method, job.expand, job.certificate || job.verify});
  if (job.verify) require_check(verify(term, found.op.value(), found.certificates));
  result["exists"] = true;
  result["order"] = found.op.order();
  result["minimal"] =
      found.op.order() == 0 || (method != Method::simplified && term.variables().size() == 2);
  result["method"] = job.method;
  result["checked"] = job.verify ? "exact" : "modular";
  report("writing the result");
  result["operator"] = to_json(found.op, job.abridge);
  for (std::size_t i = 0; job.certificate && i < found.certificates.size(); ++i) {
    result["certificates"][term.variables()[i + 1].name()] = found.certificates[i].to_string();
  }
}

void run_analyze(const Job& job, Json& result) {
  const Term term = read_term(job, result);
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
  const Term term = read_term(job, result);
  const Decomposition parts = additive_decomposition(term);
  if (job.verify) require_check(verify_decomposition(term, parts.certificate, parts.remainder));
  result["summable"] = parts.summable();
  result["certificate"] = parts.certificate.to_string();
  result["remainder"] = parts.remainder.to_string();
}

Json values_json(const std::map<long, RationalFunction>& values) {
  Json object = Json::object();
  for (const auto& [n, value] : values) object[std::to_string(n)] = detail::readable(value);
  return object;
}

void run_recurrence(const Job& job, Json& result) {
  const Symbol n = recurrence_variable(job);
  const Recurrence found = recurrence(read_input(job, {n}, result), n);
  result["order"] = found.op.order();
  result["operator"] = to_json(found.op, job.abridge);
  result["start"] = found.start;
  result["valid_from"] = found.valid_from;
  result["initial_values"] = values_json(found.initial_values);
  result["minimal"] = found.searched_degree ? "searched" : "proved";
  result["grounds"] = found.grounds;
  if (found.searched_degree) result["searched_degree"] = *found.searched_degree;
  result["closed_form"] = found.closed_form ? Json(*found.closed_form) : Json();
  Json& characteristic = result["characteristic_polynomial"] = Json::array();
  for (const RationalFunction& c : characteristic_polynomial(found.op))
    characteristic.push_back(detail::readable(c));
  if (const auto& form = found.inhomogeneous) {
    result["inhomogeneous"] = {{"operator", to_json(form->op, job.abridge)},
                               {"valid_from", form->valid_from},
                               {"variable", form->variable.name()},
                               {"right_sides", form->right_sides}};
  }
  for (const RationalFunction& term : found.terms(job.terms))
    result["terms"].push_back(detail::readable(term));
}

void run_prove(const Job& job, Json& result) {
  const Symbol n = recurrence_variable(job);
  const Proof proof = prove(read_input(job, {n}, result), n);
  result["verdict"] = proof.counterexample ? "disproved" : "proved";
  if (const auto& witness = proof.counterexample) {
    result["counterexample"] = witness->n;
    result["left"] = detail::readable(witness->left);
    result["right"] = detail::readable(witness->right);
    return;
  }
  result["start"] = proof.start;
  result["order"] = proof.op->order();
  result["operator"] = to_json(*proof.op, job.abridge);
  result["valid_from"] = proof.valid_from;
  result["values"] = values_json(proof.values);
}

/// Marks the irreducibility of each leaf, in the order that Factorization lists them.
void mark_leaves(Json& node, std::vector<bool>::const_iterator& next) {
  for (const char* key : {"product", "lclm"}) {
    if (!node.contains(key)) continue;
    for (Json& child : node[key]) mark_leaves(child, next);
    return;
  }
  const bool irreducible = *next++;
  if (node["order"] != 0) node["irreducible"] = irreducible ? "proved" : "unknown";
}

std::vector<Operator> read_operators(const Job& job, Json& result) {
  const Symbol n = job.n.empty() ? Symbol("n") : variable_named(job.n);
  if (n == Symbol("S")) throw InputError("S is the shift, so it cannot be the variable");
  std::optional<Symbol> q;
  std::vector<Symbol> parameters;
  const auto each_input = [&](auto read) {
    for (std::size_t i = 0; i < job.inputs.size(); ++i) {
      try {
        read(job.inputs[i]);
      } catch (Error& error) {
        error.set_input(i);
        throw;
      }
    }
  };
  each_input([&](const std::string& text) {
    const Expression input = Expression::parse(text);
    result["input"].push_back(input.to_string());
    if (!q) q = detail::implicit_base(input, {n});
    for (const Symbol x : input.free_symbols()) {
      if (x != n && x != Symbol("S") && std::ranges::find(parameters, x) == parameters.end())
        parameters.push_back(x);
    }
  });
  result["variables"] = names_of({n});
  result["parameters"] = names_of(parameters);
  std::vector<Operator> operators;
  each_input([&](const std::string& text) {
    operators.push_back(parse_operator(text, shift_ring(Shift(n, q))));
  });
  return operators;
}

void run_operator(const Job& job, Json& result) {
  const std::vector<Operator> operators = read_operators(job, result);
  const auto require_count = [&](std::size_t count) {
    if (operators.size() != count)
      throw InputError("operator " + job.verb +
                       (count == 1 ? " takes one operator" : " takes two operators"));
  };
  result["verb"] = job.verb;
  Operator answer = operators.front();
  if (job.verb == "divide") {
    require_count(2);
    const auto [quotient, remainder] = right_divide(operators[0], operators[1]);
    if (job.verify) require_check(quotient * operators[1] + remainder == operators[0]);
    result["quotient"] = to_json(quotient, job.abridge);
    result["remainder"] = to_json(remainder, job.abridge);
    return;
  }
  if (job.verb == "factor") {
    require_count(1);
    const Factorization factors = factor(answer);
    if (job.verify) require_check(factors.tree.expand() == primitive_part(answer));
    result["operator"] = job.expand ? to_json(primitive_part(answer), job.abridge)
                                    : to_json(factors.tree, job.abridge);
    auto next = factors.irreducible.begin();
    if (!job.expand) mark_leaves(result["operator"], next);
    return;
  }
  if (job.verb == "multiply") {
    for (std::size_t i = 1; i < operators.size(); ++i) answer = answer * operators[i];
  } else if (job.verb == "gcrd") {
    for (std::size_t i = 1; i < operators.size(); ++i) answer = gcrd(answer, operators[i]);
  } else if (job.verb == "lclm") {
    answer = primitive_lclm(operators);
  } else {
    throw InputError("unknown operation '" + job.verb +
                     "'; the operations are multiply, divide, gcrd, lclm and factor");
  }
  if (job.expand || job.verb == "gcrd") answer = primitive_part(answer);
  for (const Operator& each : operators) {
    if (!job.verify || job.verb == "multiply" || each.is_zero()) continue;
    require_check((job.verb == "lclm" ? right_divide(answer, each) : right_divide(each, answer))
                      .remainder.is_zero());
  }
  result["operator"] = to_json(answer, job.abridge);
}

}  // namespace

Json run(const Job& job) {
  using Command = std::pair<std::string_view, void (*)(const Job&, Json&)>;
  static constexpr auto commands = std::to_array<Command>({{"telescope", run_telescope},
                                                           {"analyze", run_analyze},
                                                           {"antidifference", run_antidifference},
                                                           {"recurrence", run_recurrence},
                                                           {"prove", run_prove},
                                                           {"operator", run_operator},
                                                           {"verify", recheck}});
  const auto* command = std::ranges::find(commands, job.command, &Command::first);
  if (command == commands.end())
    throw InputError("unknown command '" + job.command + "'; see oremod --help");
  if (job.inputs.empty()) throw InputError(job.command + " needs an input; see oremod --help");
  if (job.inputs.size() > 1 && job.command != "operator")
    throw InputError(job.command + " takes one input; put it in quotes");
  Json result{{"format", 1}, {"command", job.command}};
  try {
    command->second(job, result);
  } catch (const NoTelescoper& none) {
    result["exists"] = false;
    result["reason"] = none.what();
  }
  return result;
}

Status status_of(const Json& result) {
  const bool no = !result.value("exists", true) || !result.value("summable", true) ||
                  !result.value("verified", true) || result.contains("counterexample");
  return no ? answered_no : answered;
}

}  // namespace oremod::cli
