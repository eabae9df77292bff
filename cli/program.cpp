#include <oremod/cli/program.hpp>

#include <cstdio>
#include <map>
#include <nlohmann/json.hpp>

#include <oremod/cli/batch.hpp>
#include <oremod/cli/jobs/input.hpp>
#include <oremod/cli/process.hpp>
#include <oremod/cli/render.hpp>
#include <oremod/factor/factored_operator.hpp>
#include <oremod/ore/arith/detail/memory.hpp>
#include <oremod/ore/arith/runner.hpp>

namespace oremod::cli {
namespace {

void complain(const std::string& cause) {
  static_cast<void>(std::fprintf(stderr, "oremod: %s\n", cause.c_str()));
}

Status execute(Arguments& arguments) {
  if (!arguments.message.empty()) {
    write_output(arguments.message);
    return answered;
  }
  load_inputs(arguments);
  if (arguments.job.command == "batch") return run_batch(arguments);
  arguments.job.abridge = arguments.format == "text" && !arguments.full;
  std::vector<FactoredOperator> deferred;
  if (arguments.format == "json") arguments.job.deferred = &deferred;
  const Json result = run_guarded(arguments, complain);
  if (arguments.format == "json") {
    Runner runner;
    runner.threads = arguments.threads;
    const RunScope scope(runner);
    detail::on_memory_exhausted([] {
      complain("out of memory");
      std::_Exit(undecided);
    });
    write_json(result, write_output, &deferred);
  } else if (arguments.format == "text") {
    write_output(render_text(result, arguments.full));
  } else {
    const std::map<std::string, Syntax> syntaxes{{"latex", Syntax::latex},
                                                 {"maple", Syntax::maple},
                                                 {"mathematica", Syntax::mathematica},
                                                 {"sage", Syntax::sage},
                                                 {"maxima", Syntax::maxima}};
    write_output(render_script(result, syntaxes.at(arguments.format)));
  }
  return status_of(result);
}

}  // namespace
int run_program(int argc, char** argv) {
  detail::tune_allocator();
  Arguments arguments;
  try {
    arguments = parse_arguments({argv + 1, argv + argc});
    const Status status = execute(arguments);
    flush_output();
    return status;
  } catch (const Error& error) {
    complain(describe(error, arguments.job));
    return status_of(error);
  } catch (const std::bad_alloc&) {
    complain("out of memory");
  } catch (const std::exception& error) {
    complain(std::string("internal error: ") + error.what());
  }
  return undecided;
}

}  // namespace oremod::cli
