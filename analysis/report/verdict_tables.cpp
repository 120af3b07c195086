#include "analysis/report/verdict_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "analysis/inference/verdict_text.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

const std::vector<std::string> evidence_header = {
    "comparison", "effect", "95% interval",   "rank-biserial",        "p (Holm)",
    "basis",      "ties",   "CPU time ratio", "effect at equal time", "95% interval at equal time"};

void add_cells(const Evidence& one, std::vector<Cell>& row) {
  const Comparison& comparison = one.comparison;
  const Difference& difference = comparison.difference;
  std::vector<std::string> basis = {comparison.pairing.basis(), comparison.pairing.runs.shortfall(),
                                    comparison.failures[0], comparison.failures[1]};
  std::erase(basis, "");
  row.insert(row.end(),
             {{.text = comparison_of(one), .csv_text = one.subject},
              difference.effect_cell(),
              difference.interval_cell(),
              Cell::fixed(rank_biserial(difference.by_block), 2),
              comparison.p_cell(),
              {join(basis, "; ")},
              Cell::of_count(difference.ties()),
              one.equal_time ? Cell::significant(one.equal_time->times_as_long()) : Cell()});
}

/// `cut` is from a judgement at equal time.
void add_cells_at_equal_time(const Evidence& cut, std::vector<Cell>& row) {
  EqualTime equal = cut.equal_time.value_or(EqualTime());
  equal.comparison = cut.comparison;
  std::ranges::move(equal.cells(), std::back_inserter(row));
}

/// A grid has many columns, so its words are short.
constexpr Names<Answer, 6> short_answers{{"no", "same", "smaller", "open", "yes", "n/a"}};

std::string shared_answer(const std::set<Answer>& given) {
  if (given.size() == 1) return short_answers.of(*given.begin());
  const bool is_refuted = *given.begin() < Answer::inconclusive;
  if (is_refuted && given.contains(Answer::supported)) return "depends";
  return given.contains(Answer::inconclusive) ? "open" : "never";
}

/// Explains the words that the grid uses.
std::string legend_of(const Table& grid) {
  constexpr std::array<std::array<std::string_view, 2>, 8> meanings = {
      {{"yes", "supported"},
       {"no", "contradicted"},
       {"same", "no difference, within the claim's margin"},
       {"smaller", "the reported size is ruled out"},
       {"open", "inconclusive"},
       {"n/a", "not testable"},
       {"never", "no reading gives the effect claimed"},
       {"depends", "some readings support the claim, and others refute it"}}};
  std::set<std::string_view> used;
  for (const std::vector<Cell>& row : grid.rows) {
    for (const Cell& cell : std::span(row).subspan(grid.keys)) used.insert(cell.text);
  }
  std::vector<std::string> sentences;
  for (const auto& [word, meaning] : meanings) {
    if (used.contains(word)) sentences.push_back(fmt::format("{}: {}.", word, meaning));
  }
  return join(sentences, " ");
}

Table grid_of(const std::vector<const Verdict*>& verdicts) {
  const std::vector<std::string>& keys = verdicts.front()->spec->separately_for;
  Table table{"readings-" + join(keys, "-"), "The verdicts by " + join(keys, " and "), keys};
  table.header.emplace_back("effort");
  table.keys = table.header.size();
  std::vector<const ClaimSpec*> claims;
  std::vector<std::vector<std::string>> readings;
  std::map<std::pair<const ClaimSpec*, std::vector<std::string>>, const Verdict*> cells;
  bool times_differ = false;
  for (const Verdict* verdict : verdicts) {
    cells[{verdict->spec, verdict->reading}] = verdict;
    times_differ = times_differ || verdict->at_equal_time;
    if (std::ranges::count(readings, verdict->reading) == 0) readings.push_back(verdict->reading);
    if (std::ranges::count(claims, verdict->spec) > 0) continue;
    claims.push_back(verdict->spec);
    const std::string& name = verdict->spec->name;
    table.header.push_back(name.empty() ? std::to_string(claims.size()) : name);
    table.notes.push_back(table.header.back() + ": " + verdict->wording);
  }
  std::map<const ClaimSpec*, std::set<Answer>> given;
  const auto add_row = [&](const std::vector<std::string>& reading, bool is_cut_short) {
    std::vector<Cell>& row = table.rows.emplace_back();
    std::ranges::transform(reading, std::back_inserter(row), Cell::of_level);
    row.push_back({is_cut_short ? "equal time" : "as run"});
    for (const ClaimSpec* claim : claims) {
      const Verdict* verdict = cells[{claim, reading}];
      row.emplace_back();
      if (verdict == nullptr) continue;
      const Answer answer = is_cut_short && verdict->at_equal_time ? verdict->at_equal_time->answer
                                                                   : verdict->as_run.answer;
      given[claim].insert(answer);
      row.back().text = short_answers.of(answer);
    }
  };
  for (const std::vector<std::string>& reading : readings) {
    add_row(reading, false);
    if (times_differ) add_row(reading, true);
  }
  std::vector<Cell>& last = table.rows.emplace_back(keys.size() + 1);
  last.front().text = "under all";
  for (const ClaimSpec* claim : claims) last.push_back({shared_answer(given[claim])});
  table.notes.push_back(legend_of(table));
  return table;
}

}  // namespace

