#include <oremod/cli/program.hpp>

int main(int argc, char** argv) {
  return oremod::cli::run_program(argc, argv);
}
