#include <oremod/cli/program.hpp>

#include <cstdio>
#include <map>
#include <nlohmann/json.hpp>

#include <oremod/cli/batch.hpp>
#include <oremod/cli/input.hpp>
#include <oremod/cli/process.hpp>
#include <oremod/cli/render.hpp>
#include <oremod/ore/arith/detail/memory.hpp>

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
  const Json result = run_guarded(arguments, complain);
  if (arguments.format == "json") {
    write_json(result, write_output);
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
    complain(describe(error, texts_of(arguments.job)));
    return status_of(error);
  } catch (const std::bad_alloc&) {
    complain("out of memory");
  } catch (const std::exception& error) {
    complain(std::string("internal error: ") + error.what());
  }
  return undecided;
}

}  // namespace oremod::cli
