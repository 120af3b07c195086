#include "analysis/shared_instances.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace clrip {
namespace {

bool names_instances(const std::string& key) {
  return key == "depots" || key == "retailers" || key == "instance" || key == "instance_seed";
}

/// Works on runs among which the keys set only the model and the algorithm.
class SharedInstances {
 public:
  SharedInstances(const Observations& observations, std::vector<std::string> model_keys,
                  std::vector<std::string> algorithm_keys)
      : observations_(observations),
        model_keys_(std::move(model_keys)),
        algorithm_keys_(std::move(algorithm_keys)) {}

  void add_to(const Sample& runs, Sample& shared) {
    std::vector<Combination> combinations;
    for (const Group& model : observations_.group(runs, model_keys_)) {
      std::set<std::size_t> all;
      for (const Observation* one : model.members) all.insert(instance_of(*one));
      for (Group& own : observations_.group(model.members, algorithm_keys_))
        combinations.push_back(combination_of(std::move(own.members), all));
    }
    const double most = std::ranges::max_element(combinations, {}, &Combination::share)->share;
    std::erase_if(combinations, [&](const Combination& one) { return one.share < most / 2; });
    std::set<std::size_t> lacking;
    for (Combination& one : combinations) lacking.merge(one.lacking);
    for (const Combination& one : combinations) {
      std::ranges::copy_if(one.runs, std::back_inserter(shared), [&](const Observation* run) {
        return !lacking.contains(instance_of(*run));
      });
    }
  }

 private:
  struct Combination {
    Sample runs;
    std::set<std::size_t> lacking;  ///< The instances on which one of its settings has no result.
    double share = 0;               ///< Of the instances, those on which all have one.
  };

  Combination combination_of(Sample runs, const std::set<std::size_t>& all) {
    std::map<std::pair<std::size_t, std::size_t>, bool> has_result;
    std::set<std::size_t> lacking = all;
    for (const Observation* one : runs) {
      has_result[{instance_of(*one), one->run.setup_index}] |= one->is_ok();
      lacking.erase(instance_of(*one));
    }
    for (const auto& [cell, is_there] : has_result) {
      if (!is_there) lacking.insert(cell.first);
    }
    const double share = 1 - static_cast<double>(lacking.size()) / static_cast<double>(all.size());
    return {std::move(runs), std::move(lacking), share};
  }

  /// A number that one instance has under all the models that the keys tell apart.
  std::size_t instance_of(const Observation& one) {
    const std::size_t index = one.run.case_index;
    const auto [known, is_new] = of_case_.try_emplace(index);
    if (!is_new) return known->second;
    const Study& study = observations_.study();
    std::vector<std::string> name = {study.origin_of(index)};
    std::vector<std::string> keys = study.axes;
    keys.insert(keys.end(), {"depots", "retailers"});
    for (const std::string& key : keys) {
      const std::string* level = study.case_level(index, key);
      if (level != nullptr && std::ranges::count(model_keys_, key) == 0) name.push_back(*level);
    }
    return known->second = numbers_.emplace(std::move(name), numbers_.size()).first->second;
  }

  const Observations& observations_;
  std::vector<std::string> model_keys_;
  std::vector<std::string> algorithm_keys_;
  std::map<std::size_t, std::size_t> of_case_;
  std::map<std::vector<std::string>, std::size_t> numbers_;
};

}  // namespace

Sample on_shared_instances(const Observations& observations, const Sample& runs,
                           const std::vector<std::string>& keys) {
  const std::vector<Levels>& families = observations.study().families;
  std::vector<std::string> instance_keys;
  std::vector<std::string> model_keys;
  std::vector<std::string> algorithm_keys;
  for (const std::string& key : keys) {
    const bool is_of_model =
        std::ranges::any_of(families, [&](const Levels& family) { return family.contains(key); });
    (names_instances(key) ? instance_keys
     : is_of_model        ? model_keys
                          : algorithm_keys)
        .push_back(key);
  }
  SharedInstances filter(observations, std::move(model_keys), std::move(algorithm_keys));
  Sample shared;
  for (const Group& part : observations.group(runs, instance_keys))
    filter.add_to(part.members, shared);
  std::ranges::sort(shared);
  return shared;
}

std::string common_instances_note(const Observations& observations) {
  if (&observations.common() == &observations) return "";
  return "Only the first " + std::to_string(observations.common().study().setups.front().reach) +
         " instances count here, since some settings were dropped after those.";
}

void note_common_instances(const Observations& observations, Table& table) {
  if (std::string note = common_instances_note(observations); !note.empty())
    table.notes.push_back(std::move(note));
}

Sample common_runs(const Sample& first, const Sample& second) {
  Sample common;
  std::ranges::copy_if(first, std::back_inserter(common), [&](const Observation* one) {
    return std::ranges::binary_search(second, one);
  });
  return common;
}

}  // namespace clrip
