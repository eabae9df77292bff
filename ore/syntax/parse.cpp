#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/syntax/detail/lexer.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/ore/syntax/detail/write.hpp>

namespace oremod {
namespace detail {
namespace {

using Kind = Expression::Kind;
using Gap = Token::Gap;

/// Fixed, because it protects the stack of everything that walks an expression.
constexpr int deepest_nesting = 200;

class Parser {
 public:
  explicit Parser(std::string_view text) {
    Tokens tokens = tokenize(text);
    tokens_ = std::move(tokens.list);
    latex_ = tokens.latex;
    for (std::size_t i = 0; i + 1 < tokens_.size(); ++i) {
      mathematica_ = mathematica_ || (tokens_[i].kind == Token::Kind::name &&
                                      is_function(tokens_[i].text) && tokens_[i + 1].is("["));
    }
    std::erase_if(tokens_, [](const Token& token) { return token.is("'"); });  // Maxima's noun form
  }

  /// Passes over "a(n) =", "a[n_] :=" or "H :=", and returns the argument.
  std::optional<Symbol> definition(std::string_view text) {
    if (peek().kind != Token::Kind::name || is_function(peek().text)) return std::nullopt;
    if (peek(1).is(":") || text.substr(peek(1).place.begin).starts_with(":=")) {
      at_ += 2;
      return std::nullopt;
    }
    const bool subscript = peek(1).is("_") && peek(3).is("=");
    const bool call = (peek(1).is("(") || peek(1).is("[")) &&
                      (peek(3).is(")") || peek(3).is("]")) && peek(4).is("=");
    if (peek(2).kind != Token::Kind::name || peek(2).text == peek().text || !(subscript || call))
      return std::nullopt;
    std::string argument = peek(2).text;
    if (argument.ends_with('_')) argument.pop_back();
    at_ += subscript ? 4 : 5;
    return Symbol(argument);
  }

  Expression whole() {
    if (peek().kind == Token::Kind::end) fail("the input is empty");
    Expression result = addition();
    if (take("=")) result = make_binary(Kind::equation, std::move(result), addition());
    while (take(";") || take(":") || take("$") || take(".") || (latex_ && take(","))) continue;
    if (peek().kind != Token::Kind::end) fail("unexpected '" + peek().text + "'");
    return result;
  }

 private:
  /// Counts the nesting while it lives.
  class Level {
   public:
    explicit Level(Parser& parser) : parser_(parser), outer_(parser.depth_) { deepen(); }
    ~Level() { parser_.depth_ = outer_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    void deepen() {
      if (++parser_.depth_ > deepest_nesting) {
        throw Unsupported(
            "the input nests deeper than the limit of " + std::to_string(deepest_nesting),
            parser_.peek().place);
      }
    }

   private:
    Parser& parser_;
    int outer_;
  };

  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  Span since(std::size_t begin) const {
    return {begin, std::max(begin, tokens_[at_ - 1].place.end)};
  }
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(cause, peek().place); }

  bool take(std::string_view sign) {
    if (!peek().is(sign)) return false;
    ++at_;
    return true;
  }

  void expect(std::string_view sign) {
    if (take(sign)) return;
    fail("expected '" + std::string(sign) +
         (peek().kind == Token::Kind::end ? "' before the end" : "', not '" + peek().text + "'"));
  }

  static Expression lone_or(Kind kind, std::vector<Expression> operands) {
    return operands.size() == 1 ? std::move(operands.front())
                                : make_node(kind, std::move(operands));
  }

  Expression addition() {
    std::vector<Expression> terms;
    terms.push_back(product());
    while (peek().is("+") || peek().is("-")) {
      terms.push_back(tokens_[at_++].is("-") ? make_unary(Kind::negation, product()) : product());
    }
    return lone_or(Kind::addition, std::move(terms));
  }

