#include <oremod/cli/arguments.hpp>

#include <CLI/CLI.hpp>
#include <algorithm>

#include <oremod/ore/arith/error.hpp>

namespace oremod::cli {
namespace {

constexpr const char* commands = R"(Exact symbolic summation on Ore modules.

Commands:
  telescope TERM              The minimal telescoper, in factored form
  analyze TERM                Whether one exists, and bounds on its order
  antidifference TERM         Indefinite summation
  recurrence SUM              The least-order recurrence of a definite sum
  prove 'LEFT = RIGHT'        Proves or refutes an identity in n
  operator VERB A [B...]      multiply, divide, gcrd, lclm or factor, in n and S
  verify RESULT.json          Rechecks a stored result
  batch [JOBS]                One command a line in, JSON Lines out
)";

constexpr const char* footer = R"(Examples:
  oremod telescope 'binomial(n,k)^7/(2*n+3*k)'
  oremod recurrence 'sum(binomial(n,k)^3,k,0,n)' --terms 10

Exit status: 0 answered, 1 the answer is no, 2 bad input, 3 past a limit or undecided.)";

void add_options(CLI::App& app, Arguments& arguments) {
  Job& job = arguments.job;
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.add_option("-n", job.n, "The recurrence variable (n)")->type_name("NAME");
  app.add_option_function<std::string>(
         "-k",
         [&job](const std::string& names) {
           job.k = CLI::detail::split(names, ',');
           for (std::string& name : job.k) CLI::detail::trim(name);
         },
         "The summation variables, innermost first (k)")
      ->type_name("NAME[,NAME...]");
  app.add_option("--method", job.method, "The method of telescope (factored)")
      ->check(CLI::IsMember({"factored", "reduction", "zeilberger", "simplified"}));
  app.add_flag("--expand", job.expand, "One operator in place of the tree");
  app.add_flag("--certificate", job.certificate, "Also the certificates");
  app.add_flag("--verify", job.verify, "Check the result in exact arithmetic");
  app.add_option("--terms", job.terms, "Also the first values of a recurrence")
      ->check(CLI::Range(0L, 1'000'000'000L).description(""))
      ->type_name("N");
  app.add_option("--format", arguments.format, "The output format (text)")
      ->check(CLI::IsMember({"text", "json", "latex", "maple", "mathematica", "sage", "maxima"}));
  app.add_flag("--full", arguments.full, "In text, print large operators too");
  app.add_option("--file", arguments.file, "Read the input from a file, - for standard input")
      ->type_name("PATH");
  app.add_option("--threads", arguments.threads, "The number of threads (all cores)")
      ->check(CLI::Range(1, 1024).description(""))
      ->type_name("N");
  app.add_option("--timeout", arguments.timeout, "A time limit (none)")
      ->check(CLI::Range(1e-6, 1e8).description(""))
      ->type_name("SECONDS");
  app.add_option("--raise-limits", arguments.limit_scale, "Multiply the limits on the input's size")
      ->check(CLI::Range(1, 1'000'000).description(""))
      ->type_name("FACTOR");
  app.set_version_flag("--version", "oremod " OREMOD_VERSION);
}

}  // namespace

// Inputs are set aside first, since CLI11 would take -k*binomial(n,k) for an option.
Arguments parse_arguments(const std::vector<std::string>& words, Arguments defaults) {
  Arguments arguments = std::move(defaults);
  CLI::App app(commands, "oremod COMMAND INPUT");
  app.footer(footer);
  add_options(app, arguments);
  std::vector<std::string> options;
  std::vector<std::string> inputs;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "--") {
      inputs.insert(inputs.end(), word + 1, words.end());
      break;
    }
    const bool has_next = word + 1 != words.end();
    const bool is_short = *word == "-h" || ((*word == "-n" || *word == "-k") && has_next &&
                                            !(word + 1)->starts_with("--"));
    if (!is_short && !word->starts_with("--")) {
      inputs.push_back(*word);
      continue;
    }
    options.push_back(*word);
    const CLI::Option* option = app.get_option_no_throw(*word);
    if (option != nullptr && option->get_items_expected_min() > 0 && has_next)
      options.push_back(*++word);
  }
  try {
    std::ranges::reverse(options);
    app.parse(options);
  } catch (const CLI::CallForHelp&) {
    arguments.message = app.help();
  } catch (const CLI::CallForVersion& version) {
    arguments.message = std::string(version.what()) + "\n";
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see oremod --help");
  }
  if (!(arguments.timeout >= 0)) throw InputError("--timeout needs a number of seconds");
  if (!arguments.message.empty()) return arguments;
  if (inputs.empty()) throw InputError("no command given; see oremod --help");
  auto next = inputs.begin();
  arguments.job.command = *next++;
  if (arguments.job.command == "operator" && next != inputs.end()) arguments.job.verb = *next++;
  arguments.job.inputs.assign(next, inputs.end());
  return arguments;
}

}  // namespace oremod::cli
