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
/// On fewer instances, a race cannot show much about a parameter.
constexpr std::size_t enough_for_effects = 30;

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
  const double least = saving_of(
      std::max(0.0, baseline.least_extra_cost.value_or(extra.interval.value_or(Interval()).low)));
  const double seen = saving_of(extra.effect);
  const double expected = std::max(least, saving_of(std::max(0.0, extra.as_shown(lasting))));
  const std::string correction = per_cent(seen) == per_cent(expected)
                                     ? ""
                                     : fmt::format(" The {} seen was partly luck.", per_cent(seen));
  if (baseline.is_dearer()) {
    // The bound is rounded down, so that it stays true.
    const double unit = least < 1 ? 0.01 : 0.1;
    return fmt::format(
        "Expect {}{} less than {}{}.{}", subject == "it" ? "" : subject + " to cost ",
        per_cent(expected), name,
        least < unit ? "" : ", and at least " + per_cent(unit * std::floor(least / unit)),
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
  if (!baseline.is_contender)
    return fmt::format("It has the results that are lacking for {}.", name);
  const std::string time =
      decision.quickest ? " It takes " + time_against(decision.recommended(), baseline) + '.' : "";
  if (decision.is_as_good(place)) return fmt::format("None in cost against {}.{}", name, time);
  if (baseline.comparison.difference.pairs() == 0) return "";
  if (!baseline.comparison.difference.interval && !baseline.is_dearer()) {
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
  if (contenders == 1) return "Every other setting lacks too many results." + pairing.caveats();
  if (!ranking.is_tested()) {
    return fmt::format("{} was the cheapest, but {} {} too few to be sure; {}.{}",
                       ranking.leader().side.name, pairing.basis(),
                       pairing.blocks.size() == 1 ? "is" : "are", fewest_pairs_text(),
                       pairing.caveats());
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
                        contenders < ranking.places.size() ? " that can be recommended" : "");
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
  if (rivals.empty()) return "Every other setting lacks too many results.";
  const std::string field = fmt::format(
      "the best of the {} settings{}", rivals.size() + 1,
      rivals.size() + 1 < decision.ranking.places.size() ? " that can be recommended" : "");
  if (std::ranges::all_of(rivals, &Place::is_dearer))
    return "With 95% confidence, it is " + field + '.' + caveats;
  // One that takes the leader's place may cost this much more.
  const double quicker = std::max(
      0.0, decision.recommended().comparison.difference.interval.value_or(Interval()).high);
  if (std::ranges::none_of(rivals, &Place::may_win))
    return fmt::format("With 95% confidence, it is within {:g}% of {}.{}",
                       study.margin + std::ceil(100 * quicker) / 100, field, caveats);
  double most = 0;
  for (const Place& rival : rivals) {
    if (rival.least_extra_cost.value_or(-100) <= -100 || !rival.comparison.objection().empty())
      return "It leads, but the runs do not show how close it is to the best." + caveats;
    most = std::max(most, -saving_of(rival.least_extra_cost.value_or(0)));
  }
  return fmt::format(
      "With 95% confidence, it is within {:.2f}% of {}, which is not yet the margin of {}%.{}",
      std::ceil(100 * (most + quicker)) / 100, field, study.margin, caveats);
}

/// After a space. Such a run fails to show up on so many instances in one study out of 20.
std::string on_the_unseen(const Study& study, const Decision& decision) {
  const Pairing& pairing = decision.ranking.pairing;
  if (!decision.ranking.is_tested() || decision.ranking.contenders().size() < 2) return "";
  // A bad run shows only beside a rival's.
  std::size_t count = 0;
  for (const Place& place : decision.ranking.contenders()) {
    if (decision.chosen == 0 || &place == &decision.recommended() || !study.is_sequential())
      count = std::max(count, place.comparison.difference.pairs());
  }
  return fmt::format(" {} can miss a bad run as common as 1 in {:.0f}.", pairing.basis_of(count),
                     1 / (1 - std::pow(significance, 1 / static_cast<double>(count))));
}

std::string name_of(const Decision& decision, std::size_t place) {
  return decision.is_baseline_exact && decision.baseline == place
             ? "the defaults"
             : decision.ranking.places[place].side.name;
}

std::string time_text(double seconds) {
  const std::vector<std::string> parts = split(Cell::of_seconds(seconds).text, ' ');
  const double rounded =
      parse_number(fmt::format("{:.2g}", parse_number(parts.front()).value_or(0))).value_or(0);
  return format_number(rounded) + ' ' + parts.back();
}

std::string on_short_runs(const Decision& decision) {
  if (!decision.short_runs) return "";
  const ShortRuns& found = *decision.short_runs;
  const std::string name = name_of(decision, found.place);
  const Difference& lead = found.at_its_end.comparison.difference;
  const std::string until = time_text(found.until);
  if (found.at_its_end.unsolved > 0) {
    // That it is quicker is all there is to say, and a later line says it.
    if (decision.quickest == found.place) return "";
    return fmt::format("Under {} of CPU time, it may have no plan yet; {} has one sooner.", until,
                       name);
  }
  if (found.is_shown)
    return fmt::format("Under {} of CPU time, use {}: {} cheaper at equal time.", until, name,
                       per_cent(-lead.effect));
  return fmt::format(
      "Under {} of CPU time, {} may be better: {} cheaper at equal time, which could be chance.",
      until, name, per_cent(-lead.effect));
}

std::string on_speed(const Decision& decision) {
  const Ranking& ranking = decision.ranking;
  const std::size_t index = decision.quickest.value_or(decision.chosen);
  const Place& quickest = ranking.places[index];
  const Place& best = decision.recommended();
  std::vector<std::string> sentences;
  if (decision.chosen != 0) {
    sentences.push_back(fmt::format(
        "It is the quickest of those that are as good as the cheapest, and takes {:.0f}% of that "
        "one's CPU time.",
        std::max(1.0, 100 * best.cpu_seconds / ranking.leader().cpu_seconds)));
  }
  if (ranking.is_tested() && quickest.cpu_seconds * notable_time_ratio < best.cpu_seconds) {
    const std::optional<Interval>& extra = quickest.comparison.difference.interval;
    sentences.push_back(fmt::format(
        "Not shown to be dearer, at {}: {}. It cost {} {} here{}.", time_against(quickest, best),
        name_of(decision, index), per_cent(std::abs(quickest.extra_cost())),
        quickest.extra_cost() < 0 ? "less" : "more",
        extra ? ", and may cost up to " + per_cent(extra->high) + " more" : ""));
  }
  return join(sentences, " ");
}

std::string on_parameters(const Study& study, const Decision& decision) {
  const Effects& effects = decision.effects;
  std::size_t as_good = 0;
  while (as_good < decision.ranking.places.size() && decision.is_as_good(as_good)) ++as_good;
  if (as_good == decision.ranking.places.size() ||
      (decision.varied.empty() && effects.entangled.empty()))
    return "";
  const bool is_cut_short = effects.pairing.is_sequential() && effects.unfairness.empty() &&
                            study.setups[effects.pairing.hindmost.front()].reach <
                                std::min(enough_for_effects, study.most_turns);
  const auto is_open = [](const Effects::Term& term) { return term.factor && !term.is_shown(); };
  const bool has_kinds = study.families.size() > 1;
  if (!is_cut_short || (!has_kinds && std::ranges::none_of(effects.terms, is_open)))
    return effects.text();
  const std::string text = effects.text(false);
  return fmt::format("{}The {} that all ran show {}{}; min_instances adds some.",
                     text.empty() ? "" : text + ' ', effects.pairing.basis(),
                     text.empty() ? "no effect" : "no more",
                     has_kinds ? ", and may not tell where a setting wins" : "");
}

/// The recommended setting with a further value of each parameter at an edge, raced as this study
/// was.
Advice::Spec next_spec(const Study& study, const Decision& decision) {
  const std::size_t setup = decision.recommended().setup;
  std::vector<std::string> ways;
  Levels lists;
  for (const Edge& edge : decision.edges) {
    ways.push_back(edge.key + '=' + edge.beyond);
    const std::string& own = study.setups[setup].parameters.at(edge.key);
    lists[edge.key] = fmt::format("[{}, {}]", edge.is_highest ? own : edge.beyond,
                                  edge.is_highest ? edge.beyond : own);
  }
  std::string text = study.spec_running(setup, study.name + "-next", lists);
  if (study.margin > 0) text += "until_decided: {margin: " + format_number(study.margin) + "}\n";
  if (study.max_failure_rate >= 0)
    text += "max_failure_rate: " + format_number(study.max_failure_rate) + '\n';
  return {"Try next", listed(ways) + ", past the grid's edge, may do better.",
          std::string(next_suffix), text};
}

std::string on_failures(const Study& study, const Decision& decision) {
  std::string text = failures_text(decision.ranking);
  if (study.max_failure_rate >= 0 || failure_rate(decision.recommended().side.runs) == 0)
    return text;
  const bool seems_worse =
      std::ranges::any_of(decision.ranking.places, &Place::seems_more_reliable);
  return text +
         (seems_worse
              ? " That the cheapest fails more often than another may be chance, among so many"
              : " The recommended one is not shown to fail more often than another") +
         "; max_failure_rate sets a limit.";
}

constexpr const char* no_better = "no better";

std::string why_ruled_out(const Place& place) {
  if (!place.is_ruled_out()) return "";
  return !place.is_contender ? "lacks results" : place.is_dearer() ? "dearer" : no_better;
}

Table table_of(const Study& study, const Decision& decision) {
  const Ranking& ranking = decision.ranking;
  const std::vector<std::string> keys = setup_keys(study);
  const bool has_failures = !failures_text(ranking).empty();
  Table table{study.name + "-settings",
              fmt::format("All {} settings, the cheapest first", ranking.places.size()), keys};
  table.keys = keys.size();
  const bool is_sequential = study.is_sequential();
  table.header.insert(table.header.end(),
                      {is_sequential ? "instances" : "mean cost", "extra %", "CPU time"});
  if (ranking.is_tested()) table.header.emplace_back("ruled out");
  if (has_failures) table.header.emplace_back("failures");
  if (ranking.is_tested()) table.header.emplace_back("why");
  table.csv_header = table.header;
  table.csv_header[keys.size() + 2] = "CPU s";
  for (const Place& place : ranking.places) {
    std::vector<Cell>& row = table.rows.emplace_back();
    for (const std::string& key : keys)
      row.push_back(Cell::of_level(study.level(place.side.runs.front()->run, key)));
    if (place.is_contender) {
      row.insert(row.end(),
                 {is_sequential ? Cell::of_count(place.reach) : Cell::amount(place.mean_cost),
                  table.rows.size() > 1 && place.comparison.difference.pairs() == 0
                      ? Cell{"n/a"}
                      : Cell::fixed(place.extra_cost(), 2),
                  Cell::of_seconds(place.cpu_seconds)});
    }
    if (!place.is_contender && is_sequential) row.push_back(Cell::of_count(place.reach));
    row.resize(keys.size() + 3, {"n/a"});
    if (ranking.is_tested()) row.push_back({place.is_ruled_out() ? "yes" : "no"});
    if (has_failures) row.push_back({place.lack});
    if (ranking.is_tested()) row.push_back({why_ruled_out(place)});
  }
  if (ranking.pairing.pools_variants)
    table.notes.emplace_back("Each size and model has the same weight in these means.");
  if (is_sequential)
    table.notes.emplace_back("Each extra cost is against the first setting on the same instances.");
  if (ranking.is_tested() && std::ranges::count(ranking.places, no_better, why_ruled_out) > 0)
    table.notes.emplace_back("'No better' means that it cannot beat the first by the margin.");
  if (ranking.pairing.runs.failed > 0)
    table.notes.emplace_back(
        "In the means, a failed run counts as what the setting's other runs suggest.");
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
              .notes = settings.notes,
              .keys = settings.keys};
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
    if (decision.ranking.all_fail_too_often)
      advice.points.push_back({"Failures", failures_text(decision.ranking)});
    if (study.is_sequential()) advice.points.push_back({"Stopping", analysis.ending});
    return advice;
  }
  const Place& best = decision.recommended();
  const Setup& setup = study.setups[best.setup];
  const bool is_named = std::ranges::count(setup_keys(study), "algorithm") > 0;
  advice.recommended = is_named ? best.side.name : setup.label + " with " + best.side.name;
  advice.points = {
      {"Gain", decision.baseline ? on_gain(decision, *decision.baseline) : ""},
      {"Short runs", on_short_runs(decision)},
      {"How sure", (study.is_sequential() ? on_margin(study, decision) : on_certainty(decision)) +
                       on_the_unseen(study, decision)},
      {"Stopping", analysis.ending},
      {"Where", analysis.kinds},
      {"Failures", on_failures(study, decision)},
      {"Quicker", on_speed(decision)},
      {"What matters", on_parameters(study, decision)}};
  std::erase_if(advice.points, [](const Advice::Point& point) { return point.text.empty(); });
  const std::string spec = study.spec_running(best.setup, study.name + "-recommended");
  if (spec.empty()) return advice;
  if (!decision.edges.empty()) advice.specs.push_back(next_spec(study, decision));
  advice.specs.push_back({"To run it", "", std::string(recommended_suffix), spec});
  return advice;
}

}  // namespace clrip
