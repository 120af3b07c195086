#pragma once

#include <memory>
#include <vector>

#include "engine/algorithms/eea/genomes.hpp"
#include "engine/support/simd.hpp"

namespace clrip::eea {

/// Splits one visiting order into a sequence for each depot. For example, if retailers 0 and 2
/// belong to depot A, the order 2, 1, 0 gives A the sequence 2, 0. A decoder can then work on one
/// depot at a time, and keep its growing route in registers.
class DepotSequences {
 public:
  /// So many zeros follow each sequence, so that it can be read in whole vectors.
  static constexpr std::size_t spare_room = 32;

  explicit DepotSequences(const Instance& instance, Simd simd = best_simd());

  /// `depots` gives each retailer's depot, and `order` lists the retailers in visiting order.
  /// Returns the depots that have a retailer, ascending.
  Genes sort_out(Genes depots, Genes order) { return (this->*method_)(depots, order); }

  /// The sequence of one of those depots. Both are valid until the next `sort_out`.
  [[nodiscard]] Genes of(std::size_t depot) const {
    const std::size_t start = depot * stride_;
    return {stops_.get() + start, ends_[depot] - start};
  }

 private:
  using Method = Genes (DepotSequences::*)(Genes, Genes);

  /// Four ways to the same result, of which the constructor chooses one. `deal` works anywhere.
  /// `pack` needs AVX2 and `sieve` AVX-512, and both a small instance. `sieve_long` needs AVX-512.
  Genes deal(Genes depots, Genes order);
#ifdef __x86_64__
  Genes sieve(Genes depots, Genes order);
  Genes sieve_long(Genes depots, Genes order);
  template <std::size_t eights>
  CLRIP_AVX2 Genes pack(Genes depots, Genes order);
  static Method packing_for(std::size_t retailers);
  /// `pack` numbers the retailers by signed bytes, and keeps a set of depots in 32 bits.
  static constexpr std::size_t most_packed_retailers = 128;
  static constexpr std::size_t most_packed_depots = 32;
#endif
  /// Given the end of every depot's sequence, lists those that are not empty and adds their zeros.
  Genes list_open();

  Method method_ = &DepotSequences::deal;
  std::size_t stride_;
  std::vector<std::uint32_t> ends_;
  std::vector<std::uint32_t> places_;
  std::vector<SiteIndex> homes_;  ///< For `sieve_long`.
  std::vector<SiteIndex> open_;
  std::unique_ptr<SiteIndex[]> stops_;
};

}  // namespace clrip::eea
