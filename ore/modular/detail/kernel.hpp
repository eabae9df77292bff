#pragma once

// The inner loops of the multi-modular engine. They run across eight primes at once, so that the
// algorithms above them read as scalar code and never shuffle data between lanes.

#include <cstddef>
#include <cstdint>
#include <utility>

namespace oremod::detail {

inline constexpr std::size_t lane_count = 8;
/// Primes lie within 2³⁷ below 2⁵⁰, and are 1 modulo 2¹⁶. Residues are fully reduced, and in
/// Montgomery form for 2⁵² unless the kernel holds them as doubles.
inline constexpr unsigned prime_bits = 50;
inline constexpr unsigned deficit_bits = 37;
inline constexpr unsigned unity_bits = 16;
inline constexpr unsigned radix_bits = 52;
/// The most products that a kernel's accumulators hold.
inline constexpr std::size_t most_terms = 2048;

/// A table of differences takes so many steps in plain integers before it is folded below 2⁵¹.
inline constexpr std::size_t most_lazy_steps = 12;

/// One residue for each prime. A plain array, since the kernels are compiled with their own
/// instruction sets and must not instantiate shared inline functions. They use unaligned loads,
/// because GCC 12 does not align every return slot.
struct alignas(64) Lanes {
  std::uint64_t at[lane_count];  // NOLINT(modernize-avoid-c-arrays)
};

struct Moduli {
  Lanes prime;
  /// −1/p modulo 2⁵².
  Lanes negated_inverse;
  /// 2⁵⁰ − p.
  Lanes deficit;
  /// The double nearest to 1/p.
  Lanes reciprocal;
};

/// Entry (term, point) is data[term·term_stride + point·point_stride].
struct Operand {
  const Lanes* data;
  std::size_t term_stride = 0;
  std::size_t point_stride = 1;
};

/// Entry (row, column) is data[row·row_stride + column·column_stride].
struct Target {
  Lanes* data;
  std::size_t row_stride;
  std::size_t column_stride;
  std::size_t rows;
  std::size_t columns;
};

/// Each loop ascends through `count` points. `out` may be an input at the same or a lower address.
struct Kernel {
  const char* name;
  /// out[i] = Σₜ a(t, i)·b(t, i).
  void (*dot)(Lanes* out, const Operand& a, const Operand& b, std::size_t terms, std::size_t count,
              const Moduli& moduli);
  /// out[i] = a[i] + b[i].
  void (*add)(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count, const Moduli& moduli);
  /// out[i] = a[i] − b[i].
  void (*subtract)(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count,
                   const Moduli& moduli);
  /// out[i] = a[i] − c·b[i].
  void (*subtract_multiple)(Lanes* out, const Lanes* a, const Lanes& c, const Lanes* b,
                            std::size_t count, const Moduli& moduli);
  /// out(i, j) = Σₜ a(t, i)·b(t, j), where `out` is no input. It loads half as much as `dot`.
  void (*product)(Target out, Operand a, Operand b, std::size_t terms, const Moduli& moduli);
  /// out = Σₜ digits[t]·b[t], as if the digits, which are below 2⁵⁰, were in Montgomery form.
  void (*combine)(Lanes* out, const std::uint64_t* digits, const Lanes* b, std::size_t terms,
                  const Moduli& moduli);
  /// The same sum as an integer, high·2⁵⁰ + low with a signed `low`, for any b below 2⁵⁰.
  void (*combine_exactly)(Lanes* high, Lanes* low, const std::uint64_t* digits, const Lanes* b,
                          std::size_t terms);
  /// The two halves (x, y) of block i become (x + roots[i]·y, x − roots[i]·y).
  void (*split)(Lanes* data, const Lanes* roots, std::size_t blocks, std::size_t half,
                const Moduli& moduli);
  /// They become (x + y, roots[i]·(x − y)), which is the transpose.
  void (*merge)(Lanes* data, const Lanes* roots, std::size_t blocks, std::size_t half,
                const Moduli& moduli);
  /// The table holds a polynomial's forward differences, as integers below 2⁵¹, and moves `count`
  /// steps on. The values that it passes go to end[−1], end[−2], ….
  void (*advance)(Lanes* end, Lanes* table, std::size_t length, std::size_t count,
                  const Moduli& moduli);
  /// x^(p−2).
  void (*invert)(Lanes* x, const Moduli& moduli);
  bool in_doubles = false;
};

extern const Kernel portable_kernel;
extern const Kernel avx2_kernel;
extern const Kernel ifma_kernel;

/// The loops, over a Pack of Pack::width lanes. Each kernel's file supplies its own Pack. Its
/// `fold` puts the deficit in place of 2⁵⁰, and `by_exponent` picks a value by a bit of p − 2.
template <class Pack>
struct Loops {
  template <std::size_t... I>
  static void dot_block(std::index_sequence<I...> /*points*/, const Pack& pack, std::size_t lane,
                        Lanes* out, Operand a, Operand b, std::size_t terms) {
    typename Pack::Sum sums[sizeof...(I)] = {};  // NOLINT(modernize-avoid-c-arrays)
    for (std::size_t t = 0; t < terms; ++t, a.data += a.term_stride, b.data += b.term_stride) {
      (Pack::accumulate(sums[I], Pack::load(a.data[I * a.point_stride], lane),
                        Pack::load(b.data[I * b.point_stride], lane)),
       ...);
    }
    (Pack::store(out[I], lane, pack.reduce(sums[I], terms)), ...);
  }

