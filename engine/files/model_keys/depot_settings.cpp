#include "engine/files/model_keys/depot_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::array<std::pair<std::string_view, DepotStatus>, 2> forcing_keys = {
    {{"force_open", DepotStatus::open}, {"force_closed", DepotStatus::closed}}};

std::size_t depot_named(std::string_view id, const Node& given,
                        const std::vector<std::string>& ids) {
  const auto found = std::ranges::find(ids, id);
  if (found == ids.end()) given.fail("there is no depot " + in_quotes(id) + suggestion(id, ids));
  return static_cast<std::size_t>(found - ids.begin());
}

/// An id may have a comma itself, as in "Reno, NV". So each is the longest that the text starts
/// with.
std::vector<std::size_t> depots_in(const Node& given, const Instance& instance) {
  std::vector<std::string> ids(instance.depots.size());
  std::ranges::transform(instance.depots, ids.begin(), &Depot::id);
  std::vector<std::size_t> depots;
  if (given.is_list()) {
    for (const Node& item : given.children)
      depots.push_back(depot_named(trim(item.scalar()), given, ids));
    return depots;
  }
  for (std::string_view rest = says_none(given) ? "" : trim(given.scalar()); !rest.empty();) {
    std::string_view id = trim(rest.substr(0, rest.find(',')));
    for (const std::string& known : ids) {
      if (known.size() <= id.size() || !rest.starts_with(known)) continue;
      const std::string_view after = trim(rest.substr(known.size()));
      if (after.empty() || after.starts_with(',')) id = known;
    }
    depots.push_back(depot_named(id, given, ids));
    const std::size_t comma = rest.find(',', id.size());
    rest = comma == std::string_view::npos ? "" : trim(rest.substr(comma + 1));
  }
  return depots;
}

std::vector<std::string> ids_with(DepotStatus status, const Instance& instance) {
  std::vector<std::string> ids;
  for (const Depot& depot : instance.depots) {
    if (depot.status == status) ids.push_back(depot.id);
  }
  return ids;
}

}  // namespace

bool names_depots(std::string_view key) {
  return std::ranges::any_of(forcing_keys, [&](const auto& entry) { return entry.first == key; });
}

void apply_forced_depots(const Assignments& assignments, Instance& instance) {
  std::vector<bool> is_named(instance.depots.size());
  for (const auto& [key, status] : forcing_keys) {
    const Node* given = find_assignment(assignments, key);
    if (given == nullptr) continue;
    for (Depot& depot : instance.depots) {
      if (depot.status == status) depot.status = DepotStatus::undecided;
    }
    for (const std::size_t index : depots_in(*given, instance)) {
      Depot& depot = instance.depots[index];
      if (is_named[index] && depot.status != status)
        given->fail(in_quotes(depot.id) + " is in force_open too");
      is_named[index] = true;
      depot.status = status;
    }
  }
}

Settings::Values describe_forced_depots(const Instance& instance) {
  Settings::Values values;
  for (const auto& [key, status] : forcing_keys) {
    const std::vector<std::string> ids = ids_with(status, instance);
    values[std::string(key)] = ids.empty() ? Value{} : join(ids, ", ");
  }
  return values;
}

std::string forced_depots_to_yaml(const Instance& instance) {
  std::string text;
  for (const auto& [key, status] : forcing_keys) {
    std::vector<std::string> ids = ids_with(status, instance);
    for (std::string& id : ids) id = yaml_scalar(id);
    if (!ids.empty()) text += fmt::format("  {}: [{}]\n", key, join(ids, ", "));
  }
  return text;
}

}  // namespace clrip
