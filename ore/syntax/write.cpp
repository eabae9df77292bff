#include <algorithm>
#include <array>
#include <span>

#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/ore/syntax/detail/write.hpp>

namespace oremod {
namespace detail {
namespace {

using Kind = Expression::Kind;

// In the order of Syntax.
constexpr auto named_numbers = std::to_array<std::array<std::string_view, 6>>(
    {{"infinity", "\\infty", "infinity", "Infinity", "oo", "inf"},
     {"pi", "\\pi", "Pi", "Pi", "pi", "%pi"},
     {"E", "\\exp(1)", "exp(1)", "E", "exp(1)", "%e"},
     {"EulerGamma", "\\mathrm{EulerGamma}", "(-Psi(0,1))", "EulerGamma", "euler_gamma", "%gamma"},
     {"CatalanConstant", "\\mathrm{CatalanConstant}", "((Psi(1,1/4)-Pi^2)/8)",
      "((PolyGamma[1,1/4]-Pi^2)/8)", "((psi(1,1/4)-pi^2)/8)", "((psi[1](1/4)-%pi^2)/8)"}});

/// Names that are keywords, constants or commands in each system, or that our output defines.
constexpr std::array<std::string_view, 6> reserved{
    "",
    "",
    " and assuming break by catch description do done elif else end error export fi finally for "
    "from global if "
    "implies in intersect local minus mod module next not od option options or proc quit read "
    "return save stop "
    "subset then to try union until use uses while xor true false gamma Pi I D O Catalan FAIL "
    "NULL ",
    "",
    " and as assert async await break class continue def del elif else except finally for from "
    "global if import "
    "in is lambda nonlocal not or pass raise return try while with yield True False None var sum "
    "gamma oo ",
    " and or not if then else elseif do for from step thru unless while next in true false und ind "
    "zeroa zerob "
    "values functions labels numer float simp domain "};

enum class Binding { addition, product, power, atom };

class Writer {
 public:
  explicit Writer(Syntax syntax) : syntax_(syntax), latex_(syntax == Syntax::latex) {}

  std::string run(const Expression& node) {
    write(node, Binding::addition);
    return std::move(text_);
  }

 private:
  Binding binding_of(const Expression& node) const {
    switch (node.kind) {
      case Kind::addition:
      case Kind::negation:
      case Kind::equation:
        return Binding::addition;
      case Kind::product:
        return node.operands[0].kind == Kind::negation ? Binding::addition : Binding::product;
      case Kind::reciprocal:
        return Binding::product;
      case Kind::power:
        return Binding::power;
      default:
        if (latex_ && binds(node)) return Binding::addition;
        return latex_ && node.kind == Kind::call &&
                       (node.text.ends_with("factorial") || node.text == "harmonic")
                   ? Binding::power
                   : Binding::atom;
    }
  }

  void write(const Expression& node, Binding least) {
    const bool brackets = binding_of(node) < least;
    if (brackets) text_ += latex_ ? "\\left(" : "(";
    write_bare(node);
    if (brackets) text_ += latex_ ? "\\right)" : ")";
  }

  void write_bare(const Expression& node) {
    const std::vector<Expression>& operands = node.operands;
    switch (node.kind) {
      case Kind::number:
        text_.append(node.text, std::min(node.text.find_first_not_of('0'), node.text.size() - 1));
        return;
      case Kind::symbol:
        text_ += write_name(node.text, syntax_);
        return;
      case Kind::addition:
        for (const Expression& term : operands) {
          if (&term != operands.data() && term.kind != Kind::negation) text_ += '+';
          const bool bare =
              &term == operands.data() || term.kind == Kind::negation || term.is_call("sum");
          write(term, bare ? Binding::addition : Binding::product);
        }
        return;
      case Kind::negation:
        text_ += '-';
        return write(operands[0], Binding::product);
      case Kind::product:
      case Kind::reciprocal:
        return write_product(node.kind == Kind::product ? std::span(operands)
                                                        : std::span(&node, 1));
      case Kind::power:
        write(operands[0], Binding::atom);
        text_ += latex_ ? "^{" : "^";
        write(operands[1], latex_ ? Binding::addition : Binding::atom);
        text_ += latex_ ? "}" : "";
        return;
      case Kind::call:
        return write_call(node);
      case Kind::equation:
        write(operands[0], Binding::addition);
        text_ += syntax_ == Syntax::mathematica || syntax_ == Syntax::sage ? " == " : " = ";
        return write(operands[1], Binding::addition);
    }
  }

  void write_product(std::span<const Expression> factors) {
    if (latex_) return write_latex_product(factors);
    for (const Expression& factor : factors) {
      const bool first = &factor == factors.data();
      if (factor.kind == Kind::reciprocal) {
        text_ += first ? "1/" : "/";
        write(factor.operands[0], Binding::power);
      } else {
        text_ += first ? "" : "*";
        write(factor,
              first && factor.kind == Kind::negation ? Binding::addition : Binding::product);
      }
    }
  }

