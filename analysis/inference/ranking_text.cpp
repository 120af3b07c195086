#include "analysis/inference/ranking_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_settings_named = 5;

std::span<const Place> rivals_of(const Ranking& ranking) {
  return std::span(ranking.places).subspan(1);
}

std::string finding_on_lead(const Ranking& ranking) {
  const std::string& leader = ranking.leader().side.name;
  const std::span<const Place> rivals = ranking.contenders().subspan(1);
  if (rivals.empty()) return leader + " ranks first, since the others lack too many results.";
  for (const Place& place : rivals) {
    if (const std::string objection = place.comparison.objection(); !objection.empty())
      return fmt::format("Is {} cheaper than {}? {}", leader, place.side.name, objection);
  }
  const auto open = std::ranges::find(rivals, false, &Place::is_ruled_out);
  std::string text = leader + " ranks first";
  if (const Place& second = rivals.front(); rivals.size() == 1) {
    text += fmt::format(
        "; {} costs {} ({}){}.", second.side.name, second.comparison.difference.effect_text(),
        second.comparison.figures(),
        open != rivals.end() && ranking.is_tested() ? ", which is not significant" : "");
  } else {
    text += fmt::format(", and is significantly cheaper than {} of the other {} ({}).",
                        std::ranges::count_if(rivals, &Place::is_ruled_out), rivals.size(),
                        ranking.pairing.basis());
    if (open != rivals.end()) text += fmt::format(" It cannot be told from {}.", open->side.name);
  }
  if (open != rivals.end()) {
    const Comparison& nearest = open->comparison;
    text += multiplicity_text(ranking) + ' ' +
            blocks_needed_text(nearest.pairing,
                               nearest.difference.pairs_to_tell_from(0, ranking.places.size() - 1));
  }
  return text + ranking.pairing.caveats();
}

/// On the best setting whose CPU time is far from the leader's; empty if there is none.
std::string finding_on_time(const Ranking& ranking) {
  for (const Place& place : ranking.contenders()) {
    if (!place.equal_time || !place.comparison.objection().empty()) continue;
    const EqualTime& equal = *place.equal_time;
    if (!equal.comparison.unfairness.empty()) continue;
    if (equal.unsolved > 0) return equal.ratio_text() + ". " + equal.why_not_text();
    return fmt::format("{}. At equal time, {} costs {} ({}), where as run it costs {}.",
                       equal.ratio_text(), place.side.name,
                       equal.comparison.difference.effect_text(), equal.comparison.figures(),
                       place.comparison.difference.effect_text());
  }
  return "";
}

}  // namespace

Table ranking_table(const Ranking& ranking, const std::string& study) {
  Table table{study + "-ranking",
              "Settings by cost, each against the first",
              {"setting", "mean rank", "extra cost", "95% interval", "rank-biserial", "p (Holm)",
               "ties", "CPU time ratio", "extra cost at equal time", "95% interval at equal time"}};
  table.csv_only = {"mean rank", "rank-biserial"};
  const std::size_t figures = table.header.size();
  const bool has_failures = !failures_text(ranking).empty();
  if (has_failures) table.header.emplace_back("failures");
  const bool is_sequential = ranking.pairing.is_sequential();
  if (is_sequential) table.header.emplace_back("instances");
  const std::vector<double> ranks = mean_ranks(ranking.pairing.blocks);
  for (const Place& place : ranking.places) {
    std::vector<Cell> row = {
        {place.side.name},
        place.is_contender ? Cell::fixed(ranks[table.rows.size()], 2) : Cell{"n/a"}};
    if (const Difference& extra = place.comparison.difference; !table.rows.empty()) {
      row.insert(row.end(), {extra.effect_cell(), extra.interval_cell(),
                             Cell::fixed(rank_biserial(extra.by_block), 2),
                             place.comparison.p_cell(), Cell::of_count(extra.ties())});
    }
    if (place.equal_time) {
      row.push_back(Cell::significant(place.equal_time->time_ratio));
      std::ranges::move(place.equal_time->cells(), std::back_inserter(row));
    }
    row.resize(figures);
    if (has_failures) row.push_back({place.lack});
    if (is_sequential) row.push_back(Cell::of_count(place.reach));
    table.rows.push_back(std::move(row));
  }
  table.notes.push_back(fmt::format(
      "On {}.{}{}",
      is_sequential ? "the instances that each setting has reached, with intervals that allow for "
                      "every look"
                    : ranking.pairing.basis(),
      ranking.places.size() > 2
          ? fmt::format(" The p-values and intervals allow for the {} comparisons.",
                        ranking.places.size() - 1)
          : "",
      ranking.pairing.caveats()));
  if (is_sequential)
    table.notes.emplace_back(
        "The race goes by a one-sided bound, which may find a setting dearer sooner than these "
        "tests do.");
  if (has_failures)
    table.notes.emplace_back(
        "A setting that lacks too many results comes last. Its figures hold only for the "
        "instances on which both have a result, so do not set them beside the other rows.");
  return table;
}

std::vector<std::string> findings_on_missing(const Ranking& ranking) {
  std::vector<std::string> findings;
  if (!ranking.unranked.empty()) {
    findings.push_back("Not ranked, since most of their runs are missing: " +
                       join(first_few(ranking.unranked, most_settings_named), "; ") + '.');
  }
  if (ranking.lacks_common_instance)
    findings.emplace_back("No instance has results of all the settings, so there is no ranking.");
  return findings;
}

std::vector<std::string> findings_on_leader(const Ranking& ranking) {
  std::vector<std::string> findings = {finding_on_lead(ranking), failures_text(ranking),
                                       finding_on_time(ranking)};
  std::erase(findings, "");
  return findings;
}

std::string failures_text(const Ranking& ranking) {
  std::vector<std::string> sentences;
  std::size_t count = 0;
  for (const Place& place : ranking.places) {
    if (place.lack.empty() || ++count > most_settings_named) continue;
    sentences.push_back(place.side.name + ' ' + place.lack + '.');
    if (place.is_contender || place.comparison.difference.pairs() == 0) continue;
    sentences.push_back(fmt::format("Where it has a result, it costs {} against {} ({}).",
                                    place.comparison.difference.effect_text(),
                                    ranking.leader().side.name, place.comparison.figures()));
  }
  if (count > most_settings_named)
    sentences.push_back(fmt::format("The ranking names {} more.", count - most_settings_named));
  return join(sentences, " ");
}

std::string multiplicity_text(const Ranking& ranking) {
  const auto count = std::ranges::count_if(rivals_of(ranking), [](const Place& place) {
    const Difference& extra = place.comparison.difference;
    return place.is_contender && !extra.is_significant() && extra.p_alone < significance;
  });
  if (count == 0) return "";
  return fmt::format(
      " Taken alone, {} would differ significantly, but that ignores the luck of being the best of "
      "{}.",
      counted(static_cast<std::size_t>(count), "such rival"), ranking.places.size());
}

}  // namespace clrip
