#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "analysis/inference/verdict_text.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "analysis/tables/tabulate.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

// Draws whole studies, and holds the parts of each report against each other.

namespace clrip::test {
namespace {

constexpr std::uint64_t studies_drawn = 120;
constexpr double far_worse_grid = 20;

/// Settings from grid=3 up, with ties, failures and unequal noise. A run's result depends only on
/// the seed, its case, its setting and its replicate.
class DrawnStudy {
 public:
  explicit DrawnStudy(std::uint64_t seed) : seed_(seed) {
    Random random(seed);
    const auto one_of = [&](std::vector<double> values) {
      return values[random.below(values.size())];
    };
    samples_ = one_of({1, 4, 6, 8, 12, 25});
    scale_ = one_of({1e-5, 1, 1e9});
    settings_.resize(2 + random.below(4));
    for (Setting& setting : settings_) {
      setting.extra = one_of({0, 0, 0, 0.0003, 0.01, 0.03, 0.5, 20});
      setting.noise = one_of({0, 0.0005, 0.01, 0.01, 0.2});
      setting.ties = one_of({0, 0, 0.5});
      setting.failures = one_of({0, 0, 0, 0, 0, 0, 0.05, 0.5});
      setting.seconds = one_of({1, 1.3, 5});
    }
  }

  [[nodiscard]] MadeUp run(bool has_far_worse_setting) const {
    std::string grids;
    std::string claims = "{best: {grid: 3}}";
    for (std::size_t s = 0; s < settings_.size(); ++s) {
      grids += fmt::format("{}, ", 3 + s);
      for (std::size_t rival = 0; rival < s; ++rival)
        claims += fmt::format(", {{better: {{grid: {}}}, than: {{grid: {}}}}}", 3 + rival, 3 + s);
    }
    if (has_far_worse_setting) grids += fmt::format("{}", far_worse_grid);
    return {{"s.yaml",
             fmt::format("instances: {{generate: {{depots: 1, retailers: [1, 2], count: {}}}}}\n"
                         "replicates: {}\nalgorithms: {{name: eea, grid: [{}]}}\n"
                         "claims: [{}]\ntables: {{rows: grid, columns: [{{title: cost}}]}}",
                         samples_, samples_ == 1 ? 8 : 1, grids, claims)},
            [this](const Study& study, const PlannedRun& run) { return trace_of(study, run); }};
  }

 private:
  struct Setting {
    double extra = 0;
    double noise = 0;
    double ties = 0;
    double failures = 0;
    double seconds = 1;
  };

  [[nodiscard]] std::vector<TracePoint> trace_of(const Study& study, const PlannedRun& run) const {
    const bool is_far_worse = level_of(study, run, "grid") == far_worse_grid;
    const Setting own = is_far_worse ? Setting{1000, 0.3} : settings_[run.setup_index];
    Random random(((seed_ * 100 + run.case_index) * 100 + run.setup_index) * 100 + run.replicate);
    if (random.chance(own.failures)) return {};
    double cost = scale_ * static_cast<double>(1 + run.case_index);
    if (!random.chance(own.ties))
      cost *= (1 + own.extra) * (1 + own.noise * (random.unit() - random.unit()));
    return {{0.1, 1, 1.02 * cost}, {own.seconds, 2, cost}};
  }

