#include "engine/algorithms/lns/neighbours.hpp"

#include <algorithm>

#include "engine/algorithms/lns/constants.hpp"

namespace clrip::lns {

Neighbours::Neighbours(const Instance& instance, const Distances& distances)
    : nearest_(instance, distances),
      width_(std::min(instance.retailers.size(), most_neighbours)),
      lists_(instance.retailers.size() * width_),
      is_listed_(instance.retailers.size()) {}

}  // namespace clrip::lns
