#include <oremod/modules/functions/definitions.hpp>

#include <oremod/modules/functions/detail/named_sequence.hpp>
#include <oremod/ore/syntax/detail/parse.hpp>

namespace oremod {

void Definitions::add(std::string_view text) {
  const auto [name, equations] = detail::parse_definition(text, names());
  std::shared_ptr<const detail::NamedSequence> sequence;
  try {
    sequence = detail::Names(*this).built(name, equations);
  } catch (const Stopped&) {
    throw;
  } catch (const Error&) {
    if (!detail::Names(*this).needs_constants(name, equations)) throw;
  }
  sequences_[name] = std::move(sequence);
  sources_.push_back({name, equations});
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
