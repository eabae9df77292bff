#pragma once

#include <oremod/cli/jobs/job.hpp>

namespace oremod::cli {

/// A command line.
struct Arguments {
  Job job;
  std::string format = "text";
  std::string file;
  std::string checkpoint;
  bool full = false;
  unsigned threads = 0;
  /// In seconds; 0 for none.
  double timeout = 0;
  long limit_scale = 1;
  /// The text of --help or --version, if one was given.
  std::string message;
};

/// Parses the words after the program's name, over the given defaults. Throws InputError.
Arguments parse_arguments(const std::vector<std::string>& words, Arguments defaults = {});

}  // namespace oremod::cli
