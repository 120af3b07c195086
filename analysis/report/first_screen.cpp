#include "analysis/report/first_screen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/inference/design.hpp"
#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/verdict_tables.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Tone = Forest::Tone;

constexpr std::size_t most_claims_drawn = 60;
constexpr std::size_t fewest_settings_drawn = 5;
constexpr std::size_t most_settings_drawn = 10;

void set_marks(const Difference& difference, Forest::Row& row) {
  row.effect = difference.effect;
  row.interval = difference.interval;
  row.figures = difference.effect_and_interval_text();
}

Tone tone_of(Answer answer) {
  if (answer == Answer::supported) return Tone::favourable;
  if (answer == Answer::contradicted) return Tone::unfavourable;
  return answer < Answer::inconclusive ? Tone::between : Tone::open;
}

std::string source_of(const Verdict& verdict) {
  return verdict.study->source.empty() ? "reported" : verdict.study->source;
}

/// Such as "; paper -5.2%". A step along a trend has no reported size.
std::string beside_source(const Verdict& verdict, const Evidence& one) {
  const std::string size = one.is_step ? "" : reported_effect(*one.assertion);
  return size.empty() ? "" : "; " + source_of(verdict) + ' ' + size;
}

Forest::Row row_of(const Verdict& verdict) {
  const Judgement& judgement = verdict.as_run;
  Forest::Row row{verdict.claim(), answers.of(judgement.answer), tone_of(judgement.answer)};
  if (const std::string explanation = explanation_of(verdict); !explanation.empty())
    row.details.push_back(explanation);
  if (judgement.evidence.empty()) {
    const std::string sizes = reported_effects(verdict);
    row.figures = sizes.empty() ? "" : source_of(verdict) + ": " + sizes;
    return row;
  }
  const Evidence& shown = judgement.evidence.front();
  const Assertion& part = *shown.assertion;
  row.details.push_back("Drawn: " + comparison_of(shown));
  if (const Difference& difference = shown.comparison.difference; difference.pairs() > 0) {
    set_marks(difference, row);
    row.figures += beside_source(verdict, shown);
    row.axis = "change in " + (difference.scale == Difference::Scale::plain
                                   ? difference_with_unit(part.value)
                                   : measure_in_words(part.value) + ", %");
    row.margin = part.margin;
    if (!shown.is_step && !part.reported.empty())
      row.reported = shown.as_gain(std::ranges::min(part.reported));
  }
  return row;
}

Forest::Row row_of(const Study& study, const Decision& decision, std::size_t index) {
  const Place& place = decision.ranking.places[index];
  Forest::Row row{place.side.name, decision.ranking.is_tested() ? "not ruled out" : "not tested",
                  decision.ranking.is_tested() ? Tone::between : Tone::open};
  if (index == decision.chosen) {
    row.status = "recommended";
    row.tone = Tone::favourable;
  } else if (place.is_ruled_out()) {
    row.status = "ruled out";
    row.tone = Tone::open;
    row.status += place.is_dearer() ? ": dearer" : ": no better";
  } else if (index > 0 && study.is_sequential()) {
    row.aside = place.may_win() ? "may still win" : "within the margin";
  }
  if (decision.is_baseline_exact && decision.baseline == index) row.name += " (the defaults)";
  row.axis = "extra cost against the cheapest, %";
  row.margin = study.margin;
  if (index == 0) {
    row.effect = 0;
    row.figures = "the cheapest";
  } else {
    set_marks(place.comparison.difference, row);
  }
  if (study.is_sequential()) row.figures += "; " + counted(place.reach, "instance");
  return row;
}

}  // namespace

std::optional<Forest> claims_picture(const std::vector<Verdict>& verdicts,
                                     const std::vector<std::string>& anchors) {
  if (verdicts.empty()) return std::nullopt;
  Forest forest{claims_title(verdicts), std::string(on_decisive_comparisons), {}};
  std::set<std::string> sources;
  for (std::size_t i = 0; i < std::min(verdicts.size(), most_claims_drawn); ++i) {
    Forest::Row& row = forest.rows.emplace_back(row_of(verdicts[i]));
    row.anchor = anchors.at(i);
    if (row.effect) forest.legend.effect = "ours, with 95% interval";
    if (row.margin > 0) forest.legend.margin = "margin";
    if (row.reported) sources.insert(verdicts[i].study->source);
  }
  if (!sources.empty()) {
    const bool is_named = sources.size() == 1 && !sources.begin()->empty();
    forest.legend.reported = (is_named ? *sources.begin() + ": " : "") + "least size reported";
  }
  if (!forest.legend.margin.empty())
    forest.caption += " A difference within the margin counts as none.";
  if (verdicts.size() > forest.rows.size()) {
    forest.caption +=
        fmt::format(" These are the first {} of {} claims.", forest.rows.size(), verdicts.size());
  }
  forest.figure = figure_of(forest, "claims");
  return forest;
}

std::optional<Forest> race_picture(const Study& study, const Decision& decision) {
  const Ranking& ranking = decision.ranking;
  const std::size_t contenders = ranking.contenders().size();
  if (!decision.no_verdict.empty() || contenders < 2) return std::nullopt;
  std::set<std::size_t> drawn = {0, decision.chosen};
  std::size_t in_the_race = 0;
  for (std::size_t i = 0; i < contenders; ++i) {
    if (ranking.places[i].is_ruled_out()) continue;
    ++in_the_race;
    if (drawn.size() < most_settings_drawn) drawn.insert(i);
  }
  const std::size_t not_drawn = in_the_race - std::min(in_the_race, drawn.size());
  for (std::size_t i = 0; i < contenders && drawn.size() < fewest_settings_drawn; ++i)
    drawn.insert(i);
  if (decision.is_baseline_exact && decision.baseline < contenders && not_drawn == 0)
    drawn.insert(decision.baseline.value_or(0));

  Forest forest{fmt::format("Still in the race: {} of {} settings {} not ruled out", in_the_race,
                            ranking.places.size(), in_the_race == 1 ? "is" : "are"),
                "The cheapest come first.",
                {ranking.is_tested() ? "mean, with 95% interval" : "mean",
                 study.margin > 0 ? fmt::format("margin of {}%", study.margin) : ""}};
  if (!study.is_sequential())
    forest.caption +=
        " The means are over " + ranking.pairing.basis() + '.' + ranking.pairing.caveats();
  if (not_drawn > 0)
    forest.caption += fmt::format(" The picture leaves out {} of those in the race.", not_drawn);
  if (ranking.is_tested()) {
    forest.caption += fmt::format(" The intervals allow for the number of settings{}.",
                                  study.is_sequential() ? ", and for every look" : "");
  }
  if (study.is_sequential())
    forest.caption +=
        " The race goes by a one-sided bound, so it may drop a setting whose interval passes the "
        "margin.";
  for (const std::size_t index : drawn) forest.rows.push_back(row_of(study, decision, index));
  forest.figure = figure_of(forest, "race");
  return forest;
}

}  // namespace clrip
