#include <oremod/cli/recheck.hpp>

#include <algorithm>
#include <nlohmann/json.hpp>

#include <oremod/cli/operator_json.hpp>

#include <oremod/ore/syntax/detail/evaluate.hpp>

#include <oremod/cli/input.hpp>
#include <oremod/cli/recheck_forms.hpp>
#include <oremod/telescoping/finite_rank.hpp>
#include <oremod/telescoping/verify.hpp>

namespace oremod::cli {
namespace {

/// A claim of the stored result is false.
struct Refuted {
  std::string reason;
};

void require(bool holds, const std::string& otherwise) {
  if (!holds) throw Refuted{otherwise};
}

Json parse_result(const std::string& text) {
  const auto shallow = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    if (depth > 100) throw Unsupported("the JSON nests deeper than the limit of 100");
    return true;
  };
  try {
    Json stored = Json::parse(text, shallow);
    if (!stored.is_object() || !stored.contains("format") || !stored.contains("command"))
      throw InputError("this JSON is not a result of oremod");
    if (stored["format"] != 1)
      throw Unsupported("this version reads results of format 1, not " + stored["format"].dump());
    if (stored.contains("error")) throw InputError("this JSON records an error, not a result");
    return stored;
  } catch (const Json::parse_error& error) {
    const std::size_t at = std::min(text.size(), std::max<std::size_t>(error.byte, 1) - 1);
    throw InputError("this is not valid JSON; a result is written with --format json",
                     Span{at, at + 1});
  }
}

/// The job that gave a stored result.
Job job_of(const Json& stored) {
  Job job;
  job.command = stored.at("command");
  if (job.command == "verify") throw InputError("this is the outcome of a check, not a result");
  job.verb = stored.value("verb", "");
  job.method = stored.value("method", "factored");
  job.inputs = stored.at("input").is_array() ? stored["input"].get<std::vector<std::string>>()
                                             : std::vector{stored["input"].get<std::string>()};
  job.k = stored.at("variables").get<std::vector<std::string>>();
  if (job.k.empty() || job.inputs.empty())
    throw InputError("the result names no input or no variables");
  if (job.command != "antidifference") {
    job.n = job.k.front();
    job.k.erase(job.k.begin());
  }
  job.definitions = stored.value("definitions", std::vector<std::string>());
  job.integers = stored.value("integers", std::vector<std::string>());
  job.generic = job.integers.empty();
  job.formal = stored.value("formal", false);
  job.desingularize = stored.contains("desingularized");
  job.exponential = stored.value("exponential", false);
  job.modulus = stored.value("modulus", "");
  job.certificate = stored.contains("certificates");
  job.integrate = stored.value("integrate", "");
  if (!job.integrate.empty()) job.k.clear();
  job.complete = stored.value("complete", false);
  job.invariants = stored.contains("invariants_from");
  if (stored.contains("p_curvature")) job.p_curvature = stored["p_curvature"].at("prime");
  if (job.command == "term") job.inputs.push_back(std::to_string(stored.at("index").get<long>()));
  if (job.command == "guess") job.offset = stored.at("start").get<long>();
  job.terms = stored.contains("terms") ? std::ssize(stored["terms"]) : 0;
  return job;
}

Certificate certificate_from(const Json& text) {
  Expression whole = Expression::parse(text.get<std::string>());
  Certificate result;
  for (const Expression& summand :
       whole.kind == Expression::Kind::addition ? whole.operands : std::vector{whole}) {
    const RationalFunction f = detail::to_rational_function(summand);
    result += Certificate(f.numerator(), pow(Factored(f.denominator()), -1));
  }
  return result;
}

Term term_of(const Json& stored) {
  const auto names = stored["variables"].get<std::vector<std::string>>();
  return Term::parse(stored["input"].get<std::string>(), {names.begin(), names.end()});
}

/// Checks the stored certificates, or else builds certificates for the stored operator.
void recheck_telescoper(const Json& stored, const Json& fresh) {
  const Term term = term_of(stored);
  const Ring ring = shift_ring(term.shift(term.variables().front()));
  const Operator op = operator_from_json(stored.at("operator"), ring).value();
  require(stored.at("order") == op.order(), "\"order\" is not the order of the operator");
  require(!stored.value("minimal", false) || op.order() == fresh["order"],
          "the operator is not of the least order");
  std::vector<Certificate> certificates;
  if (stored.contains("certificates")) {
    for (std::size_t i = 1; i < term.variables().size(); ++i)
      certificates.push_back(
          certificate_from(stored["certificates"].at(term.variables()[i].name())));
  } else if (term.variables().size() == 2) {
    const TelescopingModule module(term);
    require(op(module.class_of(term)).is_zero(), "the operator is not a telescoper of the term");
    certificates.push_back(module.certificate(op, term));
  } else {
    const Telescoper found = telescope(term, {.certificate = true});
    require(found.op.expand() == primitive_part(op),
            "the operator differs from the recomputed one");
    for (const Certificate& c : found.certificates)
      certificates.push_back(c.scaled(op.leading_coefficient() / found.op.leading_coefficient()));
  }
  require(verify(term, op, certificates),
          "the operator and the certificates do not satisfy L(H) = Delta(C*H)");
}

/// Compares a stored result with a fresh one by meaning, since spellings may differ.
class Comparison {
 public:
  explicit Comparison(const Job& job)
      : n_(job.n.empty() ? "n" : job.n),
        exact_(job.verb == "divide"),
        is_shift_(job.command != "ode") {}

