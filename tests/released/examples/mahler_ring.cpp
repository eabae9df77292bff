// A ring of one's own: Mahler operators, with M·f(x) = f(x²).
#include <iostream>

#include <oremod/modules/ore_module.hpp>
#include <oremod/ore/euclid.hpp>

int main() {
  using namespace oremod;
  const Symbol x("x");
  const auto square = [x](const RationalFunction& f) {
    return f.substitute(x, pow(RationalFunction(x), 2));
  };
  const Ring mahler(Ring::Definition{.generator = "M", .one = 1, .sigma = square});

  // The generating functions of the Thue–Morse signs and of Stern's sequence.
  const Operator thue_morse = parse_operator("(1-x)*M-1", mahler);
  const Operator stern = parse_operator("(1+x+x^2)*M-x", mahler);

  const Operator of_sum = primitive_part(lclm(thue_morse, stern));
  const Operator of_product =
      annihilator(tensor_product(generic_solution(thue_morse), generic_solution(stern)));
  std::cout << "their sum:     " << of_sum.to_string()
            << "\ntheir product: " << of_product.to_string() << "\n";
  return right_divide(of_sum, stern).remainder.is_zero() &&
                 of_product == parse_operator("(x^3-1)*M+x", mahler)
             ? 0
             : 1;
}
