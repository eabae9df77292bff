#include <oremod/cli/job.hpp>

#include <algorithm>
#include <array>

#include <nlohmann/json.hpp>

#include <oremod/cli/commands.hpp>
#include <oremod/cli/recheck.hpp>
#include <oremod/modules/summands/telescoping_module.hpp>

namespace oremod::cli {

void require_check(bool passed) {
  if (!passed) throw CheckFailed("the result failed its exact check");
}

Json run(const Job& job) {
  using Command = std::pair<std::string_view, void (*)(const Job&, Json&)>;
  static constexpr auto commands = std::to_array<Command>({{"telescope", run_telescope},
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
