#include "analysis/observations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/support/text.hpp"
#include "experiments/metrics.hpp"

namespace clrip {
namespace {

/// Numbers rise, and other levels follow in the order in which they first appear.
void sort_by_levels(std::vector<Group>& groups) {
  using Rank = std::pair<std::size_t, double>;
  std::map<std::pair<std::size_t, std::string>, std::size_t> appearances;
  std::vector<std::pair<std::vector<Rank>, Group>> ranked;
  for (Group& group : groups) {
    std::vector<Rank> ranks;
    for (const std::string& level : group.levels) {
      const std::optional<double> number = parse_number(level);
      const auto first =
          appearances.emplace(std::pair(ranks.size(), level), appearances.size() + 1);

      ranks.emplace_back(number ? 0 : first.first->second, number.value_or(0));
    }
    ranked.emplace_back(std::move(ranks), std::move(group));
  }
  std::ranges::stable_sort(ranked, {}, &decltype(ranked)::value_type::first);
  for (std::size_t i = 0; i < groups.size(); ++i) groups[i] = std::move(ranked[i].second);
}

}  // namespace

Tally::Tally(const Sample& runs) {
  for (const Observation* one : runs) add(*one);
}

void Tally::add(const Observation& observation) {
  if (observation.result == nullptr) {
    ++missing;
  } else {
    ++(observation.is_ok() ? ok : failed);
    disturbed += observation.result->disturbed ? 1 : 0;
  }
}

std::string Tally::shortfall() const {
  std::vector<std::string> parts;
  if (failed > 0) parts.push_back(fmt::format("{} failed", failed));
  if (missing > 0) parts.push_back(fmt::format("{} missing", missing));
  return join(parts, ", ");
}

Observations::Observations(const Study& study, const Results& results, EqualTimes equal_times)
    : study_(study),
      results_(results),
      equal_times_(equal_times),
      reference_runs_(study.cases.size()),
      extremes_(study.cases.size()) {
  for (const PlannedRun& run : study.runs()) planned_.push_back({run, results.find(run.key)});
  for (const Observation& observation : planned_) {
    if (!study.setups[observation.run.setup_index].is_reference) {
      compared_.push_back(&observation);
      if (!observation.is_ok()) continue;
      auto& [lowest, longest] = extremes_[observation.run.case_index];
      lowest = std::min(lowest, observation.result->cost);
      longest = std::max(longest, observation.result->cpu_seconds);
    } else if (observation.is_ok()) {
      reference_runs_[observation.run.case_index] = &observation;
    }
  }
}

const Observations& Observations::common() const {
  if (!study_.is_sequential()) return *this;
  const auto [least, most] = std::ranges::minmax_element(study_.setups, {}, &Setup::reach);
  if (least->reach == most->reach) return *this;
  if (!common_) {
    Study cut = study_;
    for (Setup& setup : cut.setups) setup.reach = least->reach;
    std::erase_if(cut.cases, [reach = least->reach](const Case& one) { return one.turn >= reach; });
    common_study_ = std::make_unique<const Study>(std::move(cut));
    common_ = std::make_unique<const Observations>(*common_study_, results_, equal_times_);
  }
  return *common_;
}

Tally Observations::tally() const {
  Tally tally;
  for (const Observation& observation : planned_) tally.add(observation);
  return tally;
}

Sample Observations::select(const Sample& from, const Levels& where) const {
  Sample chosen;
  std::ranges::copy_if(from, std::back_inserter(chosen), [&](const Observation* observation) {
    return std::ranges::all_of(where, [&](const auto& condition) {
      const std::string level = study_.level(observation->run, condition.first);
      return level.empty() || level == condition.second;
    });
  });
  return chosen;
}

std::vector<Group> Observations::group(const Sample& from,
                                       std::span<const std::string> keys) const {
  std::vector<Group> groups;
  std::map<std::vector<std::string>, std::size_t> positions;
  const PlannedRun* previous = nullptr;
  std::size_t position = 0;
  for (const Observation* observation : from) {
    const PlannedRun& run = observation->run;
    if (previous == nullptr || previous->case_index != run.case_index ||
        previous->setup_index != run.setup_index) {
      std::vector<std::string> levels;
      for (const std::string& key : keys) levels.push_back(study_.level(run, key));
      position = positions.emplace(levels, groups.size()).first->second;
      if (position == groups.size()) groups.push_back({std::move(levels), {}});
    }
    groups[position].members.push_back(observation);
    previous = &run;
  }
  sort_by_levels(groups);
  return groups;
}

std::vector<Group> Observations::strata(const Sample& from,
                                        std::span<const std::string> keys) const {
  const std::vector<Group> groups = group(from, keys);
  std::vector<Group> strata = groups;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (std::ranges::count(groups[i].levels, "") == 0) continue;
    for (std::size_t j = 0; j < groups.size(); ++j) {
      const auto fits = [](const std::string& own, const std::string& other) {
        return own.empty() || own == other;
      };
      if (i == j || !std::ranges::equal(groups[i].levels, groups[j].levels, fits)) continue;
      strata[i].levels.clear();
      std::ranges::copy(groups[i].members, std::back_inserter(strata[j].members));
    }
  }
  std::erase_if(strata, [&](const Group& one) { return one.levels.size() < keys.size(); });
  // The observations lie in one array in the order of the plan, which `by_case` relies on.
  for (Group& one : strata) std::ranges::sort(one.members);
  return strata;
}