  static void dot(Lanes* out, const Operand& a, const Operand& b, std::size_t terms,
                  std::size_t count, const Moduli& moduli) {
    const auto from = [](const Operand& x, std::size_t i) {
      return Operand{x.data + i * x.point_stride, x.term_stride, x.point_stride};
    };
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width) {
      const Pack pack(moduli, lane);
      std::size_t i = 0;
      for (; terms == 1 && i < count; ++i) {
        Pack::store(out[i], lane,
                    pack.multiply(pack.prepare(Pack::load(*from(a, i).data, lane)),
                                  Pack::load(*from(b, i).data, lane)));
      }
      for (; i + Pack::block <= count; i += Pack::block)
        dot_block(std::make_index_sequence<Pack::block>(), pack, lane, out + i, from(a, i),
                  from(b, i), terms);
      for (; i < count; ++i)
        dot_block(std::index_sequence<0>(), pack, lane, out + i, from(a, i), from(b, i), terms);
    }
  }

  template <bool Adds>
  static void pairwise(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count,
                       const Moduli& moduli) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width) {
      const Pack pack(moduli, lane);
      for (std::size_t i = 0; i < count; ++i) {
        const auto x = Pack::load(a[i], lane);
        const auto y = Pack::load(b[i], lane);
        Pack::store(out[i], lane, Adds ? pack.add(x, y) : pack.subtract(x, y));
      }
    }
  }

  static void subtract_multiple(Lanes* out, const Lanes* a, const Lanes& c, const Lanes* b,
                                std::size_t count, const Moduli& moduli) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width) {
      const Pack pack(moduli, lane);
      const auto factor = pack.prepare(Pack::load(c, lane));
      for (std::size_t i = 0; i < count; ++i) {
        Pack::store(
            out[i], lane,
            pack.subtract(Pack::load(a[i], lane), pack.multiply(factor, Pack::load(b[i], lane))));
      }
    }
  }

  template <std::size_t Columns, std::size_t... I>
  [[gnu::noinline]] static void product_tile(std::index_sequence<I...> /*entries*/, Target out,
                                             Operand a, Operand b, std::size_t terms,
                                             const Moduli& moduli) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width) {
      typename Pack::Sum sums[sizeof...(I)] = {};  // NOLINT(modernize-avoid-c-arrays)
      const Lanes* x = a.data;
      const Lanes* y = b.data;
      for (std::size_t t = 0; t < terms; ++t, x += a.term_stride, y += b.term_stride) {
        (Pack::accumulate(sums[I], Pack::load(x[I / Columns * a.point_stride], lane),
                          Pack::load(y[I % Columns * b.point_stride], lane)),
         ...);
      }
      const Pack pack(moduli, lane);
      (Pack::store(out.data[I / Columns * out.row_stride + I % Columns * out.column_stride], lane,
                   pack.reduce(sums[I], terms)),
       ...);
    }
  }

  template <std::size_t Rows>
  static void product_rows(Target out, Operand a, Operand b, std::size_t terms,
                           const Moduli& moduli) {
    for (; out.columns >= 2; out.columns -= 2) {
      product_tile<2>(std::make_index_sequence<2 * Rows>(), out, a, b, terms, moduli);
      if (out.columns == 2) return;
      out.data += 2 * out.column_stride;
      b.data += 2 * b.point_stride;
    }
    if (out.columns > 0)
      product_tile<1>(std::make_index_sequence<Rows>(), out, a, b, terms, moduli);
  }

  static void product(Target out, Operand a, Operand b, std::size_t terms, const Moduli& moduli) {
    for (; out.rows >= 2; out.rows -= 2) {
      product_rows<2>(out, a, b, terms, moduli);
      if (out.rows == 2) return;
      out.data += 2 * out.row_stride;
      a.data += 2 * a.point_stride;
    }
    if (out.rows > 0) product_rows<1>(out, a, b, terms, moduli);
  }

  [[gnu::always_inline]] static auto sum_of_digits(const std::uint64_t* digits, const Lanes* b,
                                                   std::size_t terms, std::size_t lane) {
    typename Pack::Sum sum{};
    for (std::size_t t = 0; t < terms; ++t)
      Pack::accumulate(sum, Pack::spread(digits[t]), Pack::load(b[t], lane));
    return sum;
  }

  static void combine(Lanes* out, const std::uint64_t* digits, const Lanes* b, std::size_t terms,
                      const Moduli& moduli) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width)
      Pack::store(*out, lane,
                  Pack(moduli, lane).reduce(sum_of_digits(digits, b, terms, lane), terms));
  }

  static void combine_exactly(Lanes* high, Lanes* low, const std::uint64_t* digits, const Lanes* b,
                              std::size_t terms) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width)
      Pack::store_sum(*high, *low, lane, sum_of_digits(digits, b, terms, lane), terms);
  }

  // Step s of one difference needs only step s of the next, which `above` keeps in registers.
  template <std::size_t... S>
  static void advance_by(std::index_sequence<S...> /*steps*/, Lanes* end, Lanes* table,
                         std::size_t length, const Moduli& moduli) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width) {
      const Pack pack(moduli, lane);
      typename Pack::Integers above[sizeof...(S)] = {};  // NOLINT(modernize-avoid-c-arrays)
      for (std::size_t j = length; j-- > 0;) {
        typename Pack::Integers x;
        typename Pack::Integers next;
        __builtin_memcpy(&x, table[j].at + lane, sizeof x);
        ((next = x + above[S], above[S] = x, x = next), ...);
        x = pack.fold(x);
        __builtin_memcpy(table[j].at + lane, &x, sizeof x);
      }
      (Pack::store(*(end - 1 - S), lane, pack.from_folded(pack.fold(above[S]))), ...);
    }
  }

  template <std::size_t Steps = most_lazy_steps>
  static void advance(Lanes* end, Lanes* table, std::size_t length, std::size_t count,
                      const Moduli& moduli) {
    for (; count >= Steps; count -= Steps, end -= Steps)
      advance_by(std::make_index_sequence<Steps>(), end, table, length, moduli);
    if constexpr (Steps > 1) advance<Steps / 2>(end, table, length, count, moduli);
  }

  static void invert(Lanes* x, const Moduli& moduli) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width) {
      const Pack pack(moduli, lane);
      auto square = Pack::load(*x, lane);
      auto power = square;
      for (unsigned bit = 1; bit < prime_bits; ++bit) {
        square = pack.multiply(pack.prepare(square), square);
        power = pack.by_exponent(bit, pack.multiply(pack.prepare(square), power), power);
      }
      Pack::store(*x, lane, power);
    }
  }

  template <bool Splits>
  static void butterflies(Lanes* data, const Lanes* roots, std::size_t blocks, std::size_t half,
                          const Moduli& moduli) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width) {
      const Pack pack(moduli, lane);
      for (std::size_t block = 0; block < blocks; ++block) {
        const auto root = pack.prepare(Pack::load(roots[block], lane));
        for (Lanes *at = data + 2 * block * half, *end = at + half; at != end; ++at) {
          const auto x = Pack::load(*at, lane);
          auto y = Pack::load(at[half], lane);
          if constexpr (Splits) y = pack.multiply(root, y);
          Pack::store(*at, lane, pack.add(x, y));
          y = pack.subtract(x, y);
          if constexpr (!Splits) y = pack.multiply(root, y);
          Pack::store(at[half], lane, y);
        }
      }
    }
  }

  /// For a Pack whose loops need no wrapper.
  static constexpr Kernel kernel(const char* name) {
    return {name,      dot,     pairwise<true>,  pairwise<false>,   subtract_multiple,
            product,   combine, combine_exactly, butterflies<true>, butterflies<false>,
            advance<>, invert};
  }
};

}  // namespace oremod::detail
