#include <oremod/ore/arith/detail/flint.hpp>

#include <algorithm>
#include <map>
#include <mutex>

namespace oremod::detail {

const Context* Context::of(std::vector<Symbol> symbols) {
  std::ranges::sort(symbols);
  symbols.erase(std::unique(symbols.begin(), symbols.end()), symbols.end());
  static std::mutex mutex;
  static auto* const contexts = new std::map<std::vector<Symbol>, Context>;
  const std::lock_guard lock(mutex);
  auto [entry, is_new] = contexts->try_emplace(symbols);
  Context& context = entry->second;
  if (is_new) {
    context.symbols = std::move(symbols);
    fmpz_mpoly_ctx_init(&context.flint, static_cast<slong>(context.width()), ORD_LEX);
  }
  return &context;
}

const Context* Context::empty() {
  static const Context* const instance = of({});
  return instance;
}

const Context* Context::join(const Context* a, const Context* b) {
  const auto covers = [](const Context* whole, const Context* part) {
    return std::ranges::all_of(part->symbols, [&](Symbol s) { return whole->index(s) >= 0; });
  };
  if (covers(a, b)) return a;
  if (covers(b, a)) return b;
  std::vector<Symbol> all = a->symbols;
  all.insert(all.end(), b->symbols.begin(), b->symbols.end());
  return of(std::move(all));
}

long Context::index(Symbol symbol) const {
  const auto found = std::ranges::find(symbols, symbol);
  return found == symbols.end() ? -1 : found - symbols.begin();
}

// Every context orders its symbols alike, so the terms stay sorted.
Polynomial Flint::embed(const Polynomial& p, const Context* context) {
  Polynomial result(context);
  if (p.is_zero()) return result;
  if (p.is_constant()) {
    fmpz_mpoly_set_fmpz(raw(result), raw(p)->coeffs, ring(result));
    return result;
  }
  std::vector<long> place;
  for (const Symbol symbol : p.context_->symbols) place.push_back(context->index(symbol));
  std::vector<ulong> moved(context->width());
  fmpz_mpoly_fit_length(raw(result), raw(p)->length, ring(result));
  visit_terms(p, [&](const fmpz* coefficient, const std::vector<ulong>& exponents) {
    for (std::size_t i = 0; i < place.size(); ++i) {
      if (place[i] >= 0) moved[place[i]] = exponents[i];
    }
    push_term(result, coefficient, moved);
  });
  return result;
}

}  // namespace oremod::detail
