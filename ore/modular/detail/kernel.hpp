#pragma once

// The inner loops of the multi-modular engine. They run across eight primes at once, so that the
// algorithms above them read as scalar code and never shuffle data between lanes.

#include <cstddef>
#include <cstdint>
#include <utility>

namespace oremod::detail {

inline constexpr std::size_t lane_count = 8;
/// Primes lie within 2³⁰ below 2⁵⁰. Residues are fully reduced, and in Montgomery form for 2⁵²
/// unless the kernel holds them as doubles.
inline constexpr unsigned prime_bits = 50;
inline constexpr unsigned radix_bits = 52;
/// The most products that a kernel's accumulators hold.
inline constexpr std::size_t most_terms = 2048;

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

/// Each loop ascends through `count` points. `out` may be an input at the same or a lower address.
struct Kernel {
  const char* name;
  /// out[i] = Σₜ a(t, i)·b(t, i).
  void (*dot)(Lanes* out, Operand a, Operand b, std::size_t terms, std::size_t count,
              const Moduli& moduli);
  /// out[i] = a[i] − b[i].
  void (*subtract)(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count,
                   const Moduli& moduli);
  /// out[i] = a[i] − c·b[i].
  void (*subtract_multiple)(Lanes* out, const Lanes* a, const Lanes& c, const Lanes* b,
                            std::size_t count, const Moduli& moduli);
  bool in_doubles = false;
};

extern const Kernel portable_kernel;
extern const Kernel avx2_kernel;
extern const Kernel ifma_kernel;

/// The loops, over a Pack of Pack::width lanes. Each kernel's file supplies its own Pack.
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

  static void dot(Lanes* out, Operand a, Operand b, std::size_t terms, std::size_t count,
                  const Moduli& moduli) {
    const auto from = [](Operand x, std::size_t i) {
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

  static void subtract(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count,
                       const Moduli& moduli) {
    for (std::size_t lane = 0; lane < lane_count; lane += Pack::width) {
      const Pack pack(moduli, lane);
      for (std::size_t i = 0; i < count; ++i) {
        Pack::store(out[i], lane, pack.subtract(Pack::load(a[i], lane), Pack::load(b[i], lane)));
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
};

}  // namespace oremod::detail
