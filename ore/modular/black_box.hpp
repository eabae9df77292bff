#pragma once

// The multi-modular driver, for any algorithm that runs modulo a prime.

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <oremod/ore/arith/error.hpp>
#include <oremod/ore/arith/polynomial.hpp>

namespace oremod {

/// A prime or a point hit a zero that the generic one does not. Whoever drew it tries another.
class Unlucky : public Error {
 public:
  Unlucky() : Error("every prime or point that was tried is unlucky") {}
};

/// A vector over ℚ(symbols), up to a factor, modulo a random prime of 50 bits and at a point, which
/// has one value for each symbol. The vector is not 0, and its length does not vary. A box throws
/// Unlucky to pass over a prime or a point. Several threads call it at once.
using BlackBox = std::function<std::vector<std::uint64_t>(std::uint64_t prime,
                                                          const std::vector<std::uint64_t>& point)>;

/// That vector's primitive multiple over ℤ[symbols]; to fix the factor, end the vector in a 1.
/// Primes are added until the result is stable, so a wrong one is very unlikely, but a proof must
/// check it. Throws Unlucky if the box hardly ever answers, and LimitExceeded if its answers do not
/// settle.
std::vector<Polynomial> reconstruct(const std::vector<Symbol>& symbols, const BlackBox& box);

/// Says how a box is made from bytes, in this process. A name is not empty.
void define_black_box(const std::string& name, std::function<BlackBox(std::string_view)> make);

/// The same for the box that a name makes of these bytes, which must determine it. This one also
/// uses the ranks and the runner's checkpoints.
std::vector<Polynomial> reconstruct(const std::vector<Symbol>& symbols, const std::string& name,
                                    const std::string& bytes);

/// Other processes with the same build and the same definitions, each of which answers a request
/// with serve(). One thread at a time uses them.
class Ranks {
 public:
  virtual ~Ranks() = default;
  virtual std::size_t count() const = 0;
  virtual void send(std::size_t rank, const std::string& request) = 0;
  virtual std::string receive(std::size_t rank) = 0;
};

/// For the whole process, and the library's own large computations too; null for none.
void use_ranks(Ranks* ranks);

std::string serve(std::string_view request);

}  // namespace oremod
