#include "analysis/figures/study_figures.hpp"

#include "analysis/inference/design.hpp"
#include "analysis/shared_instances.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

Showcase showcase_of(const Observations& observations) {
  const Study& study = observations.study();
  Sample chosen;
  double most = 0;
  for (Sample& runs : Observations::by_case(observations.compared())) {
    const double retailers = parse_number(study.level(runs.front()->run, "retailers")).value_or(0);
    std::erase_if(runs, [](const Observation* one) { return !one->is_ok(); });
    if (runs.empty() || retailers <= most) continue;
    most = retailers;
    chosen = std::move(runs);
  }
  if (chosen.empty()) return {};
  const std::size_t index = chosen.front()->run.case_index;
  Levels settings;
  for (const std::string& axis : study.axes) {
    const std::string* level = study.case_level(index, axis);
    if (level != nullptr && axis != "instance" && axis != "depots" && axis != "retailers")
      settings[axis] = *level;
  }
  return {study.cases[index].name + (settings.empty() ? "" : " with " + describe_levels(settings)),
          chosen};
}

/// A brief study is about its published figures, or else its factors. Only where it compares
/// algorithms does it also show how they differ.
void add_brief_figures(const Showcase& showcase, StudyFigures& list) {
  if (list.figures.empty()) add_factor_figures(list);
  if (list.observations.study().target_gap >= 0) add_target_figure(list);
  if (by_algorithm(list.observations, showcase.runs).size() < 2) return;
  add_gap_by_size(list);
  add_convergence(showcase, list);
  add_maps(showcase, list);
}

}  // namespace

std::vector<Figure> figures_of(const Observations& observations,
                               const std::optional<Decision>& decision,
                               const std::vector<Front>& fronts, const Results& results) {
  const Observations& common = observations.common();
  StudyFigures list{common, results, decision, {common, decision}};
  const Showcase showcase = showcase_of(common);
  // These figures are over the common instances, where a decision's are over all that were run.
  const auto add_with_note = [&, note = common_instances_note(observations)](const auto& add) {
    const std::size_t known = list.figures.size();
    add(list);
    for (Figure& figure : std::span(list.figures).subspan(known))
      figure.caption += note.empty() ? "" : ' ' + note;
  };
  add_with_note(add_published_figures);
  for (const Front& front : fronts) add_front_figure(front, list);
  if (decision) add_cost_against_time(list);
  if (common.study().is_brief) {
    add_with_note([&](StudyFigures& own) { add_brief_figures(showcase, own); });
  } else {
    // With few settings, the first screen already has their costs.
    if (decision && list.settings.has_all()) add_convergence(showcase, list);
    add_with_note(add_factor_figures);
    if (!decision || !list.settings.has_all()) add_convergence(showcase, list);
    if (decision) add_decision_figures(list);
    if (decision) add_rank_diagram(list);
    for (const auto add : {add_gap_by_size, add_runtime_by_size, add_profiles, add_target_figure})
      add_with_note(add);
    add_maps(showcase, list);
  }
  if (common.study().has_series) add_series_figures(showcase, list);
  return std::move(list.figures);
}

}  // namespace clrip
