#include "experiments/spec/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

void append(std::vector<Assignments>& to, std::vector<Assignments> more) {
  std::ranges::move(more, std::back_inserter(to));
}

}  // namespace

double Grid::size(const Node& map_or_maps, std::string_view weight) {
  const bool is_list = map_or_maps.is_list();
  double count = is_list ? 0 : 1;
  for (const Node& child : map_or_maps.children) {
    double own = 0;
    if (!weight.empty() && child.key == weight) {
      for (const Node& value : child.items()) own += parse_number(value.text).value_or(1);
    } else {
      own = size(child, weight);
    }
    count = is_list ? count + own : count * own;
    if (weight.empty() && count > max_combinations) {
      child.fail(fmt::format("the grid is past the limit of {} combinations", max_combinations));
    }
  }
  return count;
}

std::vector<Assignments> Grid::expand(const Node& map_or_maps) {
  size(map_or_maps);
  std::vector<Assignments> all;
  for (const Node& map : map_or_maps.items()) {
    static_cast<void>(map.entries());
    append(all, alternatives(map, "", false));
  }
  return all;
}

/// The combinations that one node stands for. A single value gives one. A list gives those of all
/// its items, one after another. A map gives every way to choose one from each of its entries.
std::vector<Assignments> Grid::alternatives(const Node& node, const std::string& name,
                                            bool is_listed) {
  std::vector<Assignments> all;
  if (node.is_list()) {
    for (const Node& item : node.items()) {
      if (item.is_list()) node.fail("a list cannot hold another list");
      append(all, alternatives(item, name, !holds_keys(item, name)));
    }
    return all;
  }
  if (!holds_keys(node, name)) {
    // Whatever key of a vehicle or a product is varied, the list of their names may vary too.
    if (const auto list = list_above(name);
        list && std::ranges::count(keys_, *list, &Key::name) == 0)
      keys_.push_back({*list});
    auto key = std::ranges::find(keys_, name, &Key::name);
    if (keys_.size() > max_settings)
      node.fail(fmt::format("past the limit of {} keys", max_settings));
    if (key == keys_.end()) key = keys_.insert(key, {name});
    key->is_listed = key->is_listed || is_listed;
    Node assignment = node;
    assignment.key = name;
    return {{assignment}};
  }
  all.emplace_back();
  for (const Node& entry : node.children) {
    const auto choices =
        alternatives(entry, name.empty() ? entry.key : name + '.' + entry.key, false);
    std::vector<Assignments> longer;
    for (const Assignments& start : all) {
      for (const Assignments& choice : choices) {
        Assignments& combined = longer.emplace_back(start);
        for (const Node& assignment : choice) {
          if (find_assignment(combined, assignment.key) != nullptr)
            assignment.fail("is given twice");
          combined.push_back(assignment);
        }
      }
    }
    all = std::move(longer);
  }
  return all;
}

std::vector<std::string> Grid::axes_among(const std::vector<Levels>& levels) const {
  std::vector<std::string> axes;
  for (const Key& key : keys_) {
    // A family's seed is shown under another name, since a run has a seed too.
    const std::string name = key.name == "seed" ? "instance_seed" : key.name;
    std::set<std::string_view> values;
    for (const Levels& settings : levels) {
      if (const auto found = settings.find(name); found != settings.end()) {
        values.insert(found->second);
      }
    }
    if (values.size() > (key.is_listed ? 0 : 1)) axes.push_back(name);
  }
  return axes;
}

std::vector<std::string> Grid::listed_keys() const {
  std::vector<std::string> names;
  for (const Key& key : keys_) {
    if (key.is_listed) names.push_back(key.name);
  }
  return names;
}

}  // namespace clrip
