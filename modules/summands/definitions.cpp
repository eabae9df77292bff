#include <oremod/modules/summands/definitions.hpp>

#include <oremod/modules/summands/detail/named_sequence.hpp>
#include <oremod/ore/syntax/detail/parse.hpp>

namespace oremod {

void Definitions::add(std::string_view text) {
  const auto [name, equations] = detail::parse_definition(text, names());
  sequences_[name] = std::make_shared<const detail::NamedSequence>(
      name, equations, detail::Names(*this), detail::Below::undefined, name + "(", ")");
}

std::vector<std::string> Definitions::names() const {
  std::vector<std::string> result;
  for (const auto& entry : sequences_) result.push_back(entry.first);
  return result;
}

Expression Definitions::parse(std::string_view text) const {
  return detail::parse(text, names()).expression;
}

}  // namespace oremod
