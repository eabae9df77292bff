// New modules from given ones, as in van der Put and Singer, "Galois theory of linear differential
// equations", section 2.2.

#include <algorithm>

#include <oremod/modules/ore_module.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/detail/connection.hpp>

namespace oremod {

namespace {

using Factors = std::vector<std::size_t>;

/// Whether ∂ acts on a product by Leibniz's rule, and not on all its factors.
bool follows_leibniz(const Ring& ring) {
  if (ring.has_delta() && ring.definition().sigma)
    throw Unsupported("a product of modules needs σ = 1 or δ = 0");
  return ring.has_delta();
}

Vector kronecker(const Vector& a, const Vector& b) {
  Vector result;
  for (const RationalFunction& x : a) {
    for (const RationalFunction& y : b) result.push_back(x * y);
  }
  return result;
}

/// The symmetric or the exterior power of a space.
class Power {
 public:
  Power(std::size_t dimension, std::size_t degree, bool alternates) : alternates_(alternates) {
    detail::enforce(detail::exponent_limit, degree);
    for (std::size_t d = 0; d < degree; ++d) {
      const std::vector<Factors> shorter = std::exchange(basis_, {});
      // An exterior product leaves room for the factors that are still to come.
      for (std::size_t last = 0; last + (alternates ? degree - d - 1 : 0) < dimension; ++last) {
        for (const Factors& each : shorter) {
          if (!each.empty() && each.back() + (alternates ? 1 : 0) > last) break;
          basis_.emplace_back(each).push_back(last);
        }
        detail::enforce(detail::interlaced_limit, basis_.size());
      }
    }
  }

  Vector product(const std::vector<Vector>& vectors) const {
    std::map<Factors, RationalFunction> terms{{{}, 1}};
    for (const Vector& v : vectors) {
      checkpoint();
      for (const auto& [factors, c] : std::exchange(terms, {})) {
        for (std::size_t i = 0; i < v.size(); ++i) {
          if (v[i].is_zero() || (alternates_ && std::ranges::binary_search(factors, i))) continue;
          Factors more = factors;
          const auto place = more.insert(std::ranges::lower_bound(more, i), i);
          terms[more] += c * v[i] * (alternates_ && (more.end() - place) % 2 == 0 ? -1 : 1);
        }
      }
    }
    Vector result;
    for (const Factors& factors : basis_) result.push_back(std::move(terms[factors]));
    return result;
  }

  OreModule of(const OreModule& module) const {
    return {detail::Unchecked{}, module.rings(), basis_.size(),
            [*this, module](const Ring& ring) { return connection(module.along(ring)); }};
  }

 private:
  Matrix connection(const OreModule& module) const {
    const bool is_leibniz = follows_leibniz(module.ring());
    std::vector<Vector> columns;
    for (const Factors& factors : basis_) {
      Vector& column = columns.emplace_back(basis_.size());
      for (std::size_t moved = 0; moved < (is_leibniz ? factors.size() : 1); ++moved) {
        std::vector<Vector> images;
        for (const std::size_t j : factors)
          images.push_back(is_leibniz && images.size() != moved
                               ? detail::unit_vector(module.dimension(), j)
                               : module.connection().columns()[j]);
        detail::add_multiple(column, 1, product(images));
      }
    }
    return Matrix::from_columns(basis_.size(), std::move(columns));
  }

  bool alternates_;
  std::vector<Factors> basis_{{}};
};

ModuleElement product_in_power(const std::vector<ModuleElement>& elements, bool alternates) {
  if (elements.empty()) throw InputError("a product needs at least one element");
  const OreModule& module = elements.front().module();
  std::vector<Vector> vectors;
  for (const ModuleElement& each : elements) {
    detail::require_member(each, module);
    vectors.push_back(each.coordinates());
  }
  const Power power(module.dimension(), elements.size(), alternates);
  return power.of(module).element(power.product(vectors));
}

}  // namespace

OreModule direct_sum(const std::vector<OreModule>& modules) {
  if (modules.empty()) throw InputError("a direct sum needs at least one module");
  std::size_t dimension = 0;
  for (const OreModule& each : modules) {
    detail::require_same_rings(each, modules.front());
    dimension += each.dimension();
  }
  return {detail::Unchecked{}, modules.front().rings(), dimension, [modules](const Ring& ring) {
            std::vector<Matrix> blocks;
            blocks.reserve(modules.size());
            for (const OreModule& each : modules) blocks.push_back(each.along(ring).connection());
            return detail::block_diagonal(blocks);
          }};
}

ModuleElement direct_sum(const std::vector<ModuleElement>& elements) {
  std::vector<OreModule> modules;
  Vector coordinates;
  for (const ModuleElement& each : elements) {
    modules.push_back(each.module());
    coordinates.insert(coordinates.end(), each.coordinates().begin(), each.coordinates().end());
  }
  return {direct_sum(modules), std::move(coordinates)};
}

OreModule tensor_product(const OreModule& a, const OreModule& b) {
  detail::require_same_rings(a, b);
  std::ranges::for_each(a.rings(), follows_leibniz);
  const auto connection = [a, b](const Ring& ring) {
    std::vector<Vector> columns;
    for (std::size_t i = 0; i < a.dimension(); ++i) {
      for (std::size_t j = 0; j < b.dimension(); ++j) {
        const Vector& left = a.along(ring).connection().columns()[i];
        const Vector& right = b.along(ring).connection().columns()[j];
        columns.push_back(
            kronecker(left, ring.has_delta() ? detail::unit_vector(b.dimension(), j) : right));
        if (ring.has_delta())
          detail::add_multiple(columns.back(), 1,
                               kronecker(detail::unit_vector(a.dimension(), i), right));
      }
    }
    return Matrix::from_columns(a.dimension() * b.dimension(), std::move(columns));
  };
  return {detail::Unchecked{}, a.rings(), a.dimension() * b.dimension(), connection};
}

ModuleElement tensor_product(const ModuleElement& a, const ModuleElement& b) {
  return {tensor_product(a.module(), b.module()), kronecker(a.coordinates(), b.coordinates())};
}

OreModule dual(const OreModule& module) {
  return {detail::Unchecked{}, module.rings(), module.dimension(), [module](const Ring& ring) {
            const Matrix& a = module.along(ring).connection();
            return (follows_leibniz(ring) ? RationalFunction(-1) * a : inverse(a)).transposed();
          }};
}

OreModule symmetric_power(const OreModule& module, std::size_t degree) {
  return Power(module.dimension(), degree, false).of(module);
}

OreModule exterior_power(const OreModule& module, std::size_t degree) {
  return Power(module.dimension(), degree, true).of(module);
}

ModuleElement symmetric_product(const std::vector<ModuleElement>& elements) {
  return product_in_power(elements, false);
}

ModuleElement exterior_product(const std::vector<ModuleElement>& elements) {
  return product_in_power(elements, true);
}

}  // namespace oremod
