#include <oremod/ore/arith/symbol.hpp>

#include <mutex>
#include <set>

namespace oremod {
namespace {

int rank(const std::string& name) {
  if (name == "n" || name.ends_with("^n")) return 0;
  return name == "k" || name.ends_with("^k") ? 1 : 2;
}

}  // namespace

Symbol::Symbol(std::string_view name) {
  static std::mutex mutex;
  static auto* const names = new std::set<std::string, std::less<>>;
  const std::lock_guard lock(mutex);
  const auto known = names->find(name);
  name_ = &*(known != names->end() ? known : names->emplace(name).first);
}

Symbol Symbol::power(Symbol base, Symbol exponent) {
  return Symbol(base.name() + "^" + exponent.name());
}

std::strong_ordering Symbol::operator<=>(const Symbol& other) const {
  if (name_ == other.name_) return std::strong_ordering::equal;
  const std::strong_ordering by_rank = rank(*name_) <=> rank(*other.name_);
  return std::is_neq(by_rank) ? by_rank : name_->compare(*other.name_) <=> 0;
}

}  // namespace oremod
