#include <oremod/telescoping/sums/detail/sector.hpp>

namespace oremod::detail {

Form lead(const Form& cut, const Form& other, std::size_t t) {
  return other * cut.slopes.at(t) - cut * other.slopes.at(t);
}

Form primitive_cut(const Form& cut) {
  return Region().with(cut).forms().front();
}

Form position_of(const Form& cut, std::size_t t) {
  return rounded_down(cut.without(t), cut.slopes.at(t)) * -1;
}

Sector sector_of(const Region& region, std::size_t t, const Atoms& atoms) {
  Sector sector;
  for (const Form& condition : region.forms()) {
    const long slope = condition.slopes.at(t);
    if (slope == 0) continue;
    const Form cut = slope > 0 ? condition : condition.complement();
    std::optional<Form>& side = slope > 0 ? sector.start : sector.end;
    if (!side || atoms.sign(lead(cut, *side, t)) * slope > 0) side = cut;
  }
  return sector;
}

Region conditions_for(const Sector& sector, const Region& region, std::size_t t,
                      const Atoms& atoms) {
  Region outer;
  if (sector.start && sector.end) atoms.require(outer, lead(*sector.end, *sector.start, t));
  for (const Form& condition : region.forms()) {
    const long slope = condition.slopes.at(t);
    atoms.require(outer, slope == 0  ? condition
                         : slope > 0 ? lead(*sector.start, condition, t)
                                     : lead(condition.complement(), *sector.end, t));
  }
  return outer;
}

Images with_image(const Form& image, std::size_t t) {
  Images images = Atoms::identity(t);
  images.push_back(image);
  return images;
}

Images composed(Images inner, const Images& outer) {
  for (Form& image : inner) image = image(outer);
  return inner;
}

}  // namespace oremod::detail
