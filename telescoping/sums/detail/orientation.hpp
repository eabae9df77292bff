#pragma once

#include <set>

#include <oremod/modules/functions/detail/pieces.hpp>

namespace oremod::detail {

/// A single sum and its mirror image would get atoms of their own, and twice the module. So each
/// piece is summed in the direction in which it looks like an earlier one.
class Orientations {
 public:
  /// Of a piece with one index. The answer for one piece never changes.
  bool is_backwards(const Piece& piece);

 private:
  /// What a piece is like up to shifts, in the distance from one end of its range.
  struct Outline {
    std::map<std::string, long> term;
    /// Its poles and its sign, which matter less.
    std::set<std::string> details;

    auto operator<=>(const Outline& other) const = default;
  };

  static Outline outline_of(const Piece& piece, const Form& end);

  std::vector<Outline> seen_;
};

}  // namespace oremod::detail
