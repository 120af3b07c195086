#include "analysis/figures/featured_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/order.hpp"

namespace clrip {

FeaturedSettings::FeaturedSettings(const Observations& observations,
                                   const std::optional<Decision>& decision)
    : observations_(observations) {
  std::vector<Group> all = by_setup(observations, observations.compared());
  all_ = all.size();
  const bool is_decided = decision && decision->no_verdict.empty();
  if (is_decided) add(recommended_ = decision->recommended().side.name, "recommended");
  if (all.size() <= most_series) {
    for (const Group& setting : all) add(setting.levels[0], "");
  } else if (is_decided) {
    const auto add_place = [&](std::optional<std::size_t> place, const char* role) {
      if (place) add(decision->ranking.places[*place].side.name, role);
    };
    add_place(decision->baseline,
              decision->is_baseline_exact ? "defaults" : "nearest the defaults");
    if (decision->ranking.is_tested()) add_place(decision->quickest, "quick, not ruled out");
    if (decision->short_runs) add_place(decision->short_runs->place, "for short runs");
    add_place(decision->ranking.contenders().size() - 1, "dearest");
  } else {
    std::erase_if(all, [](const Group& one) { return Tally(one.members).ok == 0; });
    if (all.empty()) return;
    sort_rising(all, [&](const Group& one) {
      return mean(values_of(one.members, observations.measure("cost")));
    });
    add(all.front().levels[0], "cheapest");
    add(all[all.size() / 2].levels[0], "middle");
    add(all.back().levels[0], "dearest");
  }
}

void FeaturedSettings::add(const std::string& name, const std::string& role) {
  if (!has(name)) settings_.push_back({name, role});
}

std::size_t FeaturedSettings::index_of(const std::string& name) const {
  return static_cast<std::size_t>(std::ranges::find(settings_, name, &Setting::name) -
                                  settings_.begin());
}

bool FeaturedSettings::has(const std::string& name) const {
  return index_of(name) < settings_.size();
}

std::vector<Group> FeaturedSettings::among(const Sample& runs) const {
  std::vector<Group> groups = by_setup(observations_, runs);
  std::erase_if(groups, [&](const Group& group) { return !has(group.levels[0]); });
  sort_rising(groups, [&](const Group& group) { return index_of(group.levels[0]); });
  return groups;
}

Series FeaturedSettings::series(const std::string& name, Series::Look look) const {
  if (!has(name)) return {name, look};
  const std::string& role = settings_[index_of(name)].role;
  return {role.empty() ? name : fmt::format("{} ({})", name, role),
          look,
          {},
          index_of(name),
          name == recommended_};
}

std::optional<std::size_t> FeaturedSettings::colour_of(const Sample& runs) const {
  const std::vector<Group> groups = by_setup(observations_, runs);
  if (groups.size() != 1 || !has(groups.front().levels[0])) return std::nullopt;
  return index_of(groups.front().levels[0]);
}

std::string FeaturedSettings::note() const {
  return has_all() ? "" : fmt::format(" It shows {} of the {} settings.", settings_.size(), all_);
}

}  // namespace clrip
