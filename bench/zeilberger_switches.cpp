// Runs classic Zeilberger on a term with one of its improvements switched off.
#include <iostream>
#include <string>

#include <oremod/telescoping/zeilberger.hpp>

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() != 2) {
    std::cerr << "usage: zeilberger_switches TERM none|split|bound|reuse|all\n";
    return 2;
  }
  const auto on = [&](const char* name) { return words[1] != name && words[1] != "all"; };
  const oremod::Telescoper found = oremod::zeilberger(
      oremod::Term::parse(words[0]), {on("split"), on("bound"), on("reuse"), false});
  std::cout << "{\"order\":" << found.op.order() << "}\n";
}
