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
  const Model& model = instance_.model;
  const DepotSet open = open_for(used);
  const auto is_closed = [&](std::size_t depot) { return statuses_[depot] == DepotStatus::closed; };
  return std::ranges::none_of(open, is_closed) && open.size() >= model.min_open_depots &&
         open.size() <= model.max_open_depots.value_or(open.size()) &&
         total_cost(open) <= rule(model.budget);
}

std::optional<std::string> DepotRules::find_breach(const DepotSet& used) const {
  const std::vector<std::string> all = breaches(used);
  return all.empty() ? std::nullopt : std::optional(all.front());
}

std::vector<std::string> DepotRules::breaches(const DepotSet& used) const {
  const Model& model = instance_.model;
  const DepotSet open = open_for(used);
  std::vector<std::string> all;
  for (const std::size_t depot : open) {
    if (statuses_[depot] != DepotStatus::closed) continue;
    all.push_back(fmt::format("depot {} has a route, but is in force_closed",
                              in_quotes(instance_.depots[depot].id)));
  }
  if (open.size() < model.min_open_depots) {
    all.push_back(fmt::format("min_open_depots is {}, but only {} can open", model.min_open_depots,
                              counted(open.size(), "depot")));
  }
  if (open.size() > model.max_open_depots.value_or(open.size())) {
    all.push_back(fmt::format("{} would be open, but max_open_depots is {}",
                              counted(open.size(), "depot"), model.max_open_depots.value_or(0)));
  }
  if (const double cost = total_cost(open); cost > checked_limit(model.budget)) {  // (2)
    all.push_back(fmt::format("the open depots cost {:.15g}, above the budget of {:.15g} by {:.6g}",
                              cost, model.budget, cost - model.budget));
  }
  return all;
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
