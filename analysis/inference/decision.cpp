#include "analysis/inference/decision.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/inference/fairness.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t fewest_choices = 3;

/// On this scale 1% is the same step for every instance and every setting.
BlockMatrix logarithms_of(BlockMatrix blocks) {
  for (std::vector<double>& block : blocks) {
    for (double& cost : block) cost = std::log(std::max(cost, 1e-9));
  }
  return blocks;
}

double per_cent_saved(double log_ratio) {
  return -100 * std::expm1(-log_ratio);
}

Pairing with_treatments(Pairing pairing, const std::vector<std::size_t>& treatments) {
  for (std::vector<double>& block : pairing.blocks) {
    std::vector<double> kept(treatments.size());
    std::ranges::transform(treatments, kept.begin(), [&](std::size_t t) { return block[t]; });
    block = std::move(kept);
  }
  return pairing;
}

class Decider {
 public:
  Decider(const Observations& observations, std::vector<Group> settings, const Pairing& pairing)
      : observations_(observations), study_(observations.study()) {
    const std::vector<std::size_t> order =
        rising_order(treatment_means(logarithms_of(pairing.blocks)));
    decision_.pairing = with_treatments(pairing, order);
    const std::vector<double> times =
        treatment_means(pair_up(observations, members_of(settings), "cpu_seconds").blocks);
    for (const std::size_t index : order) add_choice(std::move(settings[index]), times[index]);
  }

  Decision decide() && {
    std::vector<Sample> runs;
    std::vector<std::string> names;
    for (const Choice& choice : decision_.choices) {
      runs.push_back(choice.runs);
      names.push_back(choice.name);
    }
    decision_.no_verdict = no_verdict_text(unequal_means(observations_, runs, names, "cost"), "");
    if (!decision_.no_verdict.empty()) return std::move(decision_);
    find_baseline();
    test();
    if (unequal_machines(observations_, runs, names).empty()) find_quickest();
    weigh_parameters();
    find_edges();
    return std::move(decision_);
  }

 private:
  void add_choice(Group setting, double cpu_seconds) {
    const std::size_t place = decision_.choices.size();
    const std::size_t setup = setting.members.front()->run.setup_index;
    Choice choice{setting.levels[0], setup, std::move(setting.members)};
    for (const std::vector<double>& block : decision_.pairing.blocks)
      choice.extra_cost += change(block[0], block[place], block[0], true);
    choice.extra_cost /= static_cast<double>(decision_.pairing.blocks.size());
    choice.mean_cost = mean(decision_.pairing.column(place));
    choice.cpu_seconds = cpu_seconds;
    // Entries with other labels may still be one algorithm, whose parameters then count as one
    // grid.
    if (place == 0 || study_.setups[setup].algorithm == best().algorithm)
      relatives_.push_back(place);
    decision_.choices.push_back(std::move(choice));
  }

  [[nodiscard]] const Setup& best() const { return study_.setups[decision_.recommended().setup]; }

  [[nodiscard]] std::string level(std::size_t place, const std::string& key) const {
    const std::string* found = study_.setup_level(decision_.choices[place].setup, key);
    return found == nullptr ? "" : *found;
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
      return std::pair(distance_from(defaults, place), decision_.choices[place].setup);
    });
    decision_.is_baseline_exact = distance_from(defaults, *decision_.baseline) == 0;
  }

  [[nodiscard]] bool may_be_the_machine(std::size_t place) const {
    const Difference significant{
        .by_block = {}, .effect = decision_.choices[place].extra_cost, .test = {.p = 0}};
    return !doubt_about_sign(observations_,
                             {decision_.choices[place].runs, decision_.recommended().runs}, "cost",
                             significant)
                .empty();
  }

  void test() {
    decision_.is_tested = decision_.pairing.blocks.size() >= fewest_pairs(1);
    if (!decision_.is_tested) return;
    const BestOfMany comparison(logarithms_of(decision_.pairing.blocks));
    for (std::size_t place = 1; place < decision_.choices.size(); ++place)
      decision_.choices[place].may_be_best =
          comparison.may_be_best(place) || may_be_the_machine(place);
    if (!decision_.baseline) return;
    const Gain gain = comparison.gain_over(*decision_.baseline);
    decision_.gain = {per_cent_saved(gain.seen), per_cent_saved(gain.corrected),
                      per_cent_saved(gain.at_least)};
    if (may_be_the_machine(*decision_.baseline))
      decision_.gain.at_least = std::min(decision_.gain.at_least, 0.0);
  }

  void find_quickest() {
    const std::vector<Choice>& choices = decision_.choices;
    const auto quickest = std::ranges::min_element(choices, {}, [](const Choice& choice) {
      return std::pair(!choice.may_be_best, choice.cpu_seconds);
    });
    decision_.quickest = static_cast<std::size_t>(quickest - choices.begin());
  }

  void weigh_parameters() {
    Sample runs;
    for (const std::size_t place : relatives_)
      runs.push_back(decision_.choices[place].runs.front());
    std::vector<Factor> factors = factors_of(observations_, runs);
    std::erase_if(factors, [](const Factor& factor) { return factor.is_of_instances; });
    if (factors.empty()) return;
    std::vector<Group> cells;
    for (const std::size_t place : relatives_) {
      Group& cell = cells.emplace_back();
      for (const std::string& key : keys_of(factors)) cell.levels.push_back(level(place, key));
    }
    const Variation parts = split_variation(
        with_treatments(decision_.pairing, relatives_).centred(), number_levels(cells));
    decision_.variation = {{}, parts.together, parts.noise};
    std::vector<std::size_t> order = rising_order(parts.factors);
    std::ranges::reverse(order);
    for (const std::size_t f : order) {
      decision_.factors.push_back(factors[f]);
      decision_.variation.factors.push_back(parts.factors[f]);
    }
  }

  void find_edges() {
    const EntryFacts facts = study_.entries.empty() ? EntryFacts() : study_.entries[best().entry];
    for (const std::string& key : keys_of(decision_.factors)) {
      const std::optional<double> own = parse_number(level(0, key));
      std::set<double> tried;
      for (const std::string& text : levels_tried(key))
        tried.insert(parse_number(text).value_or(own.value_or(0)));
      if (!own || tried.size() < 2) continue;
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
  std::vector<std::size_t>
      relatives_;  ///< The choices that are settings of the recommended algorithm.
};

}  // namespace

Contest::Contest(const Observations& observations)
    : settings(by_setup(observations, observations.compared())),
      mostly_failed(remove_mostly_failed(settings)) {
  if (settings.size() > 1) costs = pair_up(observations, members_of(settings), "cost");
}

std::optional<Decision> decide(const Observations& observations, const Contest& contest) {
  if (observations.study().is_brief || contest.settings.size() < fewest_choices ||
      contest.costs.blocks.empty())
    return std::nullopt;
  return Decider(observations, contest.settings, contest.costs).decide();
}

}  // namespace clrip
