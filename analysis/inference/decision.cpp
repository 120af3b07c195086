#include "analysis/inference/decision.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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
    if (decision_.ranking.all_fail_too_often) {
      decision_.no_verdict =
          fmt::format("Every setting fails on more than the max_failure_rate of {:g}% of its runs.",
                      100 * study_.max_failure_rate);
      return std::move(decision_);
    }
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
    if (decision_.quickest)
      decision_.short_runs =
          for_short_runs(observations_, decision_.ranking, decision_.chosen, decision_.baseline);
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
      const bool is_near = study_.margin == 0 || place.extra_cost() <= study_.margin;
      const bool is_known = runs.empty() || place.comparison.difference.pairs() > 0;
      if (!place.is_dearer() && is_near && is_known) open.push_back(runs.size());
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

  void find_baseline() {
    const Ranking& ranking = decision_.ranking;
    const std::optional<Baseline> baseline = baseline_for(study_, ranking, decision_.chosen);
    if (!baseline) return;
    decision_.baseline = baseline->place;
    decision_.is_baseline_exact = baseline->is_exact;
    if (!ranking.is_tested() || !places_[*decision_.baseline].is_contender) return;
    decision_.lasting_share =
        study_.is_sequential()
            ? lasting_share_after_stopping(*decision_.baseline)
            : lasting_share_of_lead(ranking.pairing.scores(), *decision_.baseline);
  }

  /// The leader was picked on more instances than the baseline has reached, which left less to
  /// luck. But the baseline was dropped at a moment when it looked bad.
  [[nodiscard]] double lasting_share_after_stopping(std::size_t baseline) const {
    if (baseline == 0) return 1;
    const Place& own = places_[baseline];
    std::vector<Sample> runs = {own.side.runs};
    for (const Place& place : decision_.ranking.contenders()) {
      if (&place != &own && place.reach >= own.reach) runs.push_back(place.side.runs);
    }
    const Pairing pairing = pair_up(observations_, runs, "cost");
    if (pairing.blocks.size() < 2) return 1;
    const double picking =
        (1 - lasting_share_of_lead(pairing.scores(), 0)) *
        std::sqrt(static_cast<double>(own.reach) / static_cast<double>(places_[0].reach));
    const Difference& extra = own.comparison.difference;
    const double margin = own.is_dearer() ? 0
                          : extra.scale == Difference::Scale::ratio
                              ? std::log1p(study_.margin / 100)
                              : study_.margin;
    const bool was_stopped = !own.may_win();
    return 1 - picking - (was_stopped ? share_due_to_stopping(extra.by_block, margin) : 0);
  }

  void weigh_parameters() {
    Sample& runs = decision_.effects_are_of;
    for (const std::size_t place : relatives_) {
      if (places_[place].is_contender)
        std::ranges::copy(places_[place].side.runs, std::back_inserter(runs));
    }
    std::ranges::sort(runs);
    decision_.effects = effects_in(observations_, runs);
    for (const Effects::Term& term : decision_.effects.terms) {
      if (term.factor && !term.factor->is_of_instances)
        decision_.varied.push_back(term.factor->keys.front());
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
    std::vector<std::size_t> tried;
    tried.reserve(relatives_.size());
    for (const std::size_t place : relatives_) tried.push_back(places_[place].setup);
    decision_.edges = edges_of(study_, decision_.recommended().setup, tried, decision_.effects);
    std::erase_if(decision_.edges, [&](const Edge& edge) { return has_levelled_off(edge.key); });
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