std::string claims_title(const std::vector<Verdict>& verdicts) {
  std::set<std::string> bases;
  for (const Verdict& verdict : verdicts) {
    for (const Evidence& one : verdict.as_run.evidence)
      bases.insert(one.comparison.pairing.basis());
  }
  return bases.size() == 1 ? "The claims, judged on " + *bases.begin() : "The claims";
}

Table verdict_table(const std::vector<Verdict>& verdicts) {
  Table table{"verdicts", "Verdicts, each with its decisive comparison", evidence_header};
  table.header.insert(table.header.begin(), {"claim", "verdict"});
  table.csv_only = {"rank-biserial", "explanation", "comparison at equal time"};
  table.header.insert(table.header.end(), {"verdict at equal time", "reported", "explanation",
                                           "comparison at equal time"});
  for (const Verdict& verdict : verdicts) {
    const std::optional<Judgement>& cut = verdict.at_equal_time;
    std::vector<Cell> row = {{verdict.claim()}, {answers.of(verdict.as_run.answer)}};
    if (!verdict.as_run.evidence.empty()) add_cells(verdict.as_run.evidence.front(), row);
    if (cut) add_cells_at_equal_time(cut->evidence.front(), row);
    row.resize(table.header.size() - 4);
    row.insert(row.end(), {{cut ? answers.of(cut->answer) : ""},
                           {reported_effects(verdict)},
                           {explanation_of(verdict)},
                           {}});
    if (cut)
      row.back() = {.text = comparison_of(cut->evidence.front()),
                    .csv_text = cut->evidence.front().subject};
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table evidence_table(const std::vector<Verdict>& verdicts) {
  Table table{"evidence", "Every comparison behind the verdicts", evidence_header};
  table.header.insert(table.header.begin(), "claim");
  table.keys = 2;
  table.csv_only = {"rank-biserial"};
  if (std::ranges::count(verdicts, false,
                         [](const Verdict& one) { return one.as_run.evidence.empty(); }) == 1)
    table.csv_only.insert("claim");
  for (const Verdict& verdict : verdicts) {
    for (const Evidence& one : verdict.as_run.evidence) {
      std::vector<Cell>& row = table.rows.emplace_back(1, Cell{verdict.claim()});
      add_cells(one, row);
      if (one.equal_time && verdict.at_equal_time)
        add_cells_at_equal_time(verdict.at_equal_time->counterpart_of(one), row);
      row.resize(table.header.size());
    }
  }
  return table;
}

std::vector<Table> reading_grids(const std::vector<Verdict>& verdicts) {
  std::map<std::vector<std::string>, std::vector<const Verdict*>, std::greater<>> by_keys;
  for (const Verdict& verdict : verdicts) {
    if (!verdict.reading.empty()) by_keys[verdict.spec->separately_for].push_back(&verdict);
  }
  std::vector<Table> grids;
  grids.reserve(by_keys.size());
  for (const auto& entry : by_keys) grids.push_back(grid_of(entry.second));
  return grids;
}

}  // namespace clrip
