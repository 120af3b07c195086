#include "analysis/inference/decision.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/inference/fairness.hpp"
#include "analysis/statistics/luck.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

class Decider {
 public:
  Decider(const Observations& observations, Ranking ranking)
      : observations_(observations),
        study_(observations.study()),
        decision_{std::move(ranking)},
        places_(decision_.ranking.places) {}

  Decision decide() && {
    for (const Place& place : decision_.ranking.contenders()) {
      if (place.comparison.unfairness.empty()) continue;
      decision_.no_verdict = place.comparison.objection();
      return std::move(decision_);
    }
    choose_by_time();
    // Entries with other labels may still be one algorithm, whose parameters then count as one
    // grid.
    for (std::size_t place = 0; place < places_.size(); ++place) {
      if (study_.setups[places_[place].setup].algorithm == best().algorithm)
        relatives_.push_back(place);
    }
    find_baseline();
    weigh_parameters();
    find_edges();
    return std::move(decision_);
  }

 private:
  [[nodiscard]] const Setup& best() const { return study_.setups[decision_.recommended().setup]; }

  [[nodiscard]] std::string level(std::size_t place, const std::string& key) const {
    const std::string* found = study_.setup_level(places_[place].setup, key);
    return found == nullptr ? "" : *found;
  }

  void choose_by_time() {
    std::vector<Sample> runs;
    std::vector<std::string> names;
    std::vector<std::size_t> open;
    for (const Place& place : decision_.ranking.contenders()) {
      if (!place.is_ruled_out()) open.push_back(runs.size());
      runs.push_back(place.side.runs);
      names.push_back(place.side.name);
    }
    if (!unequal_machines(observations_, runs, names).empty()) return;
    sort_rising(open, [&](std::size_t place) { return places_[place].cpu_seconds; });
    decision_.quickest = open.front();
    std::erase_if(open, [&](std::size_t place) { return !decision_.is_as_good(place); });
    if (open.front() == 0) return;
    Comparison times =
        compare(observations_, places_[open.front()].side, places_[0].side, "cpu_seconds");
    // The quickest of several was quick partly by luck.
    times.difference.p *= static_cast<double>(open.size() - 1);
    if (times.outcome() == Comparison::Outcome::first_lower) decision_.chosen = open.front();
  }

  [[nodiscard]] std::set<std::string> levels_tried(const std::string& key) const {
    std::set<std::string> levels;
    for (const std::size_t place : relatives_) levels.insert(level(place, key));
    return levels;
  }

  /// Each parameter adds from 0, at its default, to 1, far from it.
  [[nodiscard]] double distance_from(const Levels& defaults, std::size_t place) const {
    double distance = 0;
    for (const auto& [key, fallback] : defaults) {
      const std::string own = level(place, key);
      if (same_level(own, fallback)) continue;
      const std::optional<double> first = parse_number(own);
      const std::optional<double> second = parse_number(fallback);
      distance +=
          first && second ? std::abs(*first - *second) / (std::abs(*first) + std::abs(*second)) : 1;
    }
    return distance;
  }

  /// Only the parameters that vary count: one that the spec fixes is the same on both sides.
  void find_baseline() {
    if (study_.entries.empty()) return;
    Levels defaults = study_.entries[best().entry].defaults;
    std::erase_if(defaults, [&](const auto& one) { return levels_tried(one.first).size() < 2; });
    if (defaults.empty()) return;
    // Ties go by the order of the plan, since the baseline must not be picked by its cost.
    decision_.baseline = std::ranges::min(relatives_, {}, [&](std::size_t place) {
      return std::pair(distance_from(defaults, place), places_[place].setup);
    });
    decision_.is_baseline_exact = distance_from(defaults, *decision_.baseline) == 0;
    const Ranking& ranking = decision_.ranking;
    if (ranking.is_tested() && places_[*decision_.baseline].is_contender)
      decision_.lasting_share =
          lasting_share_of_lead(ranking.pairing.scores(), *decision_.baseline);
  }

  void weigh_parameters() {
    std::vector<std::size_t> complete = relatives_;
    std::erase_if(complete, [&](std::size_t place) { return !places_[place].is_contender; });
    Sample runs;
    for (const std::size_t place : complete) runs.push_back(places_[place].side.runs.front());
    std::vector<Factor> factors = factors_of(observations_, runs);
    std::erase_if(factors, [](const Factor& factor) { return factor.is_of_instances; });
    if (factors.empty()) return;
    std::vector<Group> cells;
    for (const std::size_t place : complete) {
      Group& cell = cells.emplace_back();
      for (const std::string& key : keys_of(factors)) cell.levels.push_back(level(place, key));
    }
    const Variation parts =
        split_variation(decision_.ranking.pairing.only(complete).centred(), number_levels(cells));
    decision_.variation = {{}, parts.together, parts.noise};
    std::vector<std::size_t> order = rising_order(parts.factors);
    std::ranges::reverse(order);
    for (const std::size_t f : order) {
      decision_.factors.push_back(factors[f]);
      decision_.variation.factors.push_back(parts.factors[f]);
    }
  }

  /// Whether a setting with another value of the parameter is as good as the leader. Going further
  /// that way is then unlikely to gain anything.
  [[nodiscard]] bool has_levelled_off(const std::string& key) const {
    return std::ranges::any_of(relatives_, [&](std::size_t place) {
      return decision_.is_as_good(place) && level(place, key) != level(decision_.chosen, key);
    });
  }

  void find_edges() {
    const EntryFacts facts = study_.entries.empty() ? EntryFacts() : study_.entries[best().entry];
    for (const std::string& key : keys_of(decision_.factors)) {
      const std::optional<double> own = parse_number(level(decision_.chosen, key));
      std::set<double> tried;
      for (const std::string& text : levels_tried(key))
        tried.insert(parse_number(text).value_or(own.value_or(0)));
      if (!own || tried.size() < 2 || has_levelled_off(key)) continue;
      const auto can_pass = [&](const Levels& ends) {
        return !ends.contains(key) || parse_number(ends.at(key)) != own;
      };
      if (own == *tried.begin() && can_pass(facts.least)) decision_.edges.push_back({key, false});
      if (own == *tried.rbegin() && can_pass(facts.greatest))
        decision_.edges.push_back({key, true});
    }
  }

  const Observations& observations_;
  const Study& study_;
  Decision decision_;
  const std::vector<Place>& places_;
  std::vector<std::size_t> relatives_;  ///< The places of the recommended algorithm's settings.
};

}  // namespace

bool Decision::is_as_good(std::size_t place) const {
  const Place& own = ranking.places[place];
  return place == 0 || (!own.is_ruled_out() && own.comparison.is_within(negligible_cost));
}

Decision decide(const Observations& observations, Ranking ranking) {
  return Decider(observations, std::move(ranking)).decide();
}

}  // namespace clrip