std::vector<Sample> Observations::by_case(const Sample& from) {
  std::vector<Sample> samples;
  for (const Observation* observation : from) {
    if (samples.empty() || samples.back().back()->run.case_index != observation->run.case_index) {
      samples.emplace_back();
    }
    samples.back().push_back(observation);
  }
  return samples;
}

std::optional<double> Observations::bound(std::size_t case_index) const {
  const Observation* run = reference_runs_[case_index];
  return run == nullptr ? std::nullopt : run->result->lower_bound;
}

double Observations::lowest_found(std::size_t case_index) const {
  return std::min(extremes_[case_index].lowest_cost, reference_runs_[case_index]->result->cost);
}

ReferenceKind Observations::reference_kind(std::size_t case_index) const {
  if (study_.cases[case_index].best_known) return ReferenceKind::best_known;
  const std::optional<double> least = bound(case_index);
  if (!least) return ReferenceKind::none;
  if (reference_runs_[case_index]->result->optimal) return ReferenceKind::optimum;
  return lowest_found(case_index) <= *least * (1 + close_bound_per_cent / 100)
             ? ReferenceKind::close_bound
             : ReferenceKind::lowest_found;
}

std::optional<double> Observations::reference(std::size_t case_index) const {
  if (const auto known = study_.cases[case_index].best_known) return known;
  if (reference_kind(case_index) == ReferenceKind::lowest_found) return lowest_found(case_index);
  return bound(case_index);
}

std::optional<double> Observations::gap(std::size_t case_index, double cost) const {
  const std::optional<double> base = reference(case_index);
  if (!base || *base <= 0) return std::nullopt;
  return 100 * (cost - *base) / *base;
}

std::string Observations::processor(const Observation& run) const {
  const auto found = results_.provenance().find(run.result->provenance);
  return found == results_.provenance().end() ? "unknown" : found->second.cpu;
}

std::vector<TracePoint> Observations::trace(const Observation& run) const {
  return decode_trace(results_.trace(run.run.key));
}

std::vector<TracePoint> Observations::cpu_trace(const Observation& run) const {
  std::vector<TracePoint> points = trace(run);
  for (TracePoint& point : points) point.seconds = cpu_seconds_at(point.seconds, *run.result);
  return points;
}

