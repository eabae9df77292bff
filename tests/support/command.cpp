#include <support/command.hpp>

#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

namespace oremod::testing {
namespace {

std::string shell_word(const std::string& word) {
  std::string result = "'";
  for (const char c : word) result += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return result + "'";
}

std::string contents(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

}  // namespace

Outcome run_program(const std::vector<std::string>& words, const std::string& input,
                    const std::string& environment) {
  const auto folder =
      std::filesystem::temp_directory_path() / ("oremod-test-" + std::to_string(getpid()));
  std::filesystem::create_directories(folder);
  std::ofstream(folder / "in", std::ios::binary) << input;
  std::string line = "cd " + shell_word(folder) + " && " + environment;
  for (const std::string& word : words) line += " " + shell_word(word);
  const int ending = std::system((line + " <in >out 2>errors").c_str());
  Outcome result{WIFEXITED(ending) ? WEXITSTATUS(ending) : -1, contents(folder / "out"),
                 contents(folder / "errors")};
  std::filesystem::remove_all(folder);
  return result;
}

Outcome run(std::vector<std::string> words, const std::string& input,
            const std::string& environment) {
  words.insert(words.begin(), OREMOD_COMMAND);
  return run_program(words, input, environment);
}

}  // namespace oremod::testing
