#include "analysis/inference/ranking.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/design.hpp"
#include "analysis/inference/difference.hpp"
#include "analysis/inference/equal_time.hpp"
#include "analysis/inference/fairness.hpp"
#include "analysis/statistics/best_of_many.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// The number of pairs grows with the square of this, and so does the adjustment.
constexpr std::size_t most_settings_for_all_pairs = 30;
/// Reading traces is slow, so the rows below this get no comparison at equal time.
constexpr std::size_t most_rows_at_equal_time = 200;
constexpr std::size_t most_failing_named = 5;

/// One setting against the leader.
struct Place {
  std::string name;
  double mean_rank = 0;
  Difference extra_cost = {};
  double p = 1;
  std::optional<EqualTime> equal_time = std::nullopt;
  std::string no_verdict = {};  ///< Why its test says nothing, if so.
};

struct Ranking {
  Pairing pairing;
  double friedman_p = 1;
  std::vector<Place> places = {};  ///< The leader first.
  std::size_t comparisons = 0;     ///< How many tests the p-values are adjusted for.
};

Ranking rank(const Observations& observations, const std::vector<Group>& settings,
             Pairing pairing) {
  const FriedmanTest test = friedman(pairing.blocks);
  const std::vector<std::size_t> order = rising_order(test.mean_ranks);

  std::vector<double> raw;  // The leader's tests come first.
  for (std::size_t i = 0; i < (order.size() <= most_settings_for_all_pairs ? order.size() : 1);
       ++i) {
    for (std::size_t j = i + 1; j < order.size(); ++j)
      raw.push_back(test_between(pairing, order[i], order[j]).p);
  }
  const std::vector<double> adjusted = holm(raw);

  Ranking ranking{std::move(pairing), test.p, {}, raw.size()};
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Group& setting = settings[order[i]];
    Place& place = ranking.places.emplace_back(Place{setting.levels[0], test.mean_ranks[order[i]]});
    if (i == 0) continue;
    place.extra_cost = compare(ranking.pairing, order[i], order[0]);
    place.p = adjusted[i - 1];
    const std::vector<Sample> pair = {setting.members, settings[order[0]].members};
    const std::vector<std::string> names = {place.name, ranking.places[0].name};
    place.no_verdict =
        no_verdict_text(unequal_means(observations, pair, names, "cost"),
                        doubt_about_sign(observations, pair, "cost", place.extra_cost));
    if (i < most_rows_at_equal_time)
      place.equal_time = at_equal_time(observations, pair, names, "cost");
  }
  return ranking;
}

Table table_of(const Ranking& ranking, const std::string& study) {
  Table table{study + "-ranking",
              "Settings by rank, each against the first",
              {"setting", "mean rank", "extra cost", "95% interval", "rank-biserial", "p (Holm)",
               "ties", "CPU time ratio", "extra cost at equal time", "95% interval at equal time"}};
  for (const Place& place : ranking.places) {
    std::vector<Cell> row = {{place.name}, Cell::fixed(place.mean_rank, 2)};
    if (const Difference& extra = place.extra_cost; !table.rows.empty()) {
      row.insert(row.end(), {extra.effect_cell(),
                             {extra.interval_text()},
                             Cell::fixed(extra.test.effect, 2),
                             p_cell(place.p, extra.pairs(), place.no_verdict.empty()),
                             Cell::of_count(extra.ties())});
    }
    if (const std::optional<EqualTime>& equal = place.equal_time) {
      row.push_back(
          Cell::significant(equal->slowest == 0 ? equal->time_ratio : 1 / equal->time_ratio));
      std::ranges::move(equal->cells(compare(equal->pairing, 0, 1)), std::back_inserter(row));
    }
    row.resize(table.header.size());
    table.rows.push_back(std::move(row));
  }
  table.notes.push_back("Friedman's test of whether any settings differ gives p " +
                        p_text(ranking.friedman_p) + '.');
  table.notes.push_back(fmt::format(
      "Wilcoxon's test on {}, adjusted over {}. The last three columns are filled where a "
      "setting's CPU time and the first one's differ by more than half.{}",
      ranking.pairing.basis(),
      ranking.places.size() <= most_settings_for_all_pairs ? "all pairs" : "these comparisons",
      ranking.pairing.caveats()));
  return table;
}

