#include "analysis/report/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/inference/difference.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t rows_shown = 10;
/// Measured times that are closer than this are not worth a remark.
constexpr double notable_time_ratio = 1.2;

std::string per_cent(double value) {
  return Cell::fixed(value, std::abs(value) < 1 ? 2 : 1).text + '%';
}

/// Such as "31 times the CPU time" or "12% of the CPU time".
std::string time_against(const Choice& own, const Choice& other) {
  const double ratio = own.cpu_seconds / std::max(other.cpu_seconds, 1e-9);
  if (ratio > notable_time_ratio)
    return fmt::format("{:.{}f} times the CPU time", ratio, ratio < 10 ? 1 : 0);
  if (ratio > 1 / notable_time_ratio) return "about the same CPU time";
  return (ratio < 0.01 ? "under 1%" : fmt::format("{:.0f}%", 100 * ratio)) + " of the CPU time";
}

std::string on_gain(const Decision& decision, std::size_t baseline) {
  if (baseline == 0) {
    return decision.is_baseline_exact
               ? "None: these are the defaults."
               : "The defaults were not run; this is the setting nearest to them.";
  }
  const Choice& rival = decision.choices[baseline];
  const std::string name = decision.is_baseline_exact
                               ? "the defaults"
                               : "the setting nearest to the defaults (" + rival.name + ')';
  const std::string time =
      decision.quickest ? " It takes " + time_against(decision.recommended(), rival) + '.' : "";
  if (!decision.is_tested) {
    return fmt::format(
        "Here {} cost {} more, which flatters a setting that was picked as the best.{}", name,
        per_cent(rival.extra_cost), time);
  }
  const Gain& gain = decision.gain;
  const std::string correction =
      per_cent(gain.seen) == per_cent(gain.corrected)
          ? ""
          : fmt::format(" The {} seen here includes the luck of being the best of {}.",
                        per_cent(gain.seen), decision.choices.size());
  if (gain.at_least > 0) {
    return fmt::format(
        "Expect it to cost {} less than {}, and at least {} less with 95% confidence.{}{}",
        per_cent(gain.corrected), name, per_cent(gain.at_least), correction, time);
  }
  const std::string estimate = gain.corrected > 0
                                   ? "The best estimate is " + per_cent(gain.corrected) + " less."
                                   : "Expect no gain.";
  const double spread =
      standard_deviation(compare(decision.pairing, 0, baseline).by_block).value_or(0);
  const std::optional<std::size_t> needed = pairs_to_detect(gain.corrected, spread, 1);
  const std::string remedy =
      needed && !decision.pairing.is_one_instance
          ? fmt::format(" Running just these two on about {} new instances would decide.", *needed)
          : "";
  return fmt::format("It is not shown to cost less than {}. {}{}{}", name, estimate,
                     correction + remedy, time);
}

std::string on_certainty(const Decision& decision) {
  const Pairing& pairing = decision.pairing;
  if (!decision.is_tested) {
    return fmt::format(
        "Not at all. It had the lowest cost on {}, but ruling a setting out takes at least {}.{}",
        pairing.basis(), fewest_pairs(1), pairing.caveats());
  }
  const std::size_t all = decision.choices.size();
  std::vector<const Choice*> rivals;
  for (const Choice& choice : std::span(decision.choices).subspan(1)) {
    if (choice.may_be_best) rivals.push_back(&choice);
  }
  if (rivals.empty()) {
    return fmt::format("On {}, it is the best of the {} settings, with 95% confidence.{}",
                       pairing.basis(), all, pairing.caveats());
  }
  const double most = std::ranges::max(rivals, {}, &Choice::extra_cost)->extra_cost;
  const std::string which =
      rivals.size() == 1
          ? rivals.front()->name + ", which costs " + per_cent(most)
          : fmt::format("{} of the other {} settings, which cost up to {}",
                        rivals.size() + 1 == all ? "any" : std::to_string(rivals.size()), all - 1,
                        per_cent(most));
  const std::string ruled_out =
      rivals.size() + 1 == all
          ? ""
          : fmt::format(" With 95% confidence, the best is one of these {}.", rivals.size() + 1);
  return fmt::format("On {}, it cannot be told from {} more.{}{}", pairing.basis(), which,
                     ruled_out, pairing.caveats());
}

std::string on_speed(const Decision& decision) {
  const Choice& quickest = decision.choices[decision.quickest.value_or(0)];
  const Choice& best = decision.recommended();
  if (!decision.is_tested || quickest.cpu_seconds * notable_time_ratio >= best.cpu_seconds)
    return "";
  const bool is_default = decision.is_baseline_exact && decision.quickest == decision.baseline;
  return fmt::format("The quickest of those is {}{}. It takes {}, and costs {} more.",
                     is_default ? "the default, " : "", quickest.name, time_against(quickest, best),
                     per_cent(quickest.extra_cost));
}

