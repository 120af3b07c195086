#include "analysis/versions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "analysis/inference/design.hpp"
#include "clrip/error.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A study, with the results that it is from.
struct Version {
  const Results& results;
  const Study& study;

  /// Of the runs under comparison, those that are stored or those that are not.
  [[nodiscard]] std::size_t count_runs(bool is_stored) const {
    return static_cast<std::size_t>(std::ranges::count_if(study.runs(), [&](const PlannedRun& run) {
      return !study.setups[run.setup_index].is_reference &&
             (results.find(run.key) != nullptr) == is_stored;
    }));
  }
  [[nodiscard]] std::size_t stored_runs() const { return count_runs(true); }
  [[nodiscard]] std::size_t missing_runs() const { return count_runs(false); }
};

using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

std::vector<const Study*> comparable_studies(const Results& results) {
  std::vector<const Study*> studies;
  for (const std::string& name : results.names_as_run()) {
    if (!results.study_named(name).is_race()) studies.push_back(&results.study_named(name));
  }
  return studies;
}

/// The indices of the compared setups, by their label and their levels of the keys.
std::map<std::vector<std::string>, std::size_t> setups_by(const Study& study,
                                                          const std::vector<std::string>& keys) {
  std::map<std::vector<std::string>, std::size_t> setups;
  for (std::size_t i = 0; i < study.setups.size(); ++i) {
    if (study.setups[i].is_reference) continue;
    std::vector<std::string> levels = {study.setups[i].label};
    for (const std::string& key : keys) {
      const std::string* level = study.setup_level(i, key);
      levels.push_back(level == nullptr ? "" : *level);
    }
    setups.emplace(std::move(levels), i);
  }
  return setups;
}

Pairs pair_setups(const Study& before, const Study& after) {
  std::vector<std::string> keys = setup_keys(before);
  std::ranges::copy(setup_keys(after), std::back_inserter(keys));
  const auto old_setups = setups_by(before, keys);
  const auto new_setups = setups_by(after, keys);
  if (old_setups.size() == 1 && new_setups.size() == 1)
    return {{old_setups.begin()->second, new_setups.begin()->second}};
  Pairs pairs;
  for (const auto& [levels, index] : new_setups) {
    if (old_setups.contains(levels)) pairs.emplace_back(old_setups.at(levels), index);
  }
  std::ranges::sort(pairs);
  return pairs;
}

/// The names of the old version's settings that are in no pair.
std::vector<std::string> settings_without_partner(const Study& before, const Pairs& pairs) {
  std::vector<std::string> keys = setup_keys(before);
  std::erase(keys, "algorithm");
  const auto setups = setups_by(before, keys);
  keys.insert(keys.begin(), "algorithm");
  std::vector<std::string> names;
  for (const auto& [levels, index] : setups) {
    if (!std::ranges::binary_search(pairs, index, {}, &Pairs::value_type::first))
      names.push_back(describe_levels(keys, levels));
  }
  return names;
}

Pairs pair_cases(const Study& before, const Study& after) {
  std::map<std::pair<Digest, std::uint64_t>, std::size_t> old_cases;
  for (std::size_t i = 0; i < before.cases.size(); ++i)
    old_cases[{before.cases[i].instance, before.cases[i].first_seed}] = i;
  Pairs pairs;
  for (std::size_t i = 0; i < after.cases.size(); ++i) {
    const auto found = old_cases.find({after.cases[i].instance, after.cases[i].first_seed});
    if (found != old_cases.end()) pairs.emplace_back(found->second, i);
  }
  return pairs;
}

TableSpec table_of(const Study& study) {
  const Levels before = {{version_key, old_version}};
  const Levels after = {{version_key, new_version}};
  std::vector<std::string> rows =
      study.axes.empty() ? std::vector<std::string>{"algorithm"} : study.axes;
  return {study.name,
          study.title,
          std::move(rows),
          {},
          {{"old cost", "cost", Statistic::mean, before},
           {"new cost", "cost", Statistic::mean, after},
           {"gain %", "cost", Statistic::mean, after, before},
           {"old CPU time", "cpu_seconds", Statistic::mean, before},
           {"new CPU time", "cpu_seconds", Statistic::mean, after}}};
}

