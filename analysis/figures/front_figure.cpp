#include <fmt/format.h>

#include "analysis/figures/chart.hpp"
#include "analysis/figures/study_figures.hpp"

namespace clrip {

void add_front_figure(const Front& front, std::vector<Figure>& figures) {
  Chart chart{front.quantity, "cost, without that of " + front.term};
  // Many settings share one series, and each mark then names its own.
  const bool has_few = front.settings.size() < most_series;
  for (const std::string& name :
       has_few ? front.settings : std::vector<std::string>{"all settings"})
    chart.series.push_back({name, Series::Look::points});
  const auto mark_at = [&](const Front::Point& point) {
    return Series::Mark{.x = point.amount,
                        .y = point.cost,
                        .name = front.settings[point.setting] + ", " + point.levels};
  };
  for (const Front::Point& point : front.points)
    chart.series[has_few ? point.setting : 0].marks.push_back(mark_at(point));
  if (front.unbeaten.size() > 1) {
    Series& line = chart.series.emplace_back(Series{"the front", Series::Look::reference});
    for (const Front::Point& point : front.unbeaten) line.marks.push_back(mark_at(point));
  }
  chart.add_to(
      figures, "front-" + front.term,
      fmt::format("Cost against {}{}: {}. The front has those that no other beats in both.",
                  front.quantity, front.where, front.basis));
}

}  // namespace clrip
