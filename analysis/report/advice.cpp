#include "analysis/report/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/inference/ranking_text.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t rows_shown = 10;
/// Measured times that are closer than this are not worth a remark.
constexpr double notable_time_ratio = 1.2;

std::string per_cent(double value) {
  const double size = std::abs(value);
  // Rounding must not turn a small change into none, or a large saving into one of 100%.
  if (size > 0 && size < 0.01) return "under 0.01%";
  if (size > 99.9 && size < 100) return "over 99.9%";
  return Cell::fixed(value, size < 1 ? 2 : 1).text + '%';
}

/// Such as "31 times the CPU time" or "12% of the CPU time".
std::string time_against(const Place& own, const Place& other) {
  const double ratio = own.cpu_seconds / std::max(other.cpu_seconds, 1e-9);
  if (ratio > notable_time_ratio)
    return fmt::format("{:.{}f} times the CPU time", ratio, ratio < 10 ? 1 : 0);
  if (ratio > 1 / notable_time_ratio) return "about the same CPU time";
  return (ratio < 0.01 ? "under 1%" : fmt::format("{:.0f}%", 100 * ratio)) + " of the CPU time";
}

/// The per cent of a dearer setting's cost that the leader saves, given the per cent that it is
/// dearer by.
double saving_of(double extra_cost) {
  return 100 * extra_cost / (100 + extra_cost);
}

/// `name` is what to call the baseline, and `subject` what to call the leader.
std::string on_tested_gain(const Decision& decision, const Place& baseline, const std::string& name,
                           const std::string& subject) {
  const Difference& extra = baseline.comparison.difference;
  const double lasting = decision.lasting_share * mean(extra.by_block);
  const double least = saving_of(std::max(0.0, extra.interval.value_or(Interval()).low));
  const double seen = saving_of(extra.effect);
  const double expected = std::max(least, saving_of(std::max(0.0, extra.as_shown(lasting))));
  const std::string correction =
      per_cent(seen) == per_cent(expected)
          ? ""
          : fmt::format(" The {} seen here includes the luck of being the best of {}{}.",
                        per_cent(seen), decision.ranking.contenders().size(),
                        extra.is_sequential ? ", and of the moment of stopping" : "");
  if (baseline.is_dearer()) {
    // The bound is rounded down, so that it stays true.
    const double unit = least < 1 ? 0.01 : 0.1;
    return fmt::format(
        "Expect {} to cost {} less than {}, and {}less with 95% confidence.{}", subject,
        per_cent(expected), name,
        least < unit ? "" : "at least " + per_cent(unit * std::floor(least / unit)) + ' ',
        correction);
  }
  if (const std::string objection = baseline.comparison.objection(); !objection.empty())
    return fmt::format("Does {} cost less than {}? {}", subject, name, objection);
  const std::optional<std::size_t> needed =
      pairs_to_detect(lasting, standard_deviation(extra.by_block).value_or(0), 1);
  return fmt::format(
      "The runs do not show that {} costs less than {}. {}{}{}", subject, name,
      expected > 0 ? "The best estimate is " + per_cent(expected) + " less." : "Expect no gain.",
      correction,
      needed && is_practical(decision.ranking.pairing, needed) && !extra.is_sequential &&
              expected >= negligible_cost && !decision.ranking.pairing.is_one_instance
          ? fmt::format(" Running just these two on about {} new instances would decide.", *needed)
          : "");
}

std::string on_gain(const Decision& decision, std::size_t place) {
  if (place == decision.chosen) {
    return decision.is_baseline_exact
               ? "None: these are the defaults."
               : "The defaults were not run; this is the setting nearest to them.";
  }
  const Place& baseline = decision.ranking.places[place];
  const std::string name = decision.is_baseline_exact
                               ? "the defaults"
                               : "the setting nearest to the defaults (" + baseline.side.name + ')';
  if (!baseline.is_contender) return fmt::format("It has more results than {}.", name);
  const std::string time =
      decision.quickest ? " It takes " + time_against(decision.recommended(), baseline) + '.' : "";
  if (decision.is_as_good(place)) return fmt::format("None in cost against {}.{}", name, time);
  if (!baseline.comparison.difference.interval) {
    return fmt::format(
        "Here {} cost {} more, which flatters a setting that was picked as the best.{}", name,
        per_cent(baseline.extra_cost()), time);
  }
  if (decision.chosen == 0) return on_tested_gain(decision, baseline, name, "it") + time;
  return on_tested_gain(decision, baseline, name, decision.ranking.leader().side.name);
}

