#pragma once

// Where the images of a relation come from: this process, other ones, or an earlier run.

#include <string>

#include <oremod/ore/modular/detail/survey.hpp>

namespace oremod::detail {

/// Evaluates, interpolates and lifts, with one batch of primes on each thread and helper.
std::vector<Polynomial> lift_relation(const System& system, const Shape& shape);

/// Other processes, each of which answers a request with serve(). One thread at a time uses them.
class Helpers {
 public:
  virtual ~Helpers() = default;
  virtual std::size_t count() const = 0;
  virtual void send(std::size_t helper, const std::string& request) = 0;
  virtual std::string receive(std::size_t helper) = 0;
};

/// For the whole process; null for none.
void use_helpers(Helpers* helpers);

std::string serve(std::string_view request);

}  // namespace oremod::detail