std::string finding_on_leader(const Ranking& ranking) {
  const Pairing& pairing = ranking.pairing;
  const Place& second = ranking.places[1];
  for (const Place& place : ranking.places) {
    if (!place.no_verdict.empty())
      return fmt::format("Is {} cheaper than {}? {}", ranking.places[0].name, place.name,
                         place.no_verdict);
  }
  const auto beaten = static_cast<std::size_t>(std::ranges::count_if(
      ranking.places, [](const Place& place) { return place.p < significance; }));
  std::string text = ranking.places[0].name + " ranks first";
  if (ranking.places.size() == 2) {
    text +=
        fmt::format("; {} costs {} (p {}; {}, {}){}.", second.name, second.extra_cost.effect_text(),
                    p_text(second.p), pairing.basis(), counted(second.extra_cost.ties(), "tie"),
                    beaten == 0 ? ", which is not significant" : "");
  } else {
    text +=
        fmt::format(", and is significantly cheaper than {} of the other {} (Friedman p {}; {}).",
                    beaten, ranking.places.size() - 1, p_text(ranking.friedman_p), pairing.basis());
  }
  const auto rival = std::find_if(ranking.places.begin() + 1, ranking.places.end(),
                                  [](const Place& place) { return place.p >= significance; });
  if (rival != ranking.places.end()) {
    if (ranking.places.size() > 2) text += fmt::format(" It cannot be told from {}.", rival->name);
    text += ' ' + blocks_needed_text(pairing, ranking.comparisons,
                                     rival->extra_cost.pairs_to_show_sign(ranking.comparisons));
  }
  return text + pairing.caveats();
}

/// On the best setting whose CPU time is far from the leader's; empty if there is none.
std::string finding_on_time(const Ranking& ranking) {
  const auto place = std::ranges::find_if(ranking.places, [](const Place& one) {
    return one.equal_time && one.equal_time->unfairness.empty() && one.no_verdict.empty();
  });
  if (place == ranking.places.end()) return "";
  const EqualTime& equal = *place->equal_time;
  const std::string times = equal.ratio_text({place->name, ranking.places[0].name});
  if (equal.unsolved > 0) return times + ". At equal time, " + equal.unsolved_text() + '.';
  const Difference cut = compare(equal.pairing, 0, 1);
  return fmt::format("{}. At equal time, {} costs {} (95% interval {}), where as run it costs {}.",
                     times, place->name, cut.effect_text(), cut.interval_text(),
                     place->extra_cost.effect_text());
}

std::string finding_on_failures(const std::vector<Group>& failing) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(failing.size(), most_failing_named); ++i)
    names.push_back(failing[i].levels[0]);
  if (failing.size() > names.size())
    names.push_back(fmt::format("and {} more", failing.size() - names.size()));
  return "Not ranked, for lack of results on most instances: " + join(names, "; ") + '.';
}

}  // namespace

void rank_settings(const Observations& observations, const Contest& contest, Analysis& analysis) {
  if (!contest.mostly_failed.empty())
    analysis.findings.push_back(finding_on_failures(contest.mostly_failed));
  if (contest.settings.size() < 2) return;
  if (contest.costs.blocks.empty()) {
    analysis.findings.emplace_back(
        "No instance has results of all the settings, so there is no ranking.");
    return;
  }
  const Ranking ranking = rank(observations, contest.settings, contest.costs);
  analysis.tables.push_back(table_of(ranking, observations.study().name));
  if (analysis.decision) return;
  analysis.findings.push_back(finding_on_leader(ranking));
  if (std::string finding = finding_on_time(ranking); !finding.empty())
    analysis.findings.push_back(std::move(finding));
}

}  // namespace clrip
