#pragma once

#include <vector>

#include "analysis/figures/featured_settings.hpp"
#include "analysis/inference/fronts.hpp"

namespace clrip {

/// The figures that fit a study. Those that bear most on its verdicts and its advice come first.
std::vector<Figure> figures_of(const Observations& observations,
                               const std::optional<Decision>& decision,
                               const std::vector<Front>& fronts, const Results& results);

/// What the figures of one study are made from, and those made so far.
struct StudyFigures {
  const Observations& observations;  ///< On the instances that all settings have run.
  const Results& results;
  const std::optional<Decision>& decision;
  FeaturedSettings settings;
  std::vector<Figure> figures = {};
};

/// The finished runs on the study's largest instance, which is chosen without a look at results.
struct Showcase {
  std::string name;
  Sample runs;
};

// Each adds the figures of its kind that fit the study, which may be none.

/// For each table with published figures, ours with their spread beside those.
void add_published_figures(StudyFigures& list);
void add_front_figure(const Front& front, StudyFigures& list);

/// These three need a decision. The second gives the settings for short and long runs, the race's
/// drops, and parallel coordinates for three factors or more.
void add_cost_against_time(StudyFigures& list);
void add_decision_figures(StudyFigures& list);
void add_rank_diagram(StudyFigures& list);

/// Cost along each factor, and heat maps of a grid.
void add_factor_figures(StudyFigures& list);

void add_gap_by_size(StudyFigures& list);
void add_runtime_by_size(StudyFigures& list);
void add_profiles(StudyFigures& list);
/// The share of runs that have reached a target gap by each time.
void add_target_figure(StudyFigures& list);

void add_convergence(const Showcase& showcase, StudyFigures& list);
void add_maps(const Showcase& showcase, StudyFigures& list);
/// One for each curve that the runs have recorded.
void add_series_figures(const Showcase& showcase, StudyFigures& list);

}  // namespace clrip