std::string on_parameters(const Decision& decision, const std::string& algorithm) {
  const Variation& parts = decision.variation;
  if (decision.factors.empty() || parts.noise + parts.together + parts.factors.front() == 0)
    return "";
  std::vector<std::string> shares;
  for (std::size_t f = 0; f < decision.factors.size(); ++f)
    shares.push_back(fmt::format("{} {}{:.0f}%", decision.factors[f].name(),
                                 f == 0 ? "explains " : "", 100 * parts.factors[f]));
  std::vector<std::string> rest;
  if (parts.together >= 0.005)
    rest.push_back(fmt::format("their combinations ({:.0f}%)", 100 * parts.together));
  if (parts.noise >= 0.005) rest.push_back(fmt::format("chance ({:.0f}%)", 100 * parts.noise));
  return fmt::format("Of the variation in the cost of {}, {}.{}", algorithm, listed(shares),
                     rest.empty() ? "" : " The rest is " + listed(rest) + '.');
}

std::string on_edges(const Decision& decision) {
  std::vector<std::string> ways;
  for (const bool is_highest : {true, false}) {
    std::vector<std::string> keys;
    for (const Edge& edge : decision.edges) {
      if (edge.is_highest == is_highest) keys.push_back(edge.key);
    }
    if (!keys.empty()) ways.push_back((is_highest ? "a higher " : "a lower ") + listed(keys));
  }
  return ways.empty() ? ""
                      : "It lies on the edge of the grid, so " + join(ways, ", or ") +
                            (ways.size() > 1 ? "," : "") + " may do better still.";
}

Table table_of(const Study& study, const Decision& decision) {
  const std::vector<std::string> keys = setup_keys(study);
  Table table{study.name + "-settings",
              fmt::format("All {} settings, the cheapest first", decision.choices.size()), keys};
  table.header.insert(table.header.end(), {"mean cost", "extra %", "CPU time"});
  if (decision.is_tested) table.header.emplace_back("ruled out");
  table.csv_header = table.header;
  table.csv_header[keys.size() + 2] = "CPU s";
  for (const Choice& choice : decision.choices) {
    std::vector<Cell>& row = table.rows.emplace_back();
    for (const std::string& key : keys)
      row.push_back(Cell::of_level(study.level(choice.runs.front()->run, key)));
    row.insert(row.end(), {Cell::fixed(choice.mean_cost, 2), Cell::fixed(choice.extra_cost, 2),
                           Cell::of_seconds(choice.cpu_seconds)});
    if (decision.is_tested) row.push_back({choice.may_be_best ? "no" : "yes"});
  }
  if (decision.pairing.pools_variants)
    table.notes.emplace_back("Each size and model has the same weight in these means.");
  table.rows.front()[keys.size() + 1].is_best = decision.no_verdict.empty();
  return table;
}

}  // namespace

bool Advice::has_more_rows() const {
  return settings.rows.size() > rows_shown;
}

Table Advice::best_rows() const {
  if (!has_more_rows()) return settings;
  Table table{.name = settings.name,
              .header = settings.header,
              .rows = {settings.rows.begin(), settings.rows.begin() + rows_shown},
              .notes = settings.notes};
  table.title = fmt::format("The {} cheapest of {} settings", rows_shown, settings.rows.size());
  table.notes.push_back("tables/" + table.name + ".csv has them all.");
  return table;
}

std::string Advice::headline() const {
  return recommended.empty() ? "No setting can be recommended" : "Use " + recommended;
}

Advice advice_on(const Study& study, const Decision& decision) {
  Advice advice{.settings = table_of(study, decision)};
  if (!decision.no_verdict.empty()) {
    advice.points = {{"Why", decision.no_verdict}};
    return advice;
  }
  const Choice& best = decision.recommended();
  const Setup& setup = study.setups[best.setup];
  const bool is_named = std::ranges::count(setup_keys(study), "algorithm") > 0;
  advice.recommended = is_named ? best.name : setup.label + " with " + best.name;
  advice.points = {{"Gain", decision.baseline ? on_gain(decision, *decision.baseline) : ""},
                   {"How sure", on_certainty(decision)},
                   {"Quicker", on_speed(decision)},
                   {"What matters", on_parameters(decision, setup.algorithm)},
                   {"Try next", on_edges(decision)}};
  std::erase_if(advice.points, [](const Advice::Point& point) { return point.text.empty(); });
  advice.spec = study.spec_running(best.setup, study.name + "-recommended");
  return advice;
}

}  // namespace clrip
