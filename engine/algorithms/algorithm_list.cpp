#include "engine/algorithms/algorithm.hpp"
#include "engine/algorithms/eea/eea.hpp"
#include "engine/algorithms/exact/exact.hpp"
#include "engine/algorithms/hm/hm.hpp"
#include "engine/algorithms/lns/lns.hpp"

namespace clrip {

std::span<const Algorithm> built_in_algorithms() {
  static const std::vector<Algorithm> algorithms = {
      hm_algorithm(), eea_algorithm(), sea_algorithm(),
      ga_algorithm(), lns_algorithm(), exact_algorithm(),
  };
  return algorithms;
}

}  // namespace clrip