  void write_latex_product(std::span<const Expression> factors) {
    std::vector<const Expression*> above;
    std::vector<const Expression*> below;
    for (const Expression& factor : factors) {
      if (factor.kind == Kind::reciprocal) {
        below.push_back(factor.operands.data());
      } else if (&factor == factors.data() && factor.kind == Kind::negation) {
        text_ += '-';
        above.push_back(factor.operands.data());
      } else {
        above.push_back(&factor);
      }
    }
    if (below.empty()) return juxtapose(above);
    text_ += "\\frac{";
    juxtapose(above);
    text_ += "}{";
    juxtapose(below);
    text_ += '}';
  }

  /// A dot goes before a digit, and between a symbol and a bracket, lest it read as a call.
  void juxtapose(const std::vector<const Expression*>& factors) {
    if (factors.empty()) text_ += '1';
    for (std::size_t i = 0; i < factors.size(); ++i) {
      const std::size_t joint = text_.size();
      write(*factors[i], factors.size() == 1 ? Binding::addition : Binding::product);
      if (i == 0) continue;
      const char first = text_[joint];
      const bool bracket = first == '(' || text_.compare(joint, 5, "\\left") == 0;
      const bool dot = (first >= '0' && first <= '9') ||
                       (bracket && factors[i - 1]->kind != Kind::number && text_[joint - 1] != ')');
      text_.insert(joint, dot ? " \\cdot " : " ");
    }
  }

  std::string pattern_of(const Expression& node) const {
    const TableRow* known = find_function(node.text, node.operands.size());
    if (known != nullptr && known->name != node.text) known = nullptr;
    std::string name(known == nullptr || syntax_ == Syntax::oremod
                         ? ""
                         : known->written.at(static_cast<std::size_t>(syntax_) - 1));
    if (node.is_call("list") && name.empty()) return "[#*]";
    if (name.find_first_of("#@") != std::string::npos) return name;
    if (name.empty() && known == nullptr) name = write_name(node.text, syntax_);
    if (name.empty()) name = latex_ ? "\\operatorname{" + node.text + "}" : node.text;
    return name + (syntax_ == Syntax::mathematica ? "[#*]" : "(#*)");
  }

  void write_call(const Expression& node) {
    const std::string pattern = pattern_of(node);
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      const char c = pattern[i];
      if (c != '#' && c != '@' && c != '%') {
        text_ += c;
        continue;
      }
      if (pattern[++i] == '*') {
        for (const Expression& argument : node.operands) {
          if (&argument != node.operands.data()) text_ += ',';
          write(argument, Binding::addition);
        }
        continue;
      }
      const Expression& argument = node.operands.at(pattern[i] - '0');
      const bool loose = c == '#' || (c == '%' && argument.is_call("sum"));
      write(argument, loose ? Binding::addition : c == '@' ? Binding::atom : Binding::product);
    }
  }

  Syntax syntax_;
  bool latex_;
  std::string text_;
};

std::string latex_name(const std::string& name) {
  const std::size_t stem = name.find_last_not_of("0123456789") + 1;
  const std::string subscript = stem < name.size() ? "_{" + name.substr(stem) + "}" : "";
  if (stem == 1 && name[0] != '_') return name[0] + subscript;
  const std::string_view greek =
      " alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi "
      "psi omega ";
  if (greek.find(" " + name.substr(0, stem) + " ") != std::string_view::npos)
    return "\\" + name.substr(0, stem) + subscript;
  std::string text = "\\mathit{";
  for (const char c : name) text.append(c == '_' ? "\\" : "").push_back(c);
  return text + "}";
}

}  // namespace

std::string write_name(const std::string& name, Syntax syntax) {
  const auto index = static_cast<std::size_t>(syntax);
  for (const auto& row : named_numbers) {
    if (name == row[0]) return std::string(row.at(index));
  }
  if (syntax == Syntax::latex) return latex_name(name);
  if (syntax != Syntax::mathematica) {
    return reserved.at(index).find(" " + name + " ") != std::string_view::npos ? name + "_" : name;
  }
  // An underscore makes a pattern there, and built-in names start with a capital.
  std::string text = name;
  std::ranges::replace(text, '_', '$');
  const bool capital = name[0] >= 'A' && name[0] <= 'Z';
  return capital && (name.size() > 1 ||
                     std::string_view("CDEIKNO").find(name[0]) != std::string_view::npos)
             ? text + "$"
             : text;
}

}  // namespace detail

std::string Expression::to_string(Syntax syntax) const {
  return detail::Writer(syntax).run(*this);
}

}  // namespace oremod
