#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures/study_figures.hpp"

namespace clrip {

void add_front_figure(const Front& front, StudyFigures& list) {
  Chart chart{front.quantity, "cost, without that of " + front.term};
  for (const std::string& name : front.settings) {
    if (list.settings.has(name))
      chart.series.push_back(list.settings.series(name, Series::Look::points));
  }
  chart.series.push_back({"other settings", Series::Look::crowd});
  const auto mark_at = [&](const Front::Point& point) {
    return Series::Mark{.x = point.amount,
                        .y = point.cost,
                        .name = front.settings[point.setting] + ", " + point.levels};
  };
  for (const Front::Point& point : front.points) {
    const std::size_t colour = list.settings.series(front.settings[point.setting], {}).colour;
    std::ranges::find(chart.series, colour, &Series::colour)->marks.push_back(mark_at(point));
  }
  if (front.unbeaten.size() > 1) {
    Series& line = chart.series.emplace_back(Series{"the front", Series::Look::reference});
    for (const Front::Point& point : front.unbeaten) line.marks.push_back(mark_at(point));
  }
  chart.add_to(
      list.figures, "front-" + front.term,
      fmt::format("Cost against {}{}: {}. The front has those that no other beats in both.",
                  front.quantity, front.where, front.basis));
}

}  // namespace clrip
