#include "engine/algorithm.hpp"
#include "engine/eea/eea.hpp"
#include "engine/exact/exact.hpp"
#include "engine/hm/hm.hpp"
#include "engine/lns/lns.hpp"

namespace clrip {

std::span<const Algorithm> built_in_algorithms() {
  static const std::vector<Algorithm> algorithms = {
      hm_algorithm(), eea_algorithm(), sea_algorithm(),
      ga_algorithm(), lns_algorithm(), exact_algorithm(),
  };
  return algorithms;
}

}  // namespace clrip
