#include <oremod/modules/functions/detail/named_sequence.hpp>

#include <algorithm>
#include <set>

#include <oremod/modules/functions/detail/cases.hpp>
#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/modules/functions/detail/values.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/parse.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>

namespace oremod::detail {
namespace {

using Kind = Expression::Kind;

constexpr Limit order_limit{"the order of a defined sequence", 64};

const Expression* first_call(const Expression& node, const std::string& name) {
  return find_node(node, [&](const Expression& e) { return e.is_call(name); });
}

std::vector<Symbol> index_symbols(const Expression& equation, const std::string& name) {
  const Expression* call = first_call(equation, name);
  return call == nullptr ? std::vector<Symbol>() : call->operands[0].free_symbols();
}

/// Puts symbols in place of the sequence's values, and of all else that is not rational.
struct Linearised {
  std::string name;
  Shift m;
  std::map<long, Symbol> shifts = {};
  Substitutes others = {};

  void rewrite(Expression& node) {
    const bool is_power = node.kind == Kind::power && !node.operands[1].free_symbols().empty() &&
                          !(m.q() && node.operands[0].is_symbol(m.q()->name()) &&
                            to_rational_function(node.operands[1]).numerator().total_degree() == 1);
    if (node.is_call(name)) {
      const auto offset = (to_rational_function(node.operands[0]) - m.index()).as_integer();
      if (!offset)
        throw InputError("expected " + m.index().name() + " plus an integer",
                         node.operands[0].place);
      const long steps = enforce(index_limit, *offset);
      const Symbol symbol("<f" + std::to_string(steps) + ">");
      shifts.emplace(steps, symbol);
      node = make_symbol(symbol.name(), node.place);
    } else if (node.kind == Kind::call || is_power) {
      if (first_call(node, name) != nullptr)
        throw InputError("the recurrence must be linear in " + name, node.place);
      const std::string symbol = "<g" + std::to_string(others.size()) + ">";
      others.emplace(symbol, node);
      node = make_symbol(symbol, node.place);
    }
    for (Expression& operand : node.operands) rewrite(operand);
  }
};

}  // namespace

std::shared_ptr<const NamedSequence> Names::find(const Expression& node) {
  if (node.kind != Kind::call) return nullptr;
  auto& known = definitions_.sequences_;
  if (const auto own = known.find(node.text); own != known.end()) {
    if (!own->second)
      throw Unsupported("the constants in the definition of " + node.text + " have no value here");
    return own->second;
  }
  const TableRow* function = find_function(node.text, node.operands.size());
  if (function == nullptr || !function->is_sequence()) return nullptr;
  std::string tail;
  for (std::size_t i = 1; i < node.operands.size(); ++i) tail += "," + node.operands[i].to_string();
  std::shared_ptr<const NamedSequence>& sequence = known[node.text + "(" + tail];
  if (sequence) return sequence;
  Substitutes arguments = named_arguments(*function, node.operands);
  arguments["m"] = make_symbol("<m>", node.place);
  std::vector<Expression> equations = parse_definition(function->meaning, {}).second;
  for (Expression& equation : equations) equation = substituted(equation, arguments);
  try {
    const auto built = std::make_shared<NamedSequence>("f", equations, Names(), function->below,
                                                       node.text + "(", tail + ")");
    built->call_ = node;
    return sequence = built;
  } catch (Error& error) {
    known.erase(node.text + "(" + tail);
    error.forget_place();
    error.locate(node.place);
    throw;
  }
}

void Names::add(std::shared_ptr<const NamedSequence> sequence) {
  const std::string name = sequence->name();
  definitions_.sequences_[name] = std::move(sequence);
}

std::string Names::add(const Operator& op, long valid_from, long first,
                       std::map<long, RationalFunction> values) {
  std::string name = "coeff#" + std::to_string(definitions_.sequences_.size() + 1);
  add(std::make_shared<const NamedSequence>(name, op, valid_from, first, std::move(values)));
  return name;
}

std::shared_ptr<const NamedSequence> Names::built(const std::string& name,
                                                  const std::vector<Expression>& equations) const {
  return std::make_shared<const NamedSequence>(name, equations, *this, Below::undefined, name + "(",
                                               ")");
}

bool Names::needs_constants(const std::string& name,
                            const std::vector<Expression>& equations) const {
  const auto is_constant_part = [&](const Expression& node) {
    if (node.kind == Kind::symbol) return named_constant(node.text).has_value();
    if (node.kind == Kind::power) return !constant_integer(node.operands[1]);
    if (node.kind != Kind::call || node.text == name) return false;
    const auto source =
        std::ranges::find(definitions_.sources_, node.text, &Definitions::Source::name);
    return source == definitions_.sources_.end() ||
           needs_constants(source->name, source->equations);
  };
  return std::ranges::any_of(equations, [&](const Expression& equation) {
    return find_node(equation, is_constant_part) != nullptr;
  });
}

void Names::evaluate_constants(const Evaluation& evaluated) {
  if (std::exchange(definitions_.are_constants_evaluated_, true)) return;
  for (const auto& [name, given] : definitions_.sources_) {
    if (!needs_constants(name, given)) continue;
    try {
      std::vector<Expression> equations;
      for (const Expression& equation : given) {
        std::vector<Symbol> indices = index_symbols(equation, name);
        indices.emplace_back(name);
        equations.push_back(evaluated(equation, std::move(indices), *this));
      }
      definitions_.sequences_[name] = built(name, equations);
    } catch (Error& error) {
      error.set_input(first_definition_input +
                      std::ranges::find(definitions_.sources_, name, &Definitions::Source::name) -
                      definitions_.sources_.begin());
      throw;
    }
  }
}

Definitions Names::with_imaginary_unit() const {
  Definitions result = definitions_;
  for (Definitions::Source& source : result.sources_) {
    for (Expression& equation : source.equations)
      equation = detail::with_imaginary_unit(std::move(equation));
  }
  return result;
}

std::string Names::definitions_of(const Expression& expression) const {
  std::string text;
  bool is_called = false;
  for (const auto& [name, equations] : definitions_.sources_) {
    is_called = is_called || first_call(expression, name) != nullptr;
    for (const Expression& equation : equations) text += equation.to_string() + ";";
  }
  return is_called ? text : "";
}

std::vector<Symbol> Names::parameters_in(const Expression& expression) const {
  std::set<Symbol> result;
  for (const auto& [name, sequence] : definitions_.sequences_) {
    if (first_call(expression, name) == nullptr) continue;
    const auto source = std::ranges::find(definitions_.sources_, name, &Definitions::Source::name);
    if (source == definitions_.sources_.end()) {
      std::ranges::copy(sequence->parameters(), std::inserter(result, result.end()));
      continue;
    }
    Names earlier = *this;
    earlier.definitions_.sequences_.erase(name);
    for (const Expression& equation : source->equations) {
      std::ranges::set_difference(equation.free_symbols(), index_symbols(equation, name),
                                  std::inserter(result, result.end()));
      std::ranges::copy(earlier.parameters_in(equation), std::inserter(result, result.end()));
    }
  }
  std::erase_if(result, [](Symbol x) { return named_constant(x.name()).has_value(); });
  return {result.begin(), result.end()};
}

std::vector<Symbol> Names::aliases_in(const Expression& expression) const {
  std::vector<Symbol> result = expression.free_symbols();
  for (const auto& [name, sequence] : definitions_.sequences_) {
    if (!sequence || first_call(expression, name) == nullptr) continue;
    std::ranges::copy(sequence->parameters(), std::back_inserter(result));
    if (sequence->right())
      std::ranges::copy(sequence->names().aliases_in(*sequence->right()),
                        std::back_inserter(result));
  }
  std::erase_if(result, std::not_fn(is_alias));
  return result;
}

std::optional<Symbol> Names::base_in(const Expression& expression) const {
  for (const auto& [name, sequence] : definitions_.sequences_) {
    if (sequence && sequence->shift().q() && first_call(expression, name) != nullptr)
      return sequence->shift().q();
  }
  return std::nullopt;
}

NamedSequence::NamedSequence(const std::string& name, const std::vector<Expression>& equations,
                             Names names, Below below, std::string head, std::string tail)
    : name_(name),
      head_(std::move(head)),
      tail_(std::move(tail)),
      names_(std::move(names)),
      below_(below),
      shift_(Symbol("m")) {
  for (const Expression& equation : equations) {
    at_node(equation, [&] {
      const Expression* call = first_call(equation, name);
      if (call == nullptr) throw InputError("this equation does not hold " + name);
      if (!call->operands[0].free_symbols().empty()) return read_recurrence(equation);
      const auto index = to_rational_function(call->operands[0]).as_integer();
      if (!index || call != equation.operands.data() ||
          first_call(equation.operands[1], name) != nullptr)
        throw InputError("expected an initial value such as " + name + "(0)=1");
      const RationalFunction value = aliased(Values(equation.operands[1], {}, names_)({}));
      if (!values_.emplace(enforce(index_limit, *index), value).second)
        throw InputError("this initial value is given twice");
    });
  }
  if (coefficients_.empty()) throw InputError("the definition of " + name + " has no recurrence");
  check_initial_values();
}

NamedSequence::NamedSequence(const std::string& name, const Operator& op, long valid_from,
                             long first, std::map<long, RationalFunction> values)
    : name_(name),
      head_(name + "("),
      tail_(")"),
      below_(Below::undefined),
      shift_(op.ring().shift().value()),
      coefficients_(op.coefficients()),
      first_(first),
      valid_from_(valid_from),
      values_(std::move(values)) {
  for (const Integer& m : integer_roots(coefficients_.back().numerator(), shift_))
    valid_from_ = std::max(valid_from_, m.get_si() + 1);
  // A recurrence that does not hold its first value is one of lower order, further on.
  for (; coefficients_.front().is_zero(); ++valid_from_) {
    coefficients_.erase(coefficients_.begin());
    for (RationalFunction& c : coefficients_) c = shift_(c, -1);
  }
}

NamedSequence::~NamedSequence() = default;

void NamedSequence::read_recurrence(const Expression& equation) {
  if (!coefficients_.empty()) throw InputError("a definition takes one recurrence");
  const Expression& index = first_call(equation, name_)->operands[0];
  const Symbol m = index.free_symbols().front();
  const Expression difference = make_binary(Kind::addition, equation.operands[0],
                                            make_unary(Kind::negation, equation.operands[1]));
  // The base is q only if the coefficients call for it.
  for (const std::optional<Symbol>& q : {std::optional<Symbol>(), implicit_base(difference, {m})}) {
    Expression linear = difference;
    Linearised parts{name_, Shift(m, q)};
    parts.rewrite(linear);
    RationalFunction rest = to_rational_function(linear);
    const long low = parts.shifts.begin()->first;
    Vector coefficients(enforce(order_limit, parts.shifts.rbegin()->first - low) + 1);
    for (const auto& [offset, symbol] : parts.shifts) {
      coefficients[offset - low] = parts.m(rest.derivative(symbol), -low);
      rest -= rest.derivative(symbol) * symbol;
    }
    const auto is_rational = [&](const RationalFunction& c) {
      return std::ranges::none_of(c.symbols(), [&](Symbol x) {
        return x.name().starts_with("<f") || x.name().starts_with("<g") || (q && x == m);
      });
    };
    if (!std::ranges::all_of(coefficients, is_rational)) continue;
    if (coefficients.front().is_zero() || coefficients.back().is_zero())
      throw InputError("the first and the last value in the recurrence may not cancel");
    shift_ = parts.m;
    coefficients_ = std::move(coefficients);
    if (rest.is_zero()) return;
    const Expression moved = expression_of(RationalFunction(m) - low, index.place);
    right_ = substituted(substituted(expression_of(-rest, equation.place), parts.others),
                         {{m.name(), moved}});
    right_values_ = std::make_unique<Values>(*right_, std::vector{m}, names_);
    return;
  }
  throw InputError("the recurrence must be linear in " + name_ + ", with coefficients that are " +
                   "rational in " + m.name() + " or in q^" + m.name());
}

// Values that are given take the place of those that the recurrence would give.
void NamedSequence::check_initial_values() {
  first_ = values_.empty() ? 0 : values_.begin()->first;
  const auto require = [&](long index, const std::string& cause) {
    if (!values_.contains(index)) throw InputError(text_at(std::to_string(index)) + cause);
  };
  for (long i = 0; i < order(); ++i)
    require(first_ + i, " is missing: the recurrence needs " + std::to_string(order()) +
                            " initial values in a row");
  valid_from_ = values_.empty() ? first_ : values_.rbegin()->first + 1 - order();
  std::vector<Integer> singular;
  const auto add_roots = [&](const Polynomial& divisor) {
    if (is_zero(divisor, "the coefficient"))
      throw InputError("the recurrence of " + text_at("m") + " divides by 0");
    std::ranges::copy(integer_roots(simplified(divisor).numerator(), shift_),
                      std::back_inserter(singular));
  };
  add_roots(coefficients_.back().numerator());
  for (const RationalFunction& c : coefficients_) add_roots(c.denominator());
  for (const Integer& m : singular) {
    if (m >= first_)
      require(enforce(index_limit, m) + order(), " is not determined by the recurrence");
  }
}

std::vector<Symbol> NamedSequence::parameters() const {
  std::set<Symbol> result;
  const auto add = [&](const std::vector<Symbol>& symbols) {
    result.insert(symbols.begin(), symbols.end());
  };
  const std::lock_guard lock(mutex_);
  for (const RationalFunction& c : coefficients_) add(c.symbols());
  for (const auto& entry : values_) add(entry.second.symbols());
  if (right_) add(right_->free_symbols());
  if (right_) add(names_.parameters_in(*right_));
  result.erase(shift_.index());
  result.erase(shift_.variable());
  return {result.begin(), result.end()};
}

Vector NamedSequence::derivative(Symbol x) const {
  const Ring ring = differential_ring(x);
  const auto varies = [&](const RationalFunction& f) { return !ring.delta(f).is_zero(); };
  if (std::ranges::none_of(parameters(), varies)) return {};
  const TableRow* function = call_ ? find_function(call_->text, call_->operands.size()) : nullptr;
  if (function == nullptr || function->derivative.empty() ||
      std::ranges::any_of(call_->operands.begin() + 1, call_->operands.end() - 1, varies,
                          to_rational_function))
    throw Unsupported("the derivative of " + text_at("m") + " in " + x.name() + " is not known");
  Substitutes parts = named_arguments(*function, call_->operands);
  for (const char* name : {"m", "f", "g"})
    parts[name] = make_symbol(std::string("<") + name + ">", call_->place);
  const RationalFunction rule =
      to_rational_function(instance_of(function->derivative, parts, call_->place)) *
      ring.delta(to_rational_function(call_->operands.back()));
  return {rule.derivative(Symbol("<f>")), rule.derivative(Symbol("<g>"))};
}

RationalFunction NamedSequence::solved(long m, long unknown) const {
  checkpoint();
  Vector terms{right_values_ ? (*right_values_)({m}) : 0};
  for (long i = 0; i <= order(); ++i) {
    if (i != unknown) terms.push_back(-shift_.at(coefficients_[i], m) * values_.at(m + i));
  }
  return add_all(std::move(terms)) / shift_.at(coefficients_[unknown], m);
}

RationalFunction NamedSequence::operator()(long index) const {
  enforce(argument_limit, index);
  if (index < first_ && below_ == Below::zero) return 0;
  if (index < first_ && below_ == Below::undefined)
    throw Undefined(text_at(std::to_string(index)) + " comes before the first value");
  const std::lock_guard lock(mutex_);
  if (const auto known = values_.find(index); known != values_.end()) return known->second;
  for (long m = first_ - 1; m >= index; --m) {
    if (!values_.contains(m)) values_.emplace(m, solved(m, 0));
  }
  for (long m = first_; m + order() <= index; ++m) {
    if (!values_.contains(m + order())) values_.emplace(m + order(), solved(m, order()));
  }
  return values_.at(index);
}

}  // namespace oremod::detail
