#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/figures/study_figures.hpp"
#include "analysis/statistics/rank_tests.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_ranked = 12;
/// As a share of the height of a setting's row.
constexpr double height_of_a_bar = 0.35;

/// The longest stretches of these rising ranks that span less than the critical difference.
std::vector<Interval> groups_within(const std::vector<double>& ranks, double critical) {
  std::vector<Interval> groups;
  std::size_t reached = 0;
  for (std::size_t first = 0; first < ranks.size(); ++first) {
    std::size_t last = first;
    while (last + 1 < ranks.size() && ranks[last + 1] - ranks[first] < critical) ++last;
    if (last > first && last > reached) groups.push_back({ranks[first], ranks[last]});
    reached = last;
  }
  return groups;
}

}  // namespace

/// Demšar's critical-difference diagram. The bars, and then a row for each setting, count down from
/// the axis of ranks.
void add_rank_diagram(StudyFigures& list) {
  const Decision& decision = list.decision.value();
  const Ranking& ranking = decision.ranking;
  if (!ranking.is_tested() || ranking.contenders().size() < 3) return;
  const std::vector<double> all_ranks = mean_ranks(ranking.pairing.blocks);
  std::vector<std::size_t> order = rising_order(all_ranks);
  order.resize(std::min(order.size(), most_ranked));
  if (std::ranges::count(order, decision.chosen) == 0) order.back() = decision.chosen;
  std::vector<double> ranks(order.size());
  std::ranges::transform(order, ranks.begin(), [&](std::size_t i) { return all_ranks[i]; });
  const double critical = critical_difference(all_ranks.size(), ranking.pairing.blocks.size());
  const double left = std::max(0.75, std::ceil(ranks.front()) - 1);
  const double right = std::floor(ranks.back()) +
                       (ranks.back() > static_cast<double>(all_ranks.size()) - 0.25 ? 0.25 : 1);

  Figure figure{
      "ranks",
      fmt::format(
          "Mean ranks{} over {}. A black bar joins settings that lie within Nemenyi's critical "
          "difference of {:.2f}. This is a test of ranks, and decides no verdict.",
          order.size() < all_ranks.size()
              ? fmt::format(" of {} of the {} settings", order.size(), all_ranks.size())
              : "",
          ranking.pairing.basis(), critical),
      "", "# rank, row: a line for each setting, and then the bars\n"};
  const std::vector<Interval> groups = groups_within(ranks, critical);
  const double bars = height_of_a_bar * static_cast<double>(groups.size());
  std::vector<std::string> tics;
  std::vector<std::string> plots;
  double widest = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const double row = bars + 1 + static_cast<double>(i);
    const Series look = list.settings.series(ranking.places[order[i]].side.name, {});
    widest = std::max(widest, text_width(printable(look.name)));
    tics.push_back(fmt::format("{} {:.4g}", gnuplot_text(replace_all(look.name, "%", "%%")), row));
    figure.data +=
        fmt::format("{0:.4f} 0\n{0:.4f} {1:.4g}\n{2} {1:.4g}\n\n\n", ranks[i], row, left);
    plots.push_back(fmt::format("data index {} with lines lt {} lw {}", i, look.colour + 1,
                                look.stands_out                 ? 3.5
                                : look.colour == neutral_colour ? 0.7
                                                                : 1.5));
    figure.spots.push_back(
        {ranks[i], row, fmt::format("{}\nmean rank: {:.2f}", look.name, ranks[i]), {{left, row}}});
  }
  const double overhang = 0.01 * (right - left);
  double row = 0;
  for (const auto [low, high] : groups)
    figure.data += fmt::format("{0:.4f} {2:.4g}\n{1:.4f} {2:.4g}\n\n", low - overhang,
                               high + overhang, row += height_of_a_bar);
  if (!groups.empty())
    plots.push_back(fmt::format("data index {} with lines lc rgb 'black' lw 4", order.size()));
  const double rows = bars + static_cast<double>(order.size()) + 0.5;
  // gnuplot would leave the labels far more room than they take.
  const int margin = 20 + static_cast<int>(widest);
  figure.width = std::max(640, margin + 420);
  figure.height = 90 + static_cast<int>(24 * rows);
  figure.commands = fmt::format(
      "set lmargin at screen {:.3f}\nunset key\nunset grid\nset border 4\nunset xtics\nset link "
      "x2\n"
      "set x2tics\nset x2label 'mean rank (critical difference {:.2f})'\nset xrange [{}:{}]\n"
      "set yrange [{}:0]\nset ytics ({}) scale 0\nplot {}\n",
      1.0 * margin / figure.width, critical, left, right, rows, join(tics, ", "),
      join(plots, ", \\\n  "));
  list.figures.push_back(std::move(figure));
}

}  // namespace clrip
