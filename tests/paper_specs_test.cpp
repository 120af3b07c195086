#include <set>

#include "analysis/inference/claims.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/spec/plan.hpp"
#include "tests/support/testing.hpp"

// The paper's figures are typed once, in the published rows of configs/table*.yaml. These tests
// hold every other use of them to those rows.

namespace clrip::test {
namespace {

Study shipped_study(const std::filesystem::path& file) {
  return make_plan({file, read_text(file)}).study;
}

Study table_study(int number) {
  return shipped_study(source("configs/table" + std::to_string(number) + ".yaml"));
}

std::vector<double> figures_of(const TableSpec& table, const std::string& name) {
  std::vector<double> figures;
  figures.reserve(table.published.size());
  for (const Levels& row : table.published) figures.push_back(parse_number(row.at(name)).value());
  return figures;
}

/// By how many per cent the least figure lies below each other one.
std::vector<double> gains_of_least(std::vector<double> figures) {
  const double least = std::ranges::min(figures);
  std::erase(figures, least);
  for (double& figure : figures) figure = 100 * (figure - least) / figure;
  return figures;
}

std::vector<double> size_of_trend(const std::vector<double>& figures, bool is_relative) {
  return {std::abs(figures.back() - figures.front()) * (is_relative ? 100 / figures.front() : 1)};
}

void expect_reported(const Assertion& part, const std::vector<double>& expected) {
  ASSERT_EQ(part.reported.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i)
    EXPECT_NEAR(part.reported[i], expected[i], 0.051);
}

TEST(PaperSpecs, TheReportedEffectsFollowFromThePublishedRows) {
  for (const int number : {1, 2, 3}) {
    const Study study = table_study(number);
    for (std::size_t i = 0; i < study.claims.size(); ++i) {
      for (const Assertion& part : study.claims[i].parts) {
        expect_reported(part, gains_of_least(figures_of(study.tables.at(i),
                                                        part.value == "cost" ? "cost" : "time")));
      }
    }
  }
  const Study fourth = table_study(4);
  expect_reported(fourth.claims.at(0).parts.at(0), figures_of(fourth.tables.at(0), "gain"));
  std::vector<double> quicker;
  for (const Levels& row : fourth.tables.at(0).published) {
    if (std::stoi(row.at("retailers")) > 20)
      quicker.push_back(100 * (1 - std::stod(row.at("eea_s")) / std::stod(row.at("hm_s"))));
  }
  expect_reported(fourth.claims.at(1).parts.at(0), quicker);
  for (const int number : {5, 6}) {
    const Study study = table_study(number);
    for (const Assertion& part : study.claims.at(0).parts) {
      const bool is_cost = part.value == "cost";
      expect_reported(
          part, size_of_trend(figures_of(study.tables.at(0), is_cost ? "cost" : "open"), is_cost));
    }
  }
}

TEST(PaperSpecs, TheFurtherStudiesRepeatThemAndEveryClaimCanBeDecided) {
  std::set<std::vector<double>> reported = {{}};
  std::vector<Levels> published;
  for (int number = 1; number <= 6; ++number) {
    const Study study = table_study(number);
    EXPECT_EQ(join(undecidable_claims(study), ""), "");
    for (const ClaimSpec& claim : study.claims) {
      for (const Assertion& part : claim.parts) reported.insert(part.reported);
    }
    std::ranges::copy(study.tables.at(0).published, std::back_inserter(published));
  }
  for (const auto& file : std::filesystem::directory_iterator(source("configs/claims"))) {
    const Study study = shipped_study(file);
    EXPECT_EQ(join(undecidable_claims(study), ""), "");
    for (const ClaimSpec& claim : study.claims) {
      for (const Assertion& part : claim.parts)
        EXPECT_TRUE(reported.contains(part.reported)) << file;
    }
    for (const TableSpec& table : study.tables) {
      for (const Levels& row : table.published) {
        const auto holds_it = [&](const Levels& whole) {
          return std::ranges::includes(whole, row);
        };
        EXPECT_TRUE(std::ranges::any_of(published, holds_it)) << file;
      }
    }
  }
}

}  // namespace
}  // namespace clrip::test
