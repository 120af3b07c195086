#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/figures/chart.hpp"
#include "analysis/figures/study_figures.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_ranked = 12;

}  // namespace

/// The rows count down from the axis of ranks, one for each setting.
void add_rank_diagram(const Ranking& ranking, std::vector<Figure>& figures) {
  if (!ranking.is_tested() || ranking.contenders().size() < 2) return;
  const std::vector<double> all_ranks = mean_ranks(ranking.pairing.blocks);
  std::vector<std::size_t> order = rising_order(all_ranks);
  order.resize(std::min(order.size(), most_ranked));
  std::vector<double> ranks(order.size());
  std::ranges::transform(order, ranks.begin(), [&](std::size_t i) { return all_ranks[i]; });
  const double left = std::max(0.75, std::ceil(ranks.front()) - 1);

  Figure figure{
      "ranks",
      fmt::format(
          "Mean ranks{} over {}; lower is better. A thick line is a setting that is not ruled out. "
          "Ranks ignore how large a difference is, so their order may differ from that of the "
          "costs.",
          order.size() < all_ranks.size()
              ? fmt::format(" of the first {} of {} settings", order.size(), all_ranks.size())
              : "",
          ranking.pairing.basis()),
      "", "# rank, row, width of the line\n"};
  std::vector<std::string> tics;
  int widest = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const double row = 1 + static_cast<double>(i);
    const Place& place = ranking.places[order[i]];
    const std::string& name = place.side.name;
    widest = std::max(widest, text_width(printable(name)));
    tics.push_back(fmt::format("{} {}", gnuplot_text(replace_all(name, "%", "%%")), row));
    figure.data += fmt::format("{0:.4f} 0 {3}\n{0:.4f} {1} {3}\n{2} {1} {3}\n\n", ranks[i], row,
                               left, place.is_ruled_out() ? 1 : 3);
    figure.spots.push_back(
        {ranks[i], row, fmt::format("{}\nmean rank: {:.2f}", name, ranks[i]), {{left, row}}});
  }
  const double rows = static_cast<double>(order.size()) + 0.5;
  // gnuplot would leave the labels far more room than they take.
  const int margin = 20 + widest;
  figure.width = std::max(640, margin + 420);
  figure.height = 90 + static_cast<int>(24 * rows);
  figure.commands =
      fmt::format("set lmargin at screen {:.3f}\n", 1.0 * margin / figure.width) +
      fmt::format(
          "unset key\nunset grid\nset border 4\nunset xtics\nset link x2\nset x2tics\nset x2label "
          "'mean rank'\nset xrange [{}:{}]\nset yrange [{}:0]\nset ytics ({}) scale 0\nplot data "
          "using 1:($3 == 1 ? $2 : NaN) with lines lw 1 lc rgb '#555555', \\\n  data using "
          "1:($3 == 3 ? $2 : NaN) with lines lt 1 lw 3\n",
          left, std::floor(ranks.back()) + 1, rows, join(tics, ", "));
  figures.push_back(std::move(figure));
}

}  // namespace clrip
