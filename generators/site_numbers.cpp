#include "generators/site_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/support/text.hpp"

namespace clrip {

SiteNumber::SiteNumber(const Node& key, std::string_view list)
    : is_of_depots_(list == lists.front()),
      name_(split(key.key, '.').at(1)),
      group_(fmt::format("{}.{}", list, name_)),
      where_(key.where) {}

std::vector<SiteNumber> SiteNumber::all_in(const Assignments& assignments) {
  std::vector<SiteNumber> numbers;
  for (const Node& key : assignments) {
    const std::vector<std::string> parts = split(key.key, '.');
    if (parts.empty() || std::ranges::count(lists, parts.front()) == 0) continue;
    if (parts.size() == 1) key.fail("expected numbers by name, as in {capacity: {min: 1, max: 9}}");
    SiteNumber number(key, parts.front());
    if (std::ranges::count(numbers, number.group_, &SiteNumber::group_) > 0) continue;
    for (const char* drawn : {"id", "x", "y", "lat", "lon", "demand", "opening_cost"}) {
      if (number.name_ == drawn)
        key.where.fail(number.group_ + ": the generator already gives a site this key");
    }
    for (const char* end : {".min", ".max"}) {
      if (find_assignment(assignments, number.group_ + end) == nullptr)
        key.where.fail(number.group_ + ": needs both min and max");
    }
    numbers.push_back(std::move(number));
  }
  return numbers;
}

void SiteNumber::give(Instance& instance, const std::function<double()>& next) const {
  if (is_of_depots_) {
    for (Depot& depot : instance.depots) {
      if (name_ == "max_routes") {
        depot.max_routes = static_cast<std::size_t>(std::round(next()));
      } else {
        (name_ == "capacity" ? depot.capacity : depot.numbers[name_]) = next();
      }
    }
    return;
  }
  for (Retailer& retailer : instance.retailers) {
    if (name_ == "lead_time_mean" || name_ == "lead_time_sd") {
      (name_ == "lead_time_mean" ? retailer.lead_time_mean : retailer.lead_time_sd) = next();
    } else {
      retailer.numbers[name_] = next();
    }
  }
}

void SiteNumber::check_used(const Instance& instance, const OwnNames& names) const {
  if (!is_of_depots_ && (name_ == "lead_time_mean" || name_ == "lead_time_sd") &&
      instance.model.lead_time_demand.distribution != Distribution::normal)
    where_.fail(group_ + ": needs the model's lead_time_demand.distribution to be normal");
  const NamedNumbers& own =
      is_of_depots_ ? instance.depots.front().numbers : instance.retailers.front().numbers;
  std::vector<std::string> known = is_of_depots_ ? names.of_depots : names.of_retailers;
  if (!own.contains(name_) || std::ranges::count(known, name_) > 0) return;
  std::ranges::copy(standard_keys(is_of_depots_ ? Owner::depot : Owner::retailer),
                    std::back_inserter(known));
  where_.fail(fmt::format("{}: no formula names it, and a {} has no such key{}", group_,
                          is_of_depots_ ? "depot" : "retailer", suggestion(name_, known)));
}

}  // namespace clrip
