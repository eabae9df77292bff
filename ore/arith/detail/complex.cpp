#include <oremod/ore/arith/detail/complex.hpp>

#include <dlfcn.h>

#include <cmath>
#include <limits>

#include <oremod/ore/arith/detail/flint.hpp>
#include <oremod/ore/arith/error.hpp>

namespace oremod::detail {
namespace {

constexpr long precision = 768;

/// An acb_t is two arb_t, each of which is six words and starts with its midpoint.
constexpr std::size_t arb_bytes = 6 * sizeof(slong);

void* library() {
  static void* const handle = [] {
    for (const char* name :
         {static_cast<const char*>(nullptr), "libflint-arb.so.2", "libflint-arb.so", "libarb.so.2",
          "libarb.so", "libarb.dylib", "libflint.so", "libflint.dylib"}) {
      void* found = dlopen(name, RTLD_LAZY);
      if (found != nullptr && dlsym(found, "acb_lgamma") != nullptr) return found;
    }
    return static_cast<void*>(nullptr);
  }();
  if (handle == nullptr)
    throw Unsupported("this needs Arb, which is part of FLINT 3 (Debian 12: libflint-arb-dev)");
  return handle;
}

template <class Signature>
Signature* load(const char* name) {
  void* address = dlsym(library(), name);
  if (address == nullptr) throw Unsupported(std::string("the installed Arb lacks ") + name);
  return reinterpret_cast<Signature*>(address);
}

struct Arb {
  using Unary = void(void*, const void*, long);
  using Binary = void(void*, const void*, const void*, long);

  void* (*make)(slong) = load<void*(slong)>("_acb_vec_init");
  void (*clear)(void*, slong) = load<void(void*, slong)>("_acb_vec_clear");
  void (*midpoint)(void*, const void*) = load<void(void*, const void*)>("acb_get_mid");
  Unary* set = load<Unary>("acb_set_fmpq");
  Unary* exp = load<Unary>("acb_exp");
  Unary* log = load<Unary>("acb_log");
  Unary* log_gamma = load<Unary>("acb_lgamma");
  Binary* add = load<Binary>("acb_add");
  Binary* subtract = load<Binary>("acb_sub");
  Binary* multiply = load<Binary>("acb_mul");
  Binary* divide = load<Binary>("acb_div");
  int (*is_zero)(const void*) = load<int(const void*)>("acb_is_zero");
  double (*to_double)(const void*, int) = load<double(const void*, int)>("arf_get_d");
  char* (*text)(const void*, slong, ulong) = load<char*(const void*, slong, ulong)>("arb_get_str");
  void (*roots)(void*, const fmpz_poly_struct*, int, slong) =
      load<void(void*, const fmpz_poly_struct*, int, slong)>("arb_fmpz_poly_complex_roots");
};

const Arb& arb() {
  static const Arb functions;
  return functions;
}

std::shared_ptr<void> balls(slong count) {
  return {arb().make(count), [count](void* first) { arb().clear(first, count); }};
}

}  // namespace

Complex::Complex(const Rational& value) : ball_(balls(1)) {
  if (value == 0) return;
  FlintInteger top(value.get_num());
  FlintInteger bottom(value.get_den());
  const fmpq view{*top.get(), *bottom.get()};
  arb().set(ball_.get(), &view, precision);
  arb().midpoint(ball_.get(), ball_.get());
}

std::vector<Complex> Complex::roots(const Polynomial& p, Symbol x) {
  DensePolynomial dense;
  const std::vector<Polynomial> coefficients = p.coefficients(x);
  for (slong i = 0; i < std::ssize(coefficients); ++i)
    fmpz_poly_set_coeff_fmpz(dense, i, FlintInteger(coefficients[i].leading_integer()));
  const std::shared_ptr<void> all = balls(p.degree(x));
  arb().roots(all.get(), dense, 0, precision);
  std::vector<Complex> result(p.degree(x));
  for (std::size_t i = 0; i < result.size(); ++i)
    arb().midpoint(result[i].ball_.get(), static_cast<char*>(all.get()) + 2 * arb_bytes * i);
  return result;
}

Complex Complex::unary(Arb::Unary* operation) const {
  Complex result;
  operation(result.ball_.get(), ball_.get(), precision);
  arb().midpoint(result.ball_.get(), result.ball_.get());
  return result;
}

Complex Complex::binary(Arb::Binary* operation, const Complex& other) const {
  Complex result;
  operation(result.ball_.get(), ball_.get(), other.ball_.get(), precision);
  arb().midpoint(result.ball_.get(), result.ball_.get());
  return result;
}

Complex Complex::operator+(const Complex& other) const {
  return binary(arb().add, other);
}
Complex Complex::operator-(const Complex& other) const {
  return binary(arb().subtract, other);
}
Complex Complex::operator*(const Complex& other) const {
  return binary(arb().multiply, other);
}
Complex Complex::operator/(const Complex& other) const {
  return binary(arb().divide, other);
}
Complex Complex::exp() const {
  return unary(arb().exp);
}
Complex Complex::log() const {
  return unary(arb().log);
}
Complex Complex::log_gamma() const {
  return unary(arb().log_gamma);
}

double Complex::real() const {
  constexpr int to_nearest = 4;
  return arb().to_double(ball_.get(), to_nearest);
}

double Complex::log_abs() const {
  return arb().is_zero(ball_.get()) != 0 ? -std::numeric_limits<double>::infinity() : log().real();
}

std::string Complex::to_string(long digits) const {
  constexpr ulong without_radius = 2;
  if (arb().is_zero(ball_.get()) != 0) return "0";
  const Complex scaled = *this / Complex(Rational(log_abs())).exp();
  std::string text;
  for (const std::size_t offset : {std::size_t{0}, arb_bytes}) {
    const double share = arb().to_double(static_cast<const char*>(scaled.ball_.get()) + offset, 0);
    if (std::abs(share) < std::pow(10.0, static_cast<double>(-digits))) continue;
    const std::unique_ptr<char, void (*)(void*)> part(
        arb().text(static_cast<const char*>(ball_.get()) + offset, digits, without_radius),
        flint_free);
    text +=
        std::string(!text.empty() && share > 0 ? "+" : "") + part.get() + (offset > 0 ? "*I" : "");
  }
  return text;
}

}  // namespace oremod::detail
