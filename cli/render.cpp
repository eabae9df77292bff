#include <oremod/cli/render.hpp>

#include <algorithm>
#include <cctype>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/syntax/detail/parse.hpp>

#include <nlohmann/json.hpp>
#include <oremod/factor/factored_operator.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>

namespace oremod::cli {
namespace {

/// Without branches, so that the loop vectorises.
bool needs_no_escapes(const std::string& text) {
  unsigned char special = 0;
  for (const unsigned char c : text) special |= (c < ' ') | (c > '~') | (c == '"') | (c == '\\');
  return special == 0;
}

void write_value(const Json& value, const Sink& sink,
                 const std::vector<FactoredOperator>* deferred);

/// Only one coefficient for each thread is text at a time.
void write_coefficients(const Vector& coefficients, const Sink& sink) {
  for (std::size_t first = 0; first < coefficients.size(); first += detail::thread_count()) {
    std::vector<std::string> texts(
        std::min<std::size_t>(detail::thread_count(), coefficients.size() - first));
    detail::parallel_for(
        texts.size(), [&](std::size_t i) { texts[i] = detail::readable(coefficients[first + i]); });
    for (std::size_t i = 0; i < texts.size(); ++i) {
      sink(first + i == 0 ? "[" : ", ");
      write_value(std::move(texts[i]), sink, nullptr);
    }
  }
  sink("]");
}

// nlohmann's writer decodes every byte, which takes longer than computing a large answer.
void write_value(const Json& value, const Sink& sink,
                 const std::vector<FactoredOperator>* deferred) {
  if (value.is_binary() && deferred != nullptr) {
    write_coefficients(deferred->at(value.get_binary().subtype()).leaf().coefficients(), sink);
  } else if (value.is_string() && needs_no_escapes(value.get_ref<const std::string&>())) {
    sink("\"");
    sink(value.get_ref<const std::string&>());
    sink("\"");
  } else if (!value.is_structured()) {
    sink(value.dump(-1, ' ', false, Json::error_handler_t::replace));
  } else {
    sink(value.is_object() ? "{" : "[");
    for (auto item = value.begin(); item != value.end(); ++item) {
      if (item != value.begin()) sink(", ");
      if (value.is_object()) sink(Json(item.key()).dump() + ": ");
      write_value(*item, sink, deferred);
    }
    sink(value.is_object() ? "}" : "]");
  }
}

}  // namespace

void write_json(const Json& result, const Sink& sink,
                const std::vector<FactoredOperator>* deferred) {
  write_value(result, sink, deferred);
  sink("\n");
}

Names::Names(const Json& result) {
  for (const char* key : {"variables", "parameters"}) {
    for (const Json& name : result.value(key, Json::array()))
      users_.insert(name.get<std::string>());
  }
  if (result.contains("variable")) users_.insert(result["variable"].get<std::string>());
  for (const Json& text : result.value("definitions", Json::array()))
    functions_.push_back(detail::parse_definition(text.get<std::string>(), functions_).first);
  if (result.contains("inhomogeneous"))
    users_.insert(result["inhomogeneous"]["variable"].get<std::string>());
}

std::string Names::fresh(std::string wanted) const {
  while (users_.contains(wanted) || std::ranges::count(functions_, wanted) > 0) wanted += '0';
  return wanted;
}

std::vector<std::string> generator_names(const Json& result, const Names& names) {
  std::vector<std::string> generators;
  for (const Json& x : result["variables"])
    generators.push_back(
        names.fresh((x == result.value("derivative", "") ? "D" : "S") + x.get<std::string>()));
  return generators;
}

std::vector<std::string> relation_texts(const Json& result, const Names& names) {
  std::vector<std::string> texts;
  for (const Json& relation : result["relations"]) {
    std::vector<std::string> terms;
    for (const auto& [key, c] : relation.items()) {
      detail::ProductText monomial;
      const Json exponents = Json::parse("[" + key + "]");
      std::size_t i = 0;
      for (const std::string& generator : generator_names(result, names)) {
        if (const long exponent = exponents[i++]; exponent > 0)
          monomial.include(generator, exponent);
      }
      terms.push_back(monomial.to_string() == "1" ? c.get<std::string>()
                                                  : detail::multiple_text(c, monomial.to_string()));
    }
    texts.push_back(detail::sum_text(terms));
  }
  return texts;
}

const Json* children_of(const Json& node) {
  for (const char* key : {"product", "lclm"}) {
    if (node.contains(key)) return &node[key];
  }
  return nullptr;
}

std::string shifted_index(const std::string& n, std::size_t offset) {
  return offset == 0 ? n : n + "+" + std::to_string(offset);
}

}  // namespace oremod::cli
