#include <oremod/ore/modular/detail/guesser.hpp>

#include <oremod/ore/modular/detail/lane_field.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

Approximants fit_at(const Guesser& guesser, long order, long count, RandomPoint& point) {
  const Shift& sigma = guesser.sigma;
  point.set(sigma.variable(), point.value(sigma.point(guesser.from)));
  const std::vector<Words> rows = guesser.values(count + order, point);
  const std::size_t size = rows.front().size();
  std::vector<Words> functions((order + 1) * size, Words(count));
  for (std::size_t f = 0; f < functions.size(); ++f) {
    for (long t = 0; t < count; ++t) functions[f][t] = rows[t + f / size][f % size];
  }
  return approximants(point.shifted_values(sigma.variable(), sigma, count), functions,
                      point.field(), guesser.rounds);
}

}  // namespace

Approximants Guesser::fit(long order, long count) const {
  RandomPoint point{PrimeField(PrimeSupply().next(1)[0])};
  return fit_at(*this, order, count, point);
}

std::vector<Vector> Guesser::lift(long order, long count, std::size_t most) const {
  // Values that are 0 on some residue classes tell less at each point.
  Approximants shape;
  while ((shape = fit(order, count)).relations.empty()) {
    if (count >= most_points) throw Unlucky{};
    count += count / 2;
  }
  const std::size_t length = shape.relations.front().size();
  // In reduced echelon form, all points give images of the same relations.
  const std::vector<Polynomial> entries = reconstruct(parameters, [&](RandomPoint& point) {
    std::vector<Words> found = fit_at(*this, order, count, point).relations;
    std::erase_if(found, [&](const Words& relation) { return relation.size() != length; });
    found.resize(std::min(found.size(), most));
    Words flat;
    for (Words& relation : reduced_echelon(std::move(found), point.field())) {
      relation.resize(length);
      flat.insert(flat.end(), relation.begin(), relation.end());
    }
    return flat;
  });
  const std::size_t width = shape.width;
  std::vector<Vector> result;
  for (std::size_t first = 0; first < entries.size(); first += length)
    result.push_back(interleaved_polynomials({&entries[first], length}, width, sigma.variable()));
  return result;
}

}  // namespace oremod::detail