  void run(const Json& stored, const Json& fresh, const std::string& key) const {
    const std::string differs = "\"" + key + "\" differs from the recomputed result";
    if (stored == fresh) return;
    if (fresh.is_object() && fresh.contains("order") && !fresh.contains("command") && is_shift_)
      return require(same_operator(stored, fresh), differs);
    if (fresh.is_object() && stored.is_object()) {
      require(fresh.contains("command") || stored.size() == fresh.size(), differs);
      for (const auto& [name, value] : fresh.items()) {
        if (name != "grounds" && name != "reason" && name != "searched_degree" &&
            name != "read_as" && name != "irreducible" && name != "closed_form" &&
            name != "inhomogeneous" && name != "compared")
          run(stored.value(name, Json()), value, name);
      }
    } else if (fresh.is_array() && stored.is_array() && fresh.size() == stored.size()) {
      for (std::size_t i = 0; i < fresh.size(); ++i) run(stored[i], fresh[i], key);
    } else {
      require(fresh.is_string() && stored.is_string() &&
                  (key == "minimal" ? stored == "searched" : same_value(stored, fresh)),
              differs);
    }
  }

 private:
  bool same_operator(const Json& a, const Json& b) const {
    if (a.at("order") != b["order"] || b["order"] < 0) return false;
    const Ring ring = shift_ring(Shift(
        n_, b.contains("q") ? std::optional(Symbol(b["q"].get<std::string>())) : std::nullopt));
    const FactoredOperator left = operator_from_json(a, ring);
    const FactoredOperator right = operator_from_json(b, ring);
    return exact_ ? left.value() == right.value() : left.expand() == right.expand();
  }

  static bool same_value(const std::string& a, const std::string& b) {
    try {
      return RationalFunction::parse(a) == RationalFunction::parse(b);
    } catch (const InputError&) {
      return false;
    }
  }

  Symbol n_;

  bool exact_;
  bool is_shift_;
};

void recheck_stored(const Json& stored) {
  Job job = job_of(stored);
  const auto is_term = [&] {
    const auto names = stored["variables"].get<std::vector<std::string>>();
    return job.integrate.empty() &&
           !has_finite_rank_only(Input(job).expression, {names.begin(), names.end()});
  };
  if ((job.command == "telescope" || job.command == "antidifference") && !is_term()) {
    job.expand = stored.contains("operator") && stored["operator"].contains("coefficients") &&
                 stored["operator"].value("origin", "").ends_with("in M");
    job.verify = true;
    Json fresh = run(job);
    fresh.erase("checked");
    return Comparison(job).run(stored, fresh, "result");
  }
  job.certificate = false;
  if (job.command == "antidifference") {
    const Certificate remainder = certificate_from(stored.at("remainder"));
    require(verify_decomposition(term_of(stored), certificate_from(stored.at("certificate")),
                                 remainder),
            "the decomposition does not add up to the term");
    const bool summable = stored.at("summable");
    return require(summable == remainder.expand().is_zero() && summable == run(job)["summable"],
                   "\"summable\" is wrong");
  }
  const Json fresh = run(job);
  if (job.command == "telescope" && fresh["exists"] == true) {
    require(stored.at("exists") == true, "a telescoper exists");
    return recheck_telescoper(stored, fresh);
  }
  Comparison(job).run(stored, fresh, "result");
  if (job.command != "recurrence") return;
  for (const char* key : {"closed_form", "inhomogeneous"}) {
    const Json form = stored.value(key, Json());
    require(form.is_null() || form == fresh.value(key, Json()) || form_holds(job, stored, key),
            "\"" + std::string(key) + "\" does not equal the sum");
  }
}

}  // namespace

void recheck(const Job& job, Json& result) {
  try {
    const Json stored = parse_result(job.inputs.front());
    result["checked_command"] = stored["command"].get<std::string>();
    try {
      recheck_stored(stored);
    } catch (Error& error) {
      error.forget_place();  // it lies in a string of the result, not in the file
      throw;
    }
    result["verified"] = true;
  } catch (const Refuted& refuted) {
    result["verified"] = false;
    result["reason"] = refuted.reason;
  } catch (const Json::exception& error) {
    const std::string cause = error.what();
    throw InputError("this JSON is not a whole result of oremod: " +
                     cause.substr(cause.find(' ') + 1));
  }
}

}  // namespace oremod::cli