/// The new study, with an old and a new setup for each pair, in that order.
Study joint_study(const Study& before, const Study& after, const Pairs& cases,
                  const Pairs& setups) {
  Study study = after;
  study.cases.clear();
  study.setups.clear();
  study.claims.clear();
  study.notes.clear();
  study.overrides.clear();
  study.is_brief = true;
  study.replicates = std::min(before.replicates, after.replicates);
  study.tables = {table_of(after)};
  study.axes.emplace_back(version_key);
  // Under `until_decided`, the tests still allow for the looks, but there is nothing to decide.
  study.most_turns = std::max(before.most_turns, after.most_turns);
  study.margin = 0;
  for (const auto& [old_case, new_case] : cases) {
    study.cases.push_back(after.cases[new_case]);
    study.cases.back().turn = std::max(before.cases[old_case].turn, after.cases[new_case].turn);
  }
  for (const auto& [old_index, new_index] : setups) {
    Setup current = after.setups[new_index];
    Setup earlier = before.setups[old_index];
    earlier.reach = current.reach = std::min(earlier.reach, current.reach);
    earlier.label = current.label;
    earlier.excluded_families = current.excluded_families;
    study.setups.insert(study.setups.end(), {earlier, current});
    study.setups.end()[-2].parameters[version_key] = old_version;
    study.setups.back().parameters[version_key] = new_version;
  }
  std::ranges::copy_if(after.setups, std::back_inserter(study.setups), &Setup::is_reference);
  return study;
}

/// Returns the number of pairs of runs.
std::size_t add_joint_study(const Version& before, const Version& after, Versions& versions) {
  Results& joint = versions.results;
  const Pairs cases = pair_cases(before.study, after.study);
  const Pairs setups = pair_setups(before.study, after.study);
  Study study = joint_study(before.study, after.study, cases, setups);
  std::size_t runs = 0;
  std::size_t missing_partners = 0;
  for (const PlannedRun& run : study.runs()) {
    if (study.setups[run.setup_index].is_reference) {
      if (after.results.find(run.key) != nullptr) joint.adopt(after.results, run.key, run.key);
      continue;
    }
    const auto [old_case, new_case] = cases[run.case_index];
    const auto [old_setup, new_setup] = setups[setup_pair_of(run)];
    const Digest old_key = before.study.run_at(old_case, old_setup, run.replicate).key;
    const Digest new_key = after.study.run_at(new_case, new_setup, run.replicate).key;
    const bool is_old = run.setup_index % 2 == 0;
    missing_partners += is_old && before.results.find(old_key) == nullptr ? 1 : 0;
    if (before.results.find(old_key) == nullptr || after.results.find(new_key) == nullptr) continue;
    joint.adopt(is_old ? before.results : after.results, is_old ? old_key : new_key, run.key);
    ++runs;
  }
  const auto note_missing = [&](std::size_t count, const Version& version, const char* name) {
    if (count == 0) return;
    versions.unfinished.push_back(fmt::format("the {} results lack {} of {}", name,
                                              counted(count, "run"),
                                              in_quotes(version.study.name)));
  };
  note_missing(missing_partners, before, old_version);
  note_missing(after.missing_runs(), after, new_version);
  if (const std::vector<std::string> lost = settings_without_partner(before.study, setups);
      !lost.empty()) {
    constexpr std::size_t most_named = 3;
    versions.unfinished.push_back(fmt::format("the new {} has no setting to set against {}",
                                              in_quotes(after.study.name),
                                              join(first_few(lost, most_named), "; ")));
  }
  if (runs > 0) joint.add_study(std::move(study));
  return runs / 2;
}

}  // namespace

Versions side_by_side(const Results& old_results, const Results& new_results) {
  Versions versions{Results(old_results, new_results), {}};
  std::vector<const Study*> unmatched = comparable_studies(old_results);
  const std::vector<const Study*> current = comparable_studies(new_results);
  const bool is_one_each = unmatched.size() == 1 && current.size() == 1;
  for (const Study* study : current) {
    const auto partner = std::ranges::find_if(
        unmatched, [&](const Study* other) { return is_one_each || other->name == study->name; });
    if (partner == unmatched.end()) {
      versions.left_out.push_back("Only the new results have the study " + in_quotes(study->name) +
                                  '.');
      continue;
    }
    const Version before{old_results, **partner};
    const Version after{new_results, *study};
    unmatched.erase(partner);
    const std::size_t pairs = add_joint_study(before, after, versions);
    if (before.stored_runs() == pairs && after.stored_runs() == pairs) continue;
    versions.left_out.push_back(fmt::format(
        "In {}, {} old and {} new runs have no partner of the same instance, setting and seed.",
        in_quotes(study->name), before.stored_runs() - pairs, after.stored_runs() - pairs));
  }
  for (const Study* study : unmatched)
    versions.left_out.push_back("Only the old results have the study " + in_quotes(study->name) +
                                '.');
  if (versions.results.studies().empty())
    throw InputError("the two folders have no runs to pair; run the same spec into both. " +
                     join(versions.left_out, " "));
  return versions;
}

}  // namespace clrip
