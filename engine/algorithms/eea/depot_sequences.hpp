#pragma once

#include <memory>
#include <vector>

#include "engine/algorithms/eea/genomes.hpp"
#include "engine/support/simd.hpp"

namespace clrip::eea {

/// Each depot's retailers in visiting order. Sorting them out first lets a decoder keep its
/// growing route in registers.
class DepotSequences {
 public:
  explicit DepotSequences(const Instance& instance, Simd simd = best_simd());

  void sort_out(Genes depots, Genes order) { (this->*method_)(depots, order); }

  [[nodiscard]] Genes of(std::size_t depot) const {
    return {stops_.get() + depot * stride_, stops_.get() + ends_[depot]};
  }

 private:
  void deal(Genes depots, Genes order);
  void sieve(Genes depots, Genes order);

  void (DepotSequences::*method_)(Genes, Genes) = &DepotSequences::deal;
  std::size_t stride_;
  std::vector<std::uint32_t> ends_;
  std::vector<std::uint32_t> places_;
  std::unique_ptr<SiteIndex[]> stops_;
};

}  // namespace clrip::eea
