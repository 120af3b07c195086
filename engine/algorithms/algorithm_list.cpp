#include "engine/algorithms/algorithm.hpp"
#include "engine/algorithms/eea/eea.hpp"
#include "engine/algorithms/exact/exact.hpp"
#include "engine/algorithms/hm/hm.hpp"
#include "engine/algorithms/lns/lns.hpp"

namespace clrip {

std::vector<Algorithm> built_in_algorithms(std::span<const Operator> operators) {
  return {hm_algorithm(),          eea_algorithm(operators), sea_algorithm(operators),
          ga_algorithm(operators), lns_algorithm(),          exact_algorithm()};
}

std::span<const Algorithm> built_in_algorithms() {
  static const std::vector<Algorithm> algorithms = built_in_algorithms({});
  return algorithms;
}

}  // namespace clrip