  Expression product() {
    std::vector<Expression> factors;
    factors.push_back(signed_power());
    while (true) {
      if (take("*")) {
        factors.push_back(signed_power());
      } else if (take("/")) {
        factors.push_back(make_unary(Kind::reciprocal, signed_power()));
      } else if (starts_factor()) {
        check_juxtaposition(factors.back());
        factors.push_back(signed_power());
      } else {
        return lone_or(Kind::product, std::move(factors));
      }
    }
  }

  bool starts_factor() const {
    const Token& next = peek();
    if (next.kind != Token::Kind::sign) return next.kind != Token::Kind::end;
    return next.is("(") || (latex_ && (next.is("{") || next.is("["))) || next.is("\\frac") ||
           next.is("\\binom") || next.is("\\sum") || next.is("\\lfloor") || next.is("\\lceil");
  }

  /// Refuses a product without '*' wherever people disagree on what it means.
  void check_juxtaposition(const Expression& left) const {
    const Token& before = tokens_[at_ - 1];
    const bool spaced = peek().gap != Gap::none;
    if (peek().gap == Gap::line_break && !latex_ && (!mathematica_ || depth_ == 0)) {
      fail("an operator is missing at the start of this line, or this is a second expression");
    }
    if (left.kind == Kind::reciprocal && !(mathematica_ && spaced)) {
      fail("a/bc may mean a/(b*c) or (a/b)*c; add brackets or '*'");
    }
    if (latex_ || (mathematica_ && spaced)) return;
    if (peek().kind == Token::Kind::number && before.kind != Token::Kind::sign)
      fail("an operator is missing before this number");
    const Expression& last = left.kind == Kind::negation ? left.operands[0] : left;
    if (last.kind == Kind::power && before.kind == Token::Kind::number &&
        peek().kind == Token::Kind::name && !spaced) {
      fail("a^2b may mean a^(2*b) or (a^2)*b; add brackets or '*'");
    }
  }

  Expression signed_power() {
    Level level(*this);
    const std::size_t begin = peek().place.begin;
    if (take("+")) return signed_power();
    if (take("-")) {
      Expression result = make_unary(Kind::negation, signed_power());
      result.place.begin = begin;
      return result;
    }
    Expression result = atom();
    while (true) {
      if (take("!")) {
        if (peek().is("!") && peek().gap == Gap::none)
          fail("the double factorial is not supported; write it with factorials");
        std::vector<Expression> argument;
        argument.push_back(std::move(result));
        result = make_call("factorial", std::move(argument), since(begin));
      } else if (take("^")) {
        Expression exponent = latex_ || peek().is("{") ? latex_argument() : signed_power();
        result = make_binary(Kind::power, std::move(result), std::move(exponent));
        result.place = since(begin);
        if (peek().is("^")) fail("a second exponent needs brackets");
      } else {
        return result;
      }
      level.deepen();
    }
  }

  /// A group, or a single character.
  Expression latex_argument() {
    const Level level(*this);
    Token& next = tokens_[at_];
    if (next.kind == Token::Kind::name) return make_symbol(next.text, tokens_[at_++].place);
    if (next.kind != Token::Kind::number || next.text.size() == 1) return atom();
    if (tokens_[at_ - 1].is("^")) fail("in LaTeX only the first digit is the exponent; add braces");
    const Span place{next.place.begin, ++next.place.begin};
    Expression digit = make_number(next.text.front() - '0', place);
    next.text.erase(0, 1);
    return digit;
  }

