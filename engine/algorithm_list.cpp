#include "engine/algorithm.hpp"
#include "engine/eea/eea.hpp"
#include "engine/hm/hm.hpp"

namespace clrip {

std::span<const Algorithm> built_in_algorithms() {
  static const std::vector<Algorithm> algorithms = {
      hm_algorithm(),
      eea_algorithm(),
  };
  return algorithms;
}

}  // namespace clrip
