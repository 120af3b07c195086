#include <clrip/plugin.hpp>

std::size_t home_depot();

namespace {

clrip::SearchResult search(const clrip::Instance& instance, auto&&... /*others*/) {
  clrip::SearchResult result;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i)
    result.solution.routes.push_back({home_depot(), {i}});
  result.cost = clrip::evaluate(instance, result.solution).cost.total();
  return result;
}

}  // namespace

CLRIP_PLUGIN(plugin) {
  plugin.algorithms.push_back(
      {.name = "helped", .search = [](auto&... all) { return search(all...); }});
}