/// On the settings that are neither ruled out nor as good as the leader.
std::string on_rivals(const Decision& decision, const std::vector<const Place*>& rivals) {
  const Ranking& ranking = decision.ranking;
  const std::size_t others = ranking.contenders().size() - 1;
  const double most = std::ranges::max(rivals, {}, &Place::extra_cost)->extra_cost();
  const std::string extra = per_cent(std::abs(most)) + (most < 0 ? " less" : " more");
  const std::string which =
      rivals.size() == 1
          ? rivals.front()->side.name + ", which costs " + extra
          : fmt::format("{} of the other {} settings, which cost up to {}",
                        rivals.size() == others ? "any" : std::to_string(rivals.size()), others,
                        extra);
  const auto open =
      static_cast<std::size_t>(std::ranges::count(ranking.places, false, &Place::is_ruled_out));
  return fmt::format(
      "{} cannot be told from {}.{}{}", decision.chosen == 0 ? "it" : ranking.leader().side.name,
      which, multiplicity_text(ranking),
      open > others
          ? ""
          : fmt::format(" With 95% confidence, the best is among the {} not ruled out.", open));
}

std::string on_certainty(const Decision& decision) {
  const Ranking& ranking = decision.ranking;
  const Pairing& pairing = ranking.pairing;
  const std::size_t contenders = ranking.contenders().size();
  if (contenders == 1) return "Every other setting has fewer results." + pairing.caveats();
  if (!ranking.is_tested()) {
    return fmt::format(
        "Not at all. No setting was cheaper on {}, but ruling a setting out takes at least {}.{}",
        pairing.basis(), fewest_pairs, pairing.caveats());
  }
  std::vector<const Place*> rivals;
  std::size_t as_good = 0;
  for (std::size_t place = 1; place < contenders; ++place) {
    if (decision.is_as_good(place)) {
      ++as_good;
    } else if (!ranking.places[place].is_ruled_out()) {
      rivals.push_back(&ranking.places[place]);
    }
  }
  std::string text = "On " + pairing.basis() + ", ";
  if (!rivals.empty()) {
    text += on_rivals(decision, rivals);
  } else if (as_good == 0) {
    text += fmt::format("it is the best of the {} settings{}, with 95% confidence.", contenders,
                        contenders < ranking.places.size() ? " that have the most results" : "");
  } else if (as_good + 1 == contenders) {
    text += "the choice makes no difference that matters.";
  } else {
    text += fmt::format(
        "the choice among the {} cheapest that are not ruled out makes no difference that matters.",
        as_good + 1);
  }
  if (as_good > 0) {
    text += fmt::format(" With 95% confidence, {} within {}% of the cheapest, {}.",
                        counted(as_good, "other setting") + (as_good == 1 ? " is" : " are"),
                        negligible_cost, ranking.leader().side.name);
  }
  return text + pairing.caveats();
}

/// For a study under `until_decided`.
std::string on_margin(const Study& study, const Decision& decision) {
  const std::span<const Place> rivals = decision.ranking.contenders().subspan(1);
  const std::string caveats = rivals.empty() ? "" : rivals.front().comparison.pairing.caveats();
  if (rivals.empty()) return "Every other setting has fewer results.";
  const std::string field = fmt::format(
      "the best of the {} settings{}", rivals.size() + 1,
      rivals.size() + 1 < decision.ranking.places.size() ? " that have the most results" : "");
  if (std::ranges::all_of(rivals, &Place::is_dearer))
    return "With 95% confidence, it is " + field + '.' + caveats;
  if (std::ranges::none_of(rivals, &Place::may_win))
    return fmt::format("With 95% confidence, it is within {}% of {}.{}", study.margin, field,
                       caveats);
  double most = 0;
  for (const Place& rival : rivals) {
    const std::optional<Interval>& extra = rival.comparison.difference.interval;
    if (!extra || extra->low <= -100 || !rival.comparison.objection().empty())
      return "It leads, but the runs do not show how close it is to the best." + caveats;
    most = std::max(most, -saving_of(extra->low));
  }
  return fmt::format(
      "With 95% confidence, it is within {:.2f}% of {}, which is not yet the margin of {}%.{}",
      std::ceil(100 * most) / 100, field, study.margin, caveats);
}

