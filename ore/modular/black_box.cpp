#include <oremod/ore/modular/black_box.hpp>

#include <mutex>
#include <set>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/modular/detail/lift.hpp>
#include <oremod/ore/modular/detail/long_text.hpp>
#include <oremod/ore/modular/detail/primes.hpp>
#include <oremod/ore/modular/detail/ranks.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod {
namespace {

using detail::Words;

constexpr detail::Limit prime_limit{"the number of primes for a black box", 2'000};

struct BoxDefinitions {
  std::mutex mutex;
  std::map<std::string, std::function<BlackBox(std::string_view)>> makers;
};

BoxDefinitions& definitions() {
  static BoxDefinitions instance;
  return instance;
}

BlackBox defined_box(const std::string& name, std::string_view bytes) {
  std::unique_lock lock(definitions().mutex);
  const auto known = definitions().makers.find(name);
  if (known == definitions().makers.end()) throw InputError("no black box is named '" + name + "'");
  const auto make = known->second;
  lock.unlock();
  return make(bytes);
}

/// Without a name, nothing is stored or sent.
std::vector<Polynomial> lift_box(const std::vector<Symbol>& symbols, const BlackBox& box,
                                 const std::string& name, const std::string& bytes) {
  if (std::set(symbols.begin(), symbols.end()).size() < symbols.size())
    throw InputError("the symbols of a black box must differ");
  const Words strides = detail::kronecker_strides(box, symbols.size());
  detail::ImageSource source{
      .label = "lifting",
      .images =
          [&](const Words& primes) {
            return std::vector<Words>{detail::box_image(box, strides, primes[0])};
          },
      .batch_size =
          [](std::size_t known) {
            enforce(prime_limit, known);
            return 1;
          },
      .pace = 4};
  if (!name.empty()) source.recipe = [&] { return detail::Recipe{name, bytes, strides}; };
  std::vector<Integer> integers = lift_images(source);
  std::vector<Polynomial> result;
  for (std::size_t first = 0; first < integers.size(); first += strides.back()) {
    std::vector<detail::Monomial> terms;
    for (std::size_t place = 0; place < strides.back(); ++place) {
      if (integers[first + place] == 0) continue;
      detail::Monomial& term =
          terms.emplace_back(detail::Monomial{std::move(integers[first + place]), {}});
      for (std::size_t i = 0; i < symbols.size(); ++i)
        term.exponents.push_back(static_cast<long>(place % strides[i + 1] / strides[i]));
    }
    result.push_back(detail::from_terms(std::move(terms), symbols));
  }
  return result;
}

std::string serve_images(std::string_view request) {
  std::string_view rest = request;
  const detail::Recipe recipe = detail::decode_recipe(rest);
  const detail::Word key = detail::checksum(request.substr(0, request.size() - rest.size()));
  detail::Batch batch = detail::decode_batch(rest, key).value();
  batch.fill([&](const Words& primes) -> std::vector<Words> {
    if (recipe.name.empty()) return detail::relation_images(recipe, primes);
    return {
        detail::box_image(defined_box(recipe.name, recipe.bytes), recipe.strides, primes.at(0))};
  });
  return encode(batch, key);
}

}  // namespace

std::vector<Polynomial> reconstruct(const std::vector<Symbol>& symbols, const BlackBox& box) {
  return lift_box(symbols, box, "", "");
}

void define_black_box(const std::string& name, std::function<BlackBox(std::string_view)> make) {
  if (name.empty()) throw InputError("a black box needs a name");
  const std::lock_guard lock(definitions().mutex);
  definitions().makers[name] = std::move(make);
}

std::vector<Polynomial> reconstruct(const std::vector<Symbol>& symbols, const std::string& name,
                                    const std::string& bytes) {
  return lift_box(symbols, defined_box(name, bytes), name, bytes);
}

std::string serve(std::string_view request) {
  switch (static_cast<detail::Service>(request.empty() ? '\0' : request.front())) {
    case detail::Service::images:
      return serve_images(request.substr(1));
    case detail::Service::lift:
      return detail::sealed(detail::serve_lift(request.substr(1)));
    case detail::Service::text:
      return detail::sealed(detail::serve_text(request.substr(1)));
  }
  throw InputError("the request is of no known kind");
}

}  // namespace oremod
