#include "analysis/inference/ranking.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/inference/design.hpp"
#include "analysis/inference/failed_runs.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"
#include "experiments/dropping.hpp"

namespace clrip {
namespace {

/// Reading traces is slow, so the places below this get no comparison at equal time.
constexpr std::size_t most_places_at_equal_time = 200;

double stored_share(const Sample& runs) {
  const auto stored = std::ranges::count_if(runs, &Observation::result);
  return static_cast<double>(stored) / static_cast<double>(runs.size());
}

/// Each parameter adds from 0, at its default, to 1, far from it.
double distance_from(const Levels& defaults, const Setup& setup) {
  double distance = 0;
  for (const auto& [key, fallback] : defaults) {
    const std::string own = setup.parameters.contains(key) ? setup.parameters.at(key) : "";
    if (same_level(own, fallback)) continue;
    const std::optional<double> first = parse_number(own);
    const std::optional<double> second = parse_number(fallback);
    distance +=
        first && second ? std::abs(*first - *second) / (std::abs(*first) + std::abs(*second)) : 1;
  }
  return distance;
}

class Ranker {
 public:
  Ranker(const Observations& observations, const Sample& runs)
      : observations_(observations), runs_(runs) {}

  Ranking rank() && {
    enter_settings();
    if (places().size() < 2) return without_places();
    find_unfinished_cases();
    put_contenders_first();
    const Pairing foremost = pair_contenders("cost", front_);
    if (foremost.blocks.empty() ||
        (observations_.study().is_sequential() && pair_contenders("cost").blocks.empty()))
      return without_common_instance();
    const std::vector<std::size_t> order = rising_order(treatment_means(foremost.scores()));
    lead_with(foremost.runs.failed == 0 ? order.front() : least_beaten_among(order));
    order_places();
    const std::span<const Place> rivals = ranking_.contenders().subspan(1);
    const auto is_compared = [](const Place& rival) {
      return rival.comparison.difference.pairs() > 0;
    };
    if (!rivals.empty() && std::ranges::none_of(rivals, is_compared))
      return without_common_instance();
    compare_at_equal_time();
    adjust();
    if (observations_.study().margin > 0) bound_rivals();
    return std::move(ranking_);
  }

 private:
  std::vector<Place>& places() { return ranking_.places; }

  Ranking without_places() {
    places().clear();
    return std::move(ranking_);
  }

  Ranking without_common_instance() {
    ranking_.lacks_common_instance = true;
    return without_places();
  }

  void enter_settings() {
    std::vector<Group> settings = by_setup(observations_, runs_);
    double most = 0;
    for (const Group& setting : settings) most = std::max(most, stored_share(setting.members));
    for (Group& setting : settings) {
      const std::size_t setup = setting.members.front()->run.setup_index;
      if (stored_share(setting.members) < most / 2) {
        ranking_.unranked.push_back(setting.levels[0]);
      } else {
        places().push_back({{setting.levels[0], std::move(setting.members)}, setup});
        places().back().reach = observations_.study().setups[setup].reach;
      }
    }
  }

  /// A run that is still to do is no fault of its setting. Its case is left out for all settings
  /// instead, so that they stay on the same instances.
  void find_unfinished_cases() {
    std::set<std::string> origins;
    for (const Sample& runs : Observations::by_case(runs_))
      origins.insert(observations_.study().origin_of(runs.front()->run.case_index));
    counts_replicates_ = origins.size() == 1;
    for (const Place& place : places()) {
      std::map<Task, bool> is_begun;
      for (const Observation* one : place.side.runs)
        is_begun[task_of(*one)] |= one->result != nullptr;
      for (const auto& [task, has_run] : is_begun) {
        if (!has_run) unfinished_.insert(task);
      }
    }
  }

  /// Among them, those that have reached furthest come first.
  void put_contenders_first() {
    ranking_.all_fail_too_often =
        !find_contenders(observations_, places()) && observations_.study().max_failure_rate >= 0;
    sort_falling(places(), &Place::reach);
    sort_falling(places(), &Place::is_contender);
    front_ = places().front().reach;
  }

  [[nodiscard]] Measure where_finished(const std::string& value) const {
    return [this, measure = observations_.measure(value)](const Observation& one) {
      return unfinished_.contains(task_of(one)) ? std::nullopt : measure(one);
    };
  }

  Pairing pair_contenders(const std::string& value, std::size_t least_reach = 0) {
    std::vector<Sample> runs;
    for (const Place& place : places()) {
      if (place.is_contender && place.reach >= least_reach) runs.push_back(place.side.runs);
    }
    return pair_up(observations_, runs, value, with_failures_filled(runs, where_finished(value)));
  }

  void lead_with(std::size_t index) {
    const auto leader = places().begin() + static_cast<std::ptrdiff_t>(index);
    std::rotate(places().begin(), leader, leader + 1);
    places().front().comparison = {};
    for (Place& place : std::span(places()).subspan(1)) {
      const Side leading{
          places().front().side.name,
          within_reach(observations_.study(), places().front().side.runs, place.reach)};
      place.comparison =
          compare(observations_, place.side, leading, "cost", where_finished("cost"));
      // Among several settings, it takes more than one pair's evidence to lose for failures.
      place.seems_more_reliable = place.is_contender && place.comparison.fails_more[1];
      if (place.is_contender) place.comparison.fails_more = {};
    }
  }

