#pragma once

namespace oremod::cli {

/// The whole command. Returns its exit status.
int run_program(int argc, char** argv);

}  // namespace oremod::cli
