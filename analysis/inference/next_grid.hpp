#pragma once

#include <string>
#include <vector>

#include "analysis/inference/effects.hpp"

namespace clrip {

/// A parameter whose recommended value is the lowest or the highest that was tried.
struct Edge {
  std::string key;
  bool is_highest = false;
  std::string beyond = {};  ///< A value further that way, which the algorithm takes.
};

/// The edges of a setup in a parameter whose effect is shown, and favours the setup's value.
/// `tried` are the setups of its grid.
std::vector<Edge> edges_of(const Study& study, std::size_t setup,
                           const std::vector<std::size_t>& tried, const Effects& effects);

}  // namespace clrip
