#include "engine/algorithms/eea/genomes.hpp"

#include <numeric>

#include "engine/model/open_depots.hpp"

namespace clrip::eea {

void draw_depots(const Instance& instance, WritableGenes depots, Random& random) {
  OpenDepots open(instance);
  std::vector<SiteIndex> admitted;
  bool has_changed = true;
  for (SiteIndex& gene : depots) {
    if (has_changed) {
      admitted.clear();
      for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
        if (open.admits(depot)) admitted.push_back(static_cast<SiteIndex>(depot));
      }
      assert(!admitted.empty());
    }
    gene = admitted[random.below(admitted.size())];
    has_changed = !open.is_open(gene);
    open.open(gene);
  }
}

void draw_ranks(WritableGenes ranks, Random& random) {
  std::iota(ranks.begin(), ranks.end(), SiteIndex{0});
  random.shuffle(ranks);
}

}  // namespace clrip::eea
