#include "clrip/depot_rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/detail/limits.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::vector<DepotStatus> own_statuses(const Instance& instance) {
  std::vector<DepotStatus> statuses(instance.depots.size());
  std::ranges::transform(instance.depots, statuses.begin(), &Depot::status);
  return statuses;
}

}  // namespace

DepotRules::DepotRules(const Instance& instance) : DepotRules(instance, own_statuses(instance)) {}

DepotRules::DepotRules(const Instance& instance, std::vector<DepotStatus> statuses)
    : instance_(instance), statuses_(std::move(statuses)) {
  for (std::size_t depot = 0; depot < statuses_.size(); ++depot) {
    if (statuses_[depot] == DepotStatus::open) forced_open_.push_back(depot);
    if (statuses_[depot] == DepotStatus::undecided) undecided_by_cost_.push_back(depot);
  }
  sort_rising(undecided_by_cost_,
              [&](std::size_t depot) { return instance.depots[depot].opening_cost; });
}

DepotSet DepotRules::open_for(const DepotSet& used) const {
  DepotSet open;
  std::ranges::set_union(used, forced_open_, std::back_inserter(open));
  if (open.size() >= instance_.model.min_open_depots) return open;
  std::vector<bool> is_open(statuses_.size());
  for (const std::size_t depot : open) is_open[depot] = true;
  std::size_t count = open.size();
  for (const std::size_t depot : undecided_by_cost_) {
    if (count == instance_.model.min_open_depots) break;
    count += is_open[depot] ? 0U : 1U;
    is_open[depot] = true;
  }
  open.clear();
  for (std::size_t depot = 0; depot < is_open.size(); ++depot) {
    if (is_open[depot]) open.push_back(depot);
  }
  return open;
}

double DepotRules::opening_cost(const DepotSet& used) const {
  return may_open_idle_depots() ? total_cost(open_for(used)) : total_cost(used);
}

bool DepotRules::allows(const DepotSet& used, LimitRule rule) const {
  return breach_in(open_for(used), rule(instance_.model.budget)) == Breach::none;
}

std::optional<std::string> DepotRules::find_breach(const DepotSet& used) const {
  const Model& model = instance_.model;
  const DepotSet open = open_for(used);
  const Breach breach = breach_in(open, checked_limit(model.budget));
  if (breach == Breach::none) return std::nullopt;
  if (breach == Breach::closed) {
    const auto is_closed = [&](std::size_t depot) {
      return statuses_[depot] == DepotStatus::closed;
    };
    return fmt::format("depot {} has a route, but is in force_closed",
                       in_quotes(instance_.depots[*std::ranges::find_if(open, is_closed)].id));
  }
  if (breach == Breach::too_few) {
    return fmt::format("min_open_depots is {}, but only {} can open", model.min_open_depots,
                       counted(open.size(), "depot"));
  }
  if (breach == Breach::too_many) {
    return fmt::format("{} would be open, but max_open_depots is {}", counted(open.size(), "depot"),
                       model.max_open_depots.value_or(0));
  }
  return fmt::format("the open depots cost {:.15g}, above the budget of {:.15g}", total_cost(open),
                     model.budget);
}

DepotRules::Breach DepotRules::breach_in(const DepotSet& open, double budget) const {
  for (const std::size_t depot : open) {
    if (statuses_[depot] == DepotStatus::closed) return Breach::closed;
  }
  if (open.size() < instance_.model.min_open_depots) return Breach::too_few;
  if (open.size() > instance_.model.max_open_depots.value_or(open.size())) return Breach::too_many;
  return total_cost(open) > budget ? Breach::too_dear : Breach::none;  // (2)
}

double DepotRules::total_cost(const DepotSet& open) const {
  double sum = 0;
  for (const std::size_t depot : open) sum += instance_.depots[depot].opening_cost;
  return sum;
}

bool has_depot_rules(const Instance& instance) {
  const std::size_t count = instance.depots.size();
  return instance.model.min_open_depots > 1 ||
         instance.model.max_open_depots.value_or(count) < count ||
         std::ranges::any_of(instance.depots, [](const Depot& depot) {
           return depot.status != DepotStatus::undecided;
         });
}

}  // namespace clrip
