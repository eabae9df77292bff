#include <oremod/ore/modular/detail/long_text.hpp>

#include <oremod/ore/arith/detail/flint.hpp>
#include <oremod/ore/arith/detail/polynomial_text.hpp>
#include <oremod/ore/modular/detail/ranks.hpp>
#include <oremod/ore/modular/detail/wire.hpp>

namespace oremod::detail {

void write_in_pieces(const std::vector<const Polynomial*>& polynomials,
                     const std::function<void(std::size_t, std::string_view)>& sink,
                     std::size_t piece_bytes) {
  struct Piece {
    std::size_t polynomial;
    std::size_t first;
    std::size_t count;
  };
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < polynomials.size(); ++i) {
    const std::size_t terms = polynomials[i]->term_count();
    const std::size_t step = piece_bytes / (polynomials[i]->height() / 8 + 32) + 1;
    for (std::size_t first = 0; first == 0 || first < terms; first += step)
      pieces.push_back({i, first, std::min(step, terms - first)});
  }
  const auto request = [&](std::size_t i) {
    const Polynomial& p = *polynomials[pieces[i].polynomial];
    Encoder out{{static_cast<char>(Service::text)}};
    out.bytes.reserve(piece_bytes);
    out.symbols(Flint::context(p)->symbols);
    out.terms(p, Flint::context(p)->symbols, pieces[i].first, pieces[i].count);
    return std::move(out.bytes);
  };
  const auto compute = [&](std::size_t i) {
    return text_of_terms(*polynomials[pieces[i].polynomial], pieces[i].first, pieces[i].count);
  };
  const auto accept = [&](std::size_t i, std::string_view text) {
    if (pieces[i].first > 0 && !text.starts_with('-')) sink(pieces[i].polynomial, "+");
    sink(pieces[i].polynomial, text);
  };
  run_shared(claimed_ranks().get(), {pieces.size(), request, compute, accept});
}

std::string serve_text(std::string_view request) {
  Decoder in{request};
  return in.polynomial(in.symbols()).to_string();
}

}  // namespace oremod::detail