std::string on_speed(const Decision& decision) {
  const Ranking& ranking = decision.ranking;
  const Place& quickest = ranking.places[decision.quickest.value_or(decision.chosen)];
  const Place& best = decision.recommended();
  std::vector<std::string> sentences;
  if (decision.chosen != 0) {
    sentences.push_back(fmt::format(
        "It is the quickest of those that are as good as the cheapest, and takes {:.0f}% of that "
        "one's CPU time.",
        std::ceil(100 * best.cpu_seconds / ranking.leader().cpu_seconds)));
  }
  if (ranking.is_tested() && quickest.cpu_seconds * notable_time_ratio < best.cpu_seconds) {
    const bool is_default = decision.is_baseline_exact && decision.quickest == decision.baseline;
    sentences.push_back(fmt::format(
        "The quickest that is not ruled out is {}{}. It takes {}, and costs {} {}.",
        is_default ? "the default, " : "", quickest.side.name, time_against(quickest, best),
        per_cent(std::abs(quickest.extra_cost())), quickest.extra_cost() < 0 ? "less" : "more"));
  }
  return join(sentences, " ");
}

std::string on_parameters(const Decision& decision, const std::string& algorithm) {
  const Variation& parts = decision.variation;
  if (decision.factors.empty() || parts.noise + parts.together + parts.factors.front() == 0)
    return "";
  std::size_t as_good = 0;
  while (as_good < decision.ranking.places.size() && decision.is_as_good(as_good)) ++as_good;
  if (as_good == decision.ranking.places.size()) return "";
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
  const Ranking& ranking = decision.ranking;
  const std::vector<std::string> keys = setup_keys(study);
  const bool has_failures = !failures_text(ranking).empty();
  Table table{study.name + "-settings",
              fmt::format("All {} settings, the cheapest first", ranking.places.size()), keys};
  const bool is_sequential = study.is_sequential();
  table.header.insert(table.header.end(),
                      {is_sequential ? "instances" : "mean cost", "extra %", "CPU time"});
  if (ranking.is_tested()) table.header.emplace_back("ruled out");
  if (has_failures) table.header.emplace_back("failures");
  table.csv_header = table.header;
  table.csv_header[keys.size() + 2] = "CPU s";
  for (const Place& place : ranking.places) {
    std::vector<Cell>& row = table.rows.emplace_back();
    for (const std::string& key : keys)
      row.push_back(Cell::of_level(study.level(place.side.runs.front()->run, key)));
    if (place.is_contender) {
      row.insert(row.end(),
                 {is_sequential ? Cell::of_count(place.reach) : Cell::amount(place.mean_cost),
                  Cell::fixed(place.extra_cost(), 2), Cell::of_seconds(place.cpu_seconds)});
    }
    if (!place.is_contender && is_sequential) row.push_back(Cell::of_count(place.reach));
    row.resize(keys.size() + 3, {"n/a"});
    if (ranking.is_tested()) row.push_back({place.is_ruled_out() ? "yes" : "no"});
    if (has_failures) row.push_back({place.lack});
  }
  if (ranking.pairing.pools_variants)
    table.notes.emplace_back("Each size and model has the same weight in these means.");
  if (is_sequential)
    table.notes.emplace_back(
        "A setting with fewer instances than the first was dropped after those. Its extra cost is "
        "against the first setting on the same instances. Ruled out means that it cannot beat that "
        "one by the margin.");
  if (!is_sequential && !std::ranges::is_sorted(ranking.contenders(), {}, &Place::mean_cost))
    table.notes.emplace_back(
        "The order is that of 'extra %', in which a cheap instance weighs as much as a dear one.");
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

Advice advice_on(const Study& study, const Analysis& analysis) {
  const Decision& decision = analysis.decision.value();
  Advice advice{.settings = table_of(study, decision)};
  if (!decision.no_verdict.empty()) {
    advice.points = {{"Why", decision.no_verdict}};
    if (study.is_sequential()) advice.points.push_back({"Stopping", analysis.ending});
    return advice;
  }
  const Place& best = decision.recommended();
  const Setup& setup = study.setups[best.setup];
  const bool is_named = std::ranges::count(setup_keys(study), "algorithm") > 0;
  advice.recommended = is_named ? best.side.name : setup.label + " with " + best.side.name;
  advice.points = {
      {"Gain", decision.baseline ? on_gain(decision, *decision.baseline) : ""},
      {"How sure", study.is_sequential() ? on_margin(study, decision) : on_certainty(decision)},
      {"Stopping", analysis.ending},
      {"Where", analysis.kinds},
      {"Failures", failures_text(decision.ranking)},
      {"Quicker", on_speed(decision)},
      {"What matters", on_parameters(decision, setup.algorithm)},
      {"Try next", on_edges(decision)}};
  std::erase_if(advice.points, [](const Advice::Point& point) { return point.text.empty(); });
  advice.spec = study.spec_running(best.setup, study.name + "-recommended");
  return advice;
}

}  // namespace clrip
