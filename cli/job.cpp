#include <oremod/cli/job.hpp>

#include <algorithm>
#include <array>

#include <nlohmann/json.hpp>

#include <oremod/cli/commands.hpp>
#include <oremod/cli/recheck.hpp>
#include <oremod/modules/summands/telescoping_module.hpp>

namespace oremod::cli {

namespace {

using Command = std::pair<std::string_view, void (*)(const Job&, Json&)>;
constexpr auto commands = std::to_array<Command>({{"telescope", run_telescope},
                                                  {"analyze", run_analyze},
                                                  {"antidifference", run_antidifference},
                                                  {"recurrence", run_recurrence},
                                                  {"prove", run_prove},
                                                  {"term", run_term},
                                                  {"asymptotics", run_asymptotics},
                                                  {"ode", run_ode},
                                                  {"guess", run_guess},
                                                  {"operator", run_operator},
                                                  {"verify", recheck}});

std::string suggested_command(const Job& job) {
  if (job.inputs.front().find_first_not_of("0123456789,-+/ \t\n") == std::string::npos)
    return "guess";
  if (job.inputs.size() == 2) return "term";
  const Input input(job);
  if (input.expression.kind == Expression::Kind::equation) return "prove";
  if (!job.integrate.empty()) return "telescope";
  const Symbol k = job.k.empty() ? Symbol("k") : variable_named(job.k.front());
  if (holds_sum(input.expression) || !input.expression.contains(k)) return "recurrence";
  return input.expression.contains(input.n) ? "telescope" : "antidifference";
}

}  // namespace

void require_check(bool passed) {
  if (!passed) throw CheckFailed("the result failed its exact check");
}

Json run(const Job& job) {
  if (job.command.empty() && !job.inputs.empty()) {
    Job named = job;
    named.command = suggested_command(job);
    return run(named);
  }
  const auto* command = std::ranges::find(commands, job.command, &Command::first);
  if (command == commands.end())
    throw InputError("unknown command '" + job.command + "'; see oremod --help");
  if (job.inputs.empty()) throw InputError(job.command + " needs an input; see oremod --help");
  if (job.inputs.size() > 1 && job.command != "operator" && job.command != "term")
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
