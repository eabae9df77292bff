#pragma once

#include <string>
#include <vector>

namespace oremod::testing {

struct Outcome {
  int status;
  std::string output;
  std::string errors;
};

/// Runs a program with this standard input. `environment` holds assignments for the shell.
Outcome run_program(const std::vector<std::string>& words, const std::string& input = "",
                    const std::string& environment = "");

/// Runs the oremod command.
Outcome run(std::vector<std::string> words, const std::string& input = "",
            const std::string& environment = "");

}  // namespace oremod::testing