  std::uint64_t seed_;
  double samples_;
  double scale_;
  std::vector<Setting> settings_;
};

/// Holds the figures as they are printed against each other.
void check_figures(const Comparison& comparison) {
  const Difference& difference = comparison.difference;
  if (!difference.interval) return;
  const std::vector<std::string> words = split(difference.interval_text(), ' ');
  const double none = difference.is_ratio() ? 1 : 0;
  const auto number = [](const std::string& text) { return std::stod(replace_all(text, ",", "")); };
  const bool excludes_none = number(words.at(0)) > none || number(words.at(2)) < none;
  const std::string p = p_text(difference.p);
  EXPECT_EQ(excludes_none, p.starts_with('<') || std::stod(p) < significance)
      << comparison.figures();
  EXPECT_EQ(excludes_none, difference.is_significant()) << comparison.figures();
  EXPECT_TRUE(difference.interval->low <= difference.effect + 1e-9 &&
              difference.effect <= difference.interval->high + 1e-9)
      << comparison.figures();
  EXPECT_GT(difference.effect, -100);
}

void check_verdict(const Judgement& judgement) {
  for (const Evidence& one : judgement.evidence) {
    check_figures(one.comparison);
    if (one.answer == Answer::inconclusive) {
      EXPECT_TRUE(!one.comparison.difference.is_significant() ||
                  !one.comparison.objection().empty());
    } else {
      EXPECT_TRUE(one.answer == Answer::supported ? one.gains().low > 0 : one.gains().high < 0);
    }
  }
}

/// The claim on just these two settings.
Evidence claim_on(const std::vector<Verdict>& verdicts, const std::string& one,
                  const std::string& other) {
  const std::array names = {std::min(one, other), std::max(one, other)};
  return std::ranges::find(verdicts.begin() + 1, verdicts.end(), names,
                           [](const Verdict& verdict) {
                             return verdict.as_run.evidence.front().comparison.names;
                           })
      ->as_run.evidence.front();
}

void check_ranking(const Ranking& ranking, const std::vector<Verdict>& verdicts) {
  const Side& leader = ranking.leader().side;
  for (const Place& place : std::span(ranking.places).subspan(1)) {
    check_figures(place.comparison);
    if (place.equal_time) check_figures(place.equal_time->comparison);
    // Eight instances against none would show it to fail more, among up to five settings.
    const std::vector<std::size_t>& worse = place.comparison.pairing.less_reliable_on;
    EXPECT_FALSE(worse[1] >= 8 && worse[0] == 0);
    const Evidence claim = claim_on(verdicts, leader.name, place.side.name);
    const bool is_leader_first = claim.comparison.names[0] == leader.name;
    // No claim finds a setting cheaper than the leader, and each that is ruled out for its cost
    // loses its claim.
    EXPECT_NE(claim.answer, is_leader_first ? Answer::contradicted : Answer::supported);
    if (place.seems_more_reliable) {
      EXPECT_EQ(claim.answer, Answer::inconclusive);
    } else if (place.is_contender && place.is_ruled_out()) {
      EXPECT_EQ(claim.answer, is_leader_first ? Answer::supported : Answer::contradicted);
    }
    EXPECT_NEAR(claim.comparison.difference.p_alone, place.comparison.difference.p_alone, 1e-9);
  }
}

void check_advice(const MadeUp& study, const Analysis& analysis) {
  const Decision& decision = analysis.decision.value();
  const std::string advice = study.advice();
  const std::vector<Row> ranks = parse_csv(to_csv(analysis.tables.at(0)));
  const std::vector<Row> settings =
      parse_csv(to_csv(advice_on(study.observations().study(), analysis).settings));
  EXPECT_FALSE(decision.recommended().is_ruled_out());
  std::size_t open = 0;
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    const Place& place = decision.ranking.places[i];
    if (const std::string failed = failure_text(place.side.runs); !failed.empty()) {
      EXPECT_TRUE(has(advice, place.side.name + ' ' + failed));
    }
    if (i == 0 || !place.is_contender || !decision.ranking.is_tested()) continue;
    const bool is_significant = parse_number(ranks[i].at("p (Holm)")).value_or(1) < significance;
    EXPECT_EQ(settings[i].at("ruled out"), is_significant ? "yes" : "no");
    EXPECT_FALSE(is_significant && has(advice, "told from " + place.side.name));
    open += is_significant ? 0 : 1;
  }
  if (decision.ranking.is_tested() && decision.ranking.contenders().size() > 1) {
    EXPECT_EQ(open == 0, static_cast<bool>(has(advice, "it is the best of"))) << advice;
  }
  EXPECT_FALSE(std::regex_search(
      advice, std::regex(R"(\bnan\b|\binf\b|[0-9]{3}\.[0-9]*% less|-[0-9.]+% (less|more))")))
      << advice;
}

/// Works out the table's means from the runs, over the instances that all its figures share.
void check_table(const Observations& observations) {
  const Table table = tabulate(observations).front();
  std::vector<double> sums(table.rows.size());
  double shared = 0;
  for (const Sample& runs : Observations::by_case(observations.compared())) {
    std::vector<std::vector<double>> costs(sums.size());
    for (const Observation* one : runs) {
      if (one->is_ok()) costs[one->run.setup_index].push_back(one->result->cost);
    }
    std::size_t row = 0;
    while (row < sums.size() && !(table.rows[row][1].number && costs[row].empty())) ++row;
    if (row < sums.size()) continue;
    ++shared;
    for (row = 0; row < sums.size(); ++row) {
      for (const double cost : costs[row])
        sums[row] += cost / static_cast<double>(costs[row].size());
    }
  }
  for (std::size_t row = 0; row < sums.size(); ++row) {
    if (const Cell& cell = table.rows[row][1]; cell.number) {
      EXPECT_TRUE(close(*cell.number, sums[row] / shared));
      EXPECT_NEAR(std::stod(cell.text) / *cell.number, 1, 0.005);
    }
  }
}

TEST(WholeStudies, NoReportContradictsItself) {
  std::map<std::string, int> seen;
  for (std::uint64_t seed = 0; seed < studies_drawn; ++seed) {
    SCOPED_TRACE(seed);
    const MadeUp study = DrawnStudy(seed).run(false);
    const std::vector<Verdict> verdicts = study.verdicts();
    for (const Verdict& verdict : verdicts) {
      check_verdict(verdict.as_run);
      if (verdict.at_equal_time) check_verdict(*verdict.at_equal_time);
    }
    check_table(study.observations());
    if (const Ranking ranking = rank_settings(study.observations()); !ranking.places.empty())
      check_ranking(ranking, verdicts);
    const Analysis analysis = analyse(study.observations());
    if (!analysis.decision) continue;
    check_advice(study, analysis);
    const std::string advice = study.advice();
    for (const char* words : {"is the best of", "cannot be told", "failed on", "within 0.1%"})
      seen[words] += has(advice, words) ? 1 : 0;
  }
  for (const auto& [words, count] : seen) EXPECT_GE(count, 3) << words;
}

TEST(WholeStudies, AFarWorseSettingChangesNoPairBeyondTheAdjustment) {
  int pairs = 0;
  for (std::uint64_t seed = 0; seed < studies_drawn; ++seed) {
    SCOPED_TRACE(seed);
    const MadeUp without = DrawnStudy(seed).run(false);
    const MadeUp with = DrawnStudy(seed).run(true);
    const std::vector<Verdict> verdicts = without.verdicts();
    const std::vector<Verdict> other_verdicts = with.verdicts();
    for (std::size_t i = 1; i < verdicts.size(); ++i)
      EXPECT_EQ(reason_of(verdicts[i]), reason_of(other_verdicts[i]));
    const Ranking before = rank_settings(without.observations());
    const Ranking after = rank_settings(with.observations());
    // One more setting changes what it takes to lose for failures, and may be more reliable than
    // all.
    if (before.places.empty() || before.contenders().size() + 1 != after.contenders().size())
      continue;
    EXPECT_EQ(before.leader().side.name, after.leader().side.name);
    for (const Place& place : before.places) {
      const Difference& own = place.comparison.difference;
      const Difference& other =
          std::ranges::find(after.places, place.setup, &Place::setup)->comparison.difference;
      EXPECT_EQ(own.effect, other.effect);
      EXPECT_EQ(own.p_alone, other.p_alone);
      EXPECT_LE(other.p, 2 * own.p);
      ++pairs;
    }
  }
  EXPECT_GT(pairs, 200);
}

}  // namespace
}  // namespace clrip::test
