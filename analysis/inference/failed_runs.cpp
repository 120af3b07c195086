#include "analysis/inference/failed_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"
#include "experiments/dropping.hpp"

namespace clrip {
namespace {

/// A leader that fails on a share of the instances this much above a rival's is not looked into.
constexpr double negligible_failures = 0.02;
constexpr int sweeps_to_fill = 12;

/// While more instances may come, a rate above the limit has to be shown.
bool is_above_the_limit(const Study& study, const Place& place) {
  const double rate = failure_rate(place.side.runs);
  if (rate <= study.max_failure_rate) return false;
  if (place.reach >= study.most_turns) return true;
  return is_shown_to_fail_above(rate * static_cast<double>(place.reach), place.reach,
                                study.max_failure_rate);
}

bool fails_more_than_any(const Observations& observations, const Place& place,
                         const std::map<std::size_t, const Place*>& rivals, std::size_t settings) {
  return Tally(place.side.runs).failed >= fewest_pairs &&
         std::ranges::any_of(rivals, [&](const auto& rival) {
           const Pairing pairing =
               pair_up(observations, {place.side.runs, rival.second->side.runs}, "cost");
           return is_shown_to_fail_more(pairing.less_reliable_on[0], pairing.less_reliable_on[1],
                                        settings - 1, pairing.is_sequential());
         });
}

}  // namespace

Sample within_reach(const Study& study, Sample runs, std::size_t reach) {
  std::erase_if(
      runs, [&](const Observation* one) { return study.cases[one->run.case_index].turn >= reach; });
  return runs;
}

bool find_contenders(const Observations& observations, std::vector<Place>& places) {
  const Study& study = observations.study();
  const auto cases_in = [](const Sample& runs) { return Observations::by_case(runs).size(); };
  // Each of these is by the settings' reach.
  std::map<std::size_t, const Place*> most_reliable;
  std::map<std::size_t, std::size_t> most_cases;
  std::map<std::size_t, std::set<std::size_t>> all_cases;
  for (const Place& place : places) {
    const Place*& best = most_reliable.emplace(place.reach, &place).first->second;
    if (failure_rate(place.side.runs) < failure_rate(best->side.runs)) best = &place;
  }
  for (const auto& [reach, unused] : most_reliable) {
    for (const Place& place : places) {
      if (place.reach < reach) continue;
      const Sample runs = within_reach(study, place.side.runs, reach);
      if (Tally(runs).ok > 0) most_cases[reach] = std::max(most_cases[reach], cases_in(runs));
      for (const Observation* one : runs) all_cases[reach].insert(one->run.case_index);
    }
  }
  for (Place& place : places) {
    const std::size_t own = cases_in(place.side.runs);
    const std::size_t all = all_cases[place.reach].size();
    std::vector<std::string> lacks = {failure_text(place.side.runs)};
    if (own < all)
      lacks.push_back(fmt::format("was not run on {} of {}", all - own, counted(all, "instance")));
    std::erase(lacks, "");
    place.lack = listed(lacks);
    place.is_contender =
        Tally(place.side.runs).ok > 0 && own >= most_cases[place.reach] &&
        !(study.max_failure_rate < 0
              ? fails_more_than_any(observations, place, most_reliable, places.size())
              : is_above_the_limit(study, place));
  }
  if (std::ranges::any_of(places, &Place::is_contender)) return true;
  for (Place& place : places) place.is_contender = Tally(place.side.runs).ok > 0;
  return false;
}

bool is_reliability_in_doubt(const Study& study, const Place& leader, const Place& rival) {
  if (!rival.is_contender) return false;
  if (study.max_failure_rate >= 0) return failure_rate(leader.side.runs) > study.max_failure_rate;
  const auto better = static_cast<double>(rival.comparison.pairing.less_reliable_on[0]);
  const auto worse = static_cast<double>(rival.comparison.pairing.less_reliable_on[1]);
  // The root is the standard error of the difference, if the rates are equal.
  return worse - better >= std::sqrt(worse + better) &&
         worse - better > negligible_failures * static_cast<double>(rival.reach);
}

/// It fits one term for each case and one for each setting, on logarithms if the values allow that.
Measure with_failures_filled(const std::vector<Sample>& settings, Measure measure) {
  using Slot = std::pair<std::size_t, std::size_t>;  // A case and a setup.
  if (std::ranges::all_of(settings, [](const Sample& runs) { return Tally(runs).failed == 0; }))
    return measure;
  std::vector<double> left;
  std::array<std::vector<std::size_t>, 2> groups;
  std::set<Slot> known;
  for (const Sample& runs : settings) {
    for (const Observation* one : runs) {
      const std::optional<double> value = measure(*one);
      if (!value) continue;
      left.push_back(*value);
      groups[0].push_back(one->run.case_index);
      groups[1].push_back(one->run.setup_index);
      known.emplace(one->run.case_index, one->run.setup_index);
    }
  }
  if (left.empty()) return measure;
  const bool is_logarithm = std::ranges::min(left) > 0;
  for (double& value : left) value = is_logarithm ? std::log(value) : value;
  std::array<std::map<std::size_t, double>, 2> terms;
  for (int sweep = 0; sweep < 2 * sweeps_to_fill; ++sweep) {
    const std::vector<std::size_t>& own = groups.at(sweep % 2);
    const std::vector<double> means = group_means(left, own);
    std::vector<bool> is_counted(std::ranges::max(own) + 1);
    for (std::size_t i = 0; i < left.size(); ++i) {
      left[i] -= means[i];
      if (!is_counted[own[i]]) terms.at(sweep % 2)[own[i]] += means[i];
      is_counted[own[i]] = true;
    }
  }
  return [=](const Observation& one) -> std::optional<double> {
    const Slot slot = {one.run.case_index, one.run.setup_index};
    if (one.result == nullptr || one.is_ok() || known.contains(slot) ||
        !terms[0].contains(slot.first) || !terms[1].contains(slot.second))
      return measure(one);
    const double sum = terms[0].at(slot.first) + terms[1].at(slot.second);
    return is_logarithm ? std::exp(sum) : sum;
  };
}

}  // namespace clrip