  /// Where runs have failed, each pair has instances of its own in common, and a third setting must
  /// not decide between them. So of the first few, the one leads that is least behind any other.
  std::size_t least_beaten_among(std::vector<std::size_t> order) {
    constexpr std::size_t most_candidates = 6;
    order.resize(std::min(order.size(), most_candidates));
    std::ranges::sort(order);
    std::vector<double> behind(order.size());
    for (std::size_t first = 0; first < order.size(); ++first) {
      for (std::size_t second = 0; second < first; ++second) {
        const Pairing pair = pair_up(
            observations_, {places()[order[first]].side.runs, places()[order[second]].side.runs},
            "cost", where_finished("cost"));
        if (pair.blocks.empty()) continue;
        const std::vector<double> means = treatment_means(pair.scores());
        behind[first] = std::max(behind[first], means[0] - means[1]);
        behind[second] = std::max(behind[second], means[1] - means[0]);
      }
    }
    return order[rising_order(behind).front()];
  }

  void order_places() {
    sort_rising(places(), [&](const Place& place) {
      if (&place == &ranking_.leader()) return -unlimited;
      return place.comparison.difference.pairs() == 0 ? unlimited : place.extra_cost();
    });
    sort_falling(places(), &Place::is_contender);
    ranking_.pairing = pair_contenders("cost");
    const std::vector<double> costs = treatment_means(ranking_.pairing.blocks);
    const std::vector<double> times = treatment_means(pair_contenders("cpu_seconds").blocks);
    for (std::size_t i = 0; i < costs.size(); ++i) {
      places()[i].mean_cost = costs[i];
      places()[i].cpu_seconds = times[i];
    }
  }

  void compare_at_equal_time() {
    for (std::size_t i = 1; i < std::min(places().size(), most_places_at_equal_time); ++i) {
      places()[i].equal_time =
          at_equal_time(observations_, places()[i].side, places().front().side, "cost");
    }
  }

  void adjust() {
    std::vector<Difference*> as_run;
    std::vector<Difference*> cut_short;
    for (Place& place : places()) {
      as_run.push_back(&place.comparison.difference);
      if (place.equal_time) cut_short.push_back(&place.equal_time->comparison.difference);
    }
    adjust_together(as_run);
    adjust_together(cut_short);
  }

  void bound_rivals() {
    const double margin = observations_.study().margin;
    std::vector<std::vector<double>> differences;
    for (Place& rival : std::span(places()).subspan(1)) {
      rival.margin = margin;
      if (!rival.is_contender) continue;
      const Difference& extra = rival.comparison.difference;
      // A hundred times a logarithm is close to per cent, which the other scales are in.
      for (double& one : differences.emplace_back(extra.by_block))
        one *= extra.scale == Difference::Scale::ratio ? 100 : 1;
    }
    std::size_t index = 0;
    for (const std::optional<double>& bound : least_extra_costs(differences, margin)) {
      Place& rival = places()[++index];
      const Difference& extra = rival.comparison.difference;
      if (!bound) continue;
      const double shown =
          extra.scale == Difference::Scale::ratio ? extra.as_shown(*bound / 100) : *bound;
      rival.least_extra_cost = extra.interval ? std::max(shown, extra.interval->low) : shown;
    }
  }

  /// A case, or where the study has one instance, a replicate of it.
  using Task = std::pair<std::size_t, std::size_t>;

  [[nodiscard]] Task task_of(const Observation& one) const {
    return {one.run.case_index, counts_replicates_ ? one.run.replicate : 0};
  }

  const Observations& observations_;
  const Sample& runs_;
  std::size_t front_ = 0;  ///< The furthest reach of a contender.
  Ranking ranking_;
  bool counts_replicates_ = false;
  std::set<Task> unfinished_;
};

}  // namespace

bool Ranking::is_tested() const {
  return pairing.blocks.size() >= fewest_pairs;
}

bool Place::may_win() const {
  return is_contender && (!least_extra_cost || !comparison.objection().empty() ||
                          *least_extra_cost <= -100 * margin / (100 + margin));
}

std::optional<Baseline> baseline_for(const Study& study, const Ranking& ranking,
                                     std::size_t place) {
  if (study.entries.empty()) return std::nullopt;
  const Setup& own = study.setups[ranking.places[place].setup];
  std::vector<std::size_t> relatives;
  std::set<std::string> varied;
  for (std::size_t other = 0; other < ranking.places.size(); ++other) {
    const Setup& setup = study.setups[ranking.places[other].setup];
    if (setup.algorithm != own.algorithm) continue;
    relatives.push_back(other);
    for (const auto& [key, value] : own.parameters) {
      if (!setup.parameters.contains(key) || setup.parameters.at(key) != value) varied.insert(key);
    }
  }
  // A parameter that the spec fixes is the same on both sides.
  Levels defaults = study.entries[own.entry].defaults;
  std::erase_if(defaults, [&](const auto& one) { return !varied.contains(one.first); });
  if (defaults.empty()) return std::nullopt;
  // Ties go by the order of the plan, since the baseline must not be picked by its cost.
  const auto remoteness = [&](std::size_t other) {
    const std::size_t setup = ranking.places[other].setup;
    return std::pair(distance_from(defaults, study.setups[setup]), setup);
  };
  const std::size_t nearest = std::ranges::min(relatives, {}, remoteness);
  return Baseline{nearest, remoteness(nearest).first == 0};
}

Ranking rank_settings(const Observations& observations, const Sample& runs) {
  return Ranker(observations, runs).rank();
}

Ranking rank_settings(const Observations& observations) {
  return rank_settings(observations, observations.compared());
}

}  // namespace clrip
