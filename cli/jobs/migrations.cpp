#include <oremod/cli/jobs/migrations.hpp>

#include <cctype>
#include <nlohmann/json.hpp>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/expression.hpp>

namespace oremod::cli {
namespace {

bool is_in_name(const std::string& text, std::size_t at) {
  return at < text.size() &&
         (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
}

/// The bracket that closes the one at `open`.
std::size_t closing(const std::string& text, std::size_t open) {
  for (long depth = 0; open < text.size(); ++open) {
    depth += static_cast<long>(text[open] == '(') - static_cast<long>(text[open] == ')');
    if (depth == 0) break;
  }
  return open;
}

}  // namespace

Json with_parameters_renamed(Json stored) {
  for (const char* key : {"variables", "parameters"}) {
    for (const std::string& name : stored.value(key, std::vector<std::string>())) {
      if (name != "I" && !detail::named_constant(name)) continue;
      std::string text = stored.dump();
      std::string suffix = "0";
      while (text.find(name + suffix) != std::string::npos) suffix += "0";
      for (std::size_t at = 0; (at = text.find(name, at)) != std::string::npos; at += name.size()) {
        if (!is_in_name(text, at - 1) && !is_in_name(text, at + name.size()))
          text.insert(at + name.size(), suffix);
      }
      stored = Json::parse(text);
    }
  }
  return stored;
}

Json with_logarithms_turned(Json stored, const Json& fresh) {
  if (!stored.contains("formal") || fresh["input"].dump().find("log(") != std::string::npos)
    return stored;
  const std::string own = fresh.dump();
  std::string text = stored.dump();
  for (std::size_t at = 0; (at = text.find("log(", at)) != std::string::npos; at += 4) {
    const std::string call = text.substr(at, closing(text, at + 3) + 1 - at);
    const Expression parsed = Expression::parse(call);
    if (own.find(call) != std::string::npos || detail::has_call(parsed.operands.at(0))) continue;
    const std::string turned =
        "log(" + detail::to_rational_function(parsed.operands[0]).inverse().to_string() + ")";
    if (own.find(turned) != std::string::npos) text.replace(at, call.size(), "(-" + turned + ")");
  }
  return Json::parse(text);
}

}  // namespace oremod::cli
