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
  /// So many genes after a sequence may be read, though they mean nothing.
  static constexpr std::size_t spare_room = 32;

  explicit DepotSequences(const Instance& instance, Simd simd = best_simd());

  /// `depots` gives each retailer's depot, and `order` lists the retailers in visiting order.
  void sort_out(Genes depots, Genes order) { (this->*method_)(depots, order); }

  /// The depot's sequence, which may be empty. It is valid until the next `sort_out`.
  [[nodiscard]] Genes of(std::size_t depot) const {
    return {stops_.get() + depot * stride_, stops_.get() + ends_[depot]};
  }

 private:
  /// Two ways to the same result: `deal` works anywhere, and `sieve` needs AVX-512 and a small
  /// instance. The constructor chooses.
  void deal(Genes depots, Genes order);
  void sieve(Genes depots, Genes order);

  void (DepotSequences::*method_)(Genes, Genes) = &DepotSequences::deal;
  std::size_t stride_;
  std::vector<std::uint32_t> ends_;
  std::vector<std::uint32_t> places_;
  std::unique_ptr<SiteIndex[]> stops_;
};

}  // namespace clrip::eea
