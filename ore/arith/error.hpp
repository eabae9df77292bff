#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

namespace oremod {

/// The bytes [begin, end) of an input text.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// The base of every exception that the library throws.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause, std::optional<Span> place = std::nullopt)
      : std::runtime_error(cause), place_(place) {}

  /// The part of the input at fault, where one part is.
  const std::optional<Span>& place() const { return place_; }
  void locate(Span place) { place_ = place_.value_or(place); }
  void forget_place() { place_.reset(); }
  /// Which of several inputs holds the place.
  std::size_t input() const { return input_; }
  void set_input(std::size_t index) { input_ = index; }

 private:
  std::optional<Span> place_;
  std::size_t input_ = 0;
};

/// The input or an argument is wrong.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The input is sound, but outside what the library can decide.
class Unsupported : public Error {
 public:
  using Error::Error;
};

/// The input is past a stated limit; see Runner::limit_scale.
class LimitExceeded : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

/// An infinite sum is proved to have no limit.
class Divergent : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

/// The computation ran out of time or was cancelled.
class Stopped : public Error {
 public:
  using Error::Error;
};

/// A result failed its own check and was withheld. This is a bug in the library.
class CheckFailed : public Error {
 public:
  using Error::Error;
};

namespace detail {

/// A value does not exist at these arguments: a zero denominator, or a pole of Γ.
class Undefined : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace detail
}  // namespace oremod
