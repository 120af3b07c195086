#include "experiments/spec/instance_names.hpp"

#include <fmt/format.h>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::string differences_from(const Levels& first, const Levels& own) {
  std::vector<std::string> differences;
  for (const auto& [key, level] : own) {
    const auto found = first.find(key);
    if (found == first.end() || found->second != level)
      differences.push_back(fmt::format("{}={}", key, level));
  }
  return join(differences, ", ");
}

}  // namespace

void give_distinct_names(std::span<const InstanceSource> sources, std::span<Case> cases) {
  using Sites = std::pair<const Levels*, std::size_t>;  // A family's settings, and a sample.
  std::map<std::string, std::optional<Sites>> owners;   // A file has no such sites.
  for (const Case& one : cases) {
    if (sources[one.family].is_file) owners.emplace(one.name, std::nullopt);
  }
  std::set<Levels> distinct;
  std::vector<const Levels*> families;
  for (const InstanceSource& source : sources)
    families.push_back(source.family ? &*distinct.insert(levels_of(*source.family)).first
                                     : nullptr);
  for (Case& one : cases) {
    if (sources[one.family].is_file) continue;
    const Sites sites(families[one.family], one.sample);
    const std::optional<Sites>& first = owners.try_emplace(one.name, sites).first->second;
    if (first == sites) continue;
    const std::string differences = first ? differences_from(*first->first, *sites.first) : "";
    const std::string plain = one.name;
    if (!differences.empty()) one.name = fmt::format("{} ({})", plain, differences);
    for (int number = 2; owners.try_emplace(one.name, sites).first->second != sites; ++number)
      one.name = fmt::format("{} ({})", plain, number);
  }
}

}  // namespace clrip
