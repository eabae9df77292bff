#include <oremod/cli/batch.hpp>

#include <sys/wait.h>
#include <unistd.h>
#include <cstdio>
#include <cstring>
#include <nlohmann/json.hpp>
#include <sstream>

#include <oremod/cli/jobs/input.hpp>
#include <oremod/cli/process.hpp>
#include <oremod/cli/render.hpp>

namespace oremod::cli {
namespace {

/// Splits at blanks outside quotes. A backslash is plain text, as LaTeX needs.
std::vector<std::string> split_words(const std::string& line) {
  std::vector<std::string> words;
  for (std::size_t at = 0; (at = line.find_first_not_of(" \t", at)) != std::string::npos;) {
    const bool quoted = line[at] == '\'' || line[at] == '"';
    const std::size_t end =
        quoted ? line.find(line[at], at + 1) : std::min(line.find_first_of(" \t", at), line.size());
    if (end == std::string::npos) throw InputError("a quote is never closed");
    words.push_back(quoted ? line.substr(at + 1, end - at - 1) : line.substr(at, end - at));
    at = end + 1;
  }
  return words;
}

Json failure(Status status, const std::string& cause) {
  return {{"format", 1}, {"status", status}, {"error", cause}};
}

void send(Json result, std::size_t number) {
  result["line"] = number;
  write_json(result, write_output);
  flush_output();
}

Json run_line(const std::string& line, std::size_t number, Arguments arguments) {
  try {
    arguments.file.clear();
    arguments = parse_arguments(split_words(line), arguments);
    Job& job = arguments.job;
    if (!arguments.message.empty() || job.command == "batch" || arguments.file == "-")
      throw InputError("this cannot be a job of a batch");
    for (; job.command != "operator" && job.inputs.size() > (job.command == "term" ? 2U : 1U);
         job.inputs.erase(job.inputs.begin() + 1))
      job.inputs[0] += " " + job.inputs[1];
    load_inputs(arguments);
    Json result = run_guarded(
        arguments, [&](const std::string& cause) { send(failure(undecided, cause), number); });
    result["status"] = status_of(result);
    return result;
  } catch (const Error& error) {
    return failure(status_of(error), describe(error, arguments.job));
  } catch (const std::bad_alloc&) {
    return failure(undecided, "out of memory");
  }
}

/// The child's line passes through a pipe, so that a child that dies leaves no half line.
Status run_in_child(const std::string& line, std::size_t number, const Arguments& arguments) {
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw Unsupported(std::string("cannot start a process: ") + std::strerror(errno));
  if (child == 0) {
    close(ends[0]);
    dup2(ends[1], STDOUT_FILENO);
    const Json result = run_line(line, number, arguments);
    send(result, number);
    _exit(result["status"]);
  }
  close(ends[1]);
  std::string output;
  std::array<char, 1 << 16> buffer{};
  for (ssize_t count = 0; (count = read(ends[0], buffer.data(), buffer.size())) > 0;)
    output.append(buffer.data(), count);
  close(ends[0]);
  int ending = 0;
  waitpid(child, &ending, 0);
  if (!WIFEXITED(ending) || !output.ends_with("}\n")) {
    send(failure(undecided, WIFSIGNALED(ending)
                                ? std::string("the job was ended: ") + strsignal(WTERMSIG(ending))
                                : "the job ended without a result"),
         number);
    return undecided;
  }
  write_output(output);
  flush_output();
  return static_cast<Status>(WEXITSTATUS(ending));
}

}  // namespace

Status run_batch(const Arguments& arguments) {
  Status worst = answered;
  Arguments defaults = arguments;
  std::istringstream lines(std::exchange(defaults.job.inputs, {}).front());
  std::size_t number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    const std::size_t first = line.find_first_not_of(" \t");
    if (first == std::string::npos || line[first] == '#') continue;
    const Status status = run_in_child(line, number, defaults);
    if (status != answered_no) worst = std::max(worst, status);
  }
  return worst;
}

}  // namespace oremod::cli