  Expression atom() {
    const Token token = peek();
    if (token.kind == Token::Kind::end) fail("expected an expression before the end");
    ++at_;
    const std::size_t begin = token.place.begin;
    if (token.kind == Token::Kind::number) return {Kind::number, token.text, {}, token.place};
    if (token.kind == Token::Kind::name) return named(token);
    if (token.is("(")) return bracketed(begin);
    if (token.is("{")) return group(begin);
    if (token.is("[") && latex_) return closed_by("]");
    if (token.is("\\sum")) return prefix_sum(begin);
    if (token.is("\\lfloor")) return call("floor", begin, closed_by("\\rfloor"));
    if (token.is("\\lceil")) return call("ceiling", begin, closed_by("\\rceil"));
    if (token.is("\\frac") || token.is("\\binom")) {
      Expression top = latex_argument();
      Expression bottom = latex_argument();
      if (token.is("\\binom") && take("_"))
        return call("qbinomial", begin, std::move(top), std::move(bottom), latex_argument());
      return call(token.is("\\frac") ? "Rational" : "binomial", begin, std::move(top),
                  std::move(bottom));
    }
    throw InputError("expected an expression, not '" + token.text + "'", token.place);
  }

  template <class... Arguments>
  Expression call(const std::string& name, std::size_t begin, Arguments... arguments) {
    std::vector<Expression> list;
    (list.push_back(std::move(arguments)), ...);
    return make_call(name, std::move(list), since(begin));
  }

  Expression closed_by(std::string_view sign) {
    Expression inner = addition();
    expect(sign);
    return inner;
  }

  /// (a), (a)_m or (a;q)_m.
  Expression bracketed(std::size_t begin) {
    Expression inner = addition();
    if (latex_ && take(";")) {
      Expression base = closed_by(")");
      expect("_");
      return call("qpochhammer", begin, std::move(inner), std::move(base), latex_argument());
    }
    expect(")");
    if (take("_")) return call("pochhammer", begin, std::move(inner), latex_argument());
    inner.place = since(begin);
    return inner;
  }

  /// {a}, {a \over b}, {a \choose b} or {a \brack b}_q.
  Expression group(std::size_t begin) {
    Expression top = addition();
    if (take("\\over")) return call("Rational", begin, std::move(top), closed_by("}"));
    if (take("\\choose")) return call("binomial", begin, std::move(top), closed_by("}"));
    if (take("\\brack")) {
      Expression bottom = closed_by("}");
      expect("_");
      return call("qbinomial", begin, std::move(top), std::move(bottom), latex_argument());
    }
    expect("}");
    return top;
  }

  Expression named(const Token& name) {
    const std::size_t begin = name.place.begin;
    if (is_sum_function(name.text) && peek().is("_")) return prefix_sum(begin);
    if (latex_ && name.text == "Gamma" && peek().is("{")) return call("gamma", begin, atom());
    const bool square = peek().is("[") && !latex_;
    if (!square && (!peek().is("(") || is_factor_before_bracket(name))) {
      if (is_function(name.text) && name.text.size() > 3 && name.text != "gamma") {
        throw InputError(name.text + " needs its arguments in brackets", name.place);
      }
      return make_symbol(name.text, name.place);
    }
    if (!is_function(name.text)) {
      const std::string hint =
          name.text.size() == 1 && !square ? "; for a product write " + name.text + "*(...)" : "";
      throw InputError("unknown function '" + name.text + "'" + hint, name.place);
    }
    ++at_;
    const std::string_view close = square ? "]" : ")";
    if (is_sum_function(name.text)) return sum_arguments(begin, close);
    std::vector<Expression> arguments;
    do {
      arguments.push_back(addition());
    } while (take(","));
    expect(close);
    return make_call(name.text, std::move(arguments), since(begin));
  }

  /// n(n+1) is a product, since no function is applied to itself. So is Mathematica's a (n+1).
  bool is_factor_before_bracket(const Token& name) const {
    if (is_function(name.text)) return false;
    if (mathematica_) return true;
    long depth = 0;
    for (std::size_t i = 0; peek(i).kind != Token::Kind::end; ++i) {
      if (peek(i).kind == Token::Kind::name && peek(i).text == name.text) return true;
      depth += static_cast<long>(peek(i).is("(")) - static_cast<long>(peek(i).is(")"));
      if (depth == 0) break;
    }
    return latex_ && (name.text == "n" || name.text == "k");
  }

