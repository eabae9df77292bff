#pragma once

// A range of one coordinate t lies between two cuts. A cut is a form that rises with t, and stands
// before the first t at which it is not negative.

#include <oremod/modules/functions/detail/atoms.hpp>

namespace oremod::detail {

/// A missing cut lies at infinity.
struct Sector {
  std::optional<Form> start;
  std::optional<Form> end;

  bool operator==(const Sector& other) const = default;
};

/// Free of t, and positive where `cut` lies past `other`.
Form lead(const Form& cut, const Form& other, std::size_t t);

/// The same cut with slopes that have no common factor.
Form primitive_cut(const Form& cut);

/// Throws Refine unless a primitive cut has the slope 1 in t, so that it stands before a form.
Form position_of(const Form& cut, std::size_t t);

/// The cuts of a region that are nearest to one another at the far points.
Sector sector_of(const Region& region, std::size_t t, const Atoms& atoms);

/// The conditions on the earlier coordinates under which the sector's length is not negative and
/// it lies within the region.
Region conditions_for(const Sector& sector, const Region& region, std::size_t t,
                      const Atoms& atoms);

/// The earlier coordinates as they are, and then this image of t.
Images with_image(const Form& image, std::size_t t);

/// The inner images, with the outer ones in place of their coordinates.
Images composed(Images inner, const Images& outer);

}  // namespace oremod::detail