std::optional<double> Observations::cost_after(const Observation& run, double cpu_seconds) const {
  if (run.result->cpu_seconds <= cpu_seconds) return run.result->cost;
  const std::vector<TracePoint> points = cpu_trace(run);
  const auto later = std::ranges::upper_bound(points, cpu_seconds, {}, &TracePoint::seconds);
  return later == points.begin() ? std::nullopt : std::optional(later[-1].cost);
}

double Observations::goal(std::size_t case_index) const {
  const double known = reference(case_index).value_or(0);
  return known > 0 ? known : extremes_[case_index].lowest_cost;
}

/// All runs on a case are integrated over the same time, or stopping early would pay.
double Observations::primal_integral(const Observation& run) const {
  const auto [lowest, horizon] = extremes_[run.run.case_index];
  const double best = std::min(goal(run.run.case_index), lowest);
  double integral = 0;
  double since = 0;
  double primal_gap = 1;
  for (const TracePoint& point : cpu_trace(run)) {
    integral += primal_gap * (point.seconds - since);
    since = point.seconds;
    primal_gap = point.cost > best ? 1 - best / point.cost : 0;
  }
  return integral + primal_gap * (horizon - since);
}

std::string Observations::reference_name() const {
  static const std::map<ReferenceKind, std::string> all = {
      {ReferenceKind::best_known, "best known"},
      {ReferenceKind::optimum, "optimum"},
      {ReferenceKind::close_bound, "lower bound"},
      {ReferenceKind::lowest_found, "lowest cost found"}};
  std::vector<std::string> names;
  for (const auto& [kind, name] : all) {
    std::size_t index = 0;
    while (index < study_.cases.size() && reference_kind(index) != kind) ++index;
    if (index < study_.cases.size()) names.push_back(name);
  }
  return names.empty() ? "optimum" : join(names, " or ");
}

Measure Observations::measure(const std::string& name) const {
  if (name == "gap" || name == "reference") {
    return [this, is_gap = name == "gap"](const Observation& observation) -> std::optional<double> {
      if (!observation.is_ok()) return std::nullopt;
      const std::size_t index = observation.run.case_index;
      const std::optional<double> above = gap(index, observation.result->cost);
      return is_gap || !above ? above : reference(index);
    };
  }
  if (name == "bound_gap") {
    return [this](const Observation& one) -> std::optional<double> {
      if (!one.is_ok()) return std::nullopt;
      const std::size_t index = one.run.case_index;
      const double least = std::max({one.result->lower_bound.value_or(0), bound(index).value_or(0),
                                     study_.cases[index].proven_bound.value_or(0)});
      return least > 0 ? std::optional(100 * (one.result->cost / least - 1)) : std::nullopt;
    };
  }
  if (name == "primal_integral") {
    return [this](const Observation& one) {
      return one.is_ok() ? std::optional(primal_integral(one)) : std::nullopt;
    };
  }
  if (const std::optional<NamedFigure> figure = figure_named_by(name)) {
    return [figure = *figure](const Observation& one) {
      return one.is_ok() ? figure.value_in(*one.result) : std::nullopt;
    };
  }
  return [&field = run_field(name)](const Observation& observation) {
    return observation.is_ok() ? field.number_in(*observation.result) : std::nullopt;
  };
}

double cpu_seconds_at(double wall_seconds, const RunResult& result) {
  const double done = wall_seconds < result.wall_seconds ? wall_seconds / result.wall_seconds : 1;
  return done * result.cpu_seconds;
}

const Observation* best_run(const Sample& sample) {
  const Observation* best = nullptr;
  for (const Observation* one : sample) {
    if (one->is_ok() && (best == nullptr || one->result->cost < best->result->cost)) {
      best = one;
    }
  }
  return best;
}

std::vector<double> values_of(const Sample& sample, const Measure& measure) {
  std::vector<double> values;
  for (const Observation* observation : sample) {
    if (const std::optional<double> value = measure(*observation)) values.push_back(*value);
  }
  return values;
}

}  // namespace clrip