  Expression sum_arguments(std::size_t begin, std::string_view close) {
    std::vector<SumBounds> ranges;
    Expression term = addition();
    if (take("=")) {  // PARI: sum(k = a, b, term)
      Expression low = closed_by(",");
      Expression high = closed_by(",");
      ranges.push_back({std::exchange(term, addition()), std::move(low), std::move(high)});
    }
    Level level(*this);
    while (take(",")) {
      ranges.push_back(range());
      level.deepen();
    }
    if (ranges.empty()) fail("a sum needs a variable and bounds: sum(TERM, k, LOW, HIGH)");
    expect(close);
    if (close == "]") std::ranges::reverse(ranges);  // Mathematica lists the outermost first
    for (SumBounds& each : ranges) term = make_sum(std::move(term), std::move(each), since(begin));
    return term;
  }

  /// "k, a, b", "k = a..b", "(k, a, b)", "{k, a, b}" or "{k, b}".
  SumBounds range() {
    const std::string_view close = take("(") ? ")" : take("{") ? "}" : "";
    SumBounds result{addition(), {}, {}};
    const bool dots = take("=");
    if (!dots && !take(",")) fail("a sum needs bounds: sum(TERM, k, LOW, HIGH)");
    result.low = addition();
    if (close == "}" && peek().is("}")) {
      result.high = std::exchange(result.low, make_number(1, peek().place));
    } else {
      expect(dots ? ".." : ",");
      result.high = addition();
    }
    if (!close.empty()) expect(close);
    return result;
  }

  /// After the sign: _{k=a..b}, _{k=a}^{b}, _{k>=a}, _{a<=k<=b} or _k. The term ends at + or −.
  Expression prefix_sum(std::size_t begin) {
    std::optional<Expression> upper;
    if (take("^")) upper = latex_argument();
    expect("_");
    const Expression infinity = make_symbol("infinity", peek().place);
    SumBounds bounds{{}, make_unary(Kind::negation, infinity), infinity};
    const bool braced = take("{");
    bounds.variable = braced ? addition() : latex_argument();
    bool needs_upper = false;
    if (braced && take("<=")) {
      bounds.low = std::exchange(bounds.variable, closed_by("<="));
      bounds.high = addition();
    } else if (braced && (peek().is("=") || peek().is(">="))) {
      needs_upper = tokens_[at_++].is("=");
      bounds.low = addition();
      if (needs_upper && take("..")) upper = addition();
    }
    if (braced) expect("}");
    if (!upper && take("^")) upper = latex_argument();
    if (needs_upper != upper.has_value())
      fail(needs_upper ? "this sum has no upper bound" : "this sum's lower bound is missing");
    if (upper) bounds.high = std::move(*upper);
    Expression term = product();
    return make_sum(std::move(term), std::move(bounds), since(begin));
  }

  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  int depth_ = 0;
  bool latex_ = false;
  bool mathematica_ = false;
};

/// Catches a term that was meant to be inside a sum, as in Sum_{k=0..n} k + k^2.
void check_scopes(const Expression& root) {
  const std::vector<Symbol> free = root.free_symbols();
  enforce(symbol_limit, free.size());
  const Expression* sum = find_node(root, [&](const Expression& node) {
    return node.is_call("sum") &&
           std::ranges::find(free, Symbol(node.operands[1].text)) != free.end();
  });
  if (sum != nullptr) {
    throw InputError(sum->operands[1].text +
                         " is the variable of this sum, but also occurs outside its term; add "
                         "brackets or rename it",
                     sum->place);
  }
}

}  // namespace

std::string translate(std::string_view text, Syntax syntax) {
  return Parser(text).whole().to_string(syntax);
}

std::optional<Symbol> defined_argument(std::string_view text) {
  return Parser(text).definition(text);
}

}  // namespace detail

Expression Expression::parse(std::string_view text) {
  detail::enforce(detail::input_limit, text.size());
  detail::Parser parser(text);
  parser.definition(text);
  Expression result = parser.whole();
  detail::check_scopes(result);
  return result;
}

}  // namespace oremod
