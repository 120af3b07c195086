#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/figures/study_figures.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_ranked = 12;
constexpr std::size_t longest_label = 80;

/// The longest stretches of rising ranks within which no two differ significantly, as their ends.
std::vector<std::pair<double, double>> cliques_in(const std::vector<double>& ranks,
                                                  double critical) {
  std::vector<std::pair<double, double>> cliques;
  std::size_t reached = 0;
  for (std::size_t first = 0; first < ranks.size(); ++first) {
    std::size_t last = first;
    while (last + 1 < ranks.size() && ranks[last + 1] - ranks[first] < critical) ++last;
    if (last > std::max(first, reached)) cliques.emplace_back(ranks[first], ranks[last]);
    reached = last;
  }
  return cliques;
}

}  // namespace

/// The rows count down from the axis of ranks: first one for each bar, and then one for each
/// setting.
void add_rank_diagram(const Decision& decision, std::vector<Figure>& figures) {
  if (!decision.is_tested) return;
  const std::vector<double> all_ranks = friedman(decision.pairing.blocks).mean_ranks;
  std::vector<std::size_t> order = rising_order(all_ranks);
  order.resize(std::min(order.size(), most_ranked));
  std::vector<double> ranks(order.size());
  std::ranges::transform(order, ranks.begin(), [&](std::size_t i) { return all_ranks[i]; });
  const double critical = critical_difference(all_ranks.size(), decision.pairing.blocks.size());
  const double left = std::max(0.75, std::ceil(ranks.front()) - 1);

  Figure figure{
      "ranks",
      fmt::format(
          "Mean ranks{} over {}; lower is better. A bar joins settings whose ranks are closer than "
          "the critical difference of {:.2f} (Nemenyi's test at 5%). Ranks ignore how large a "
          "difference is, so this tends to rule out fewer settings than the costs do.",
          order.size() < all_ranks.size()
              ? fmt::format(" of the first {} of {} settings", order.size(), all_ranks.size())
              : "",
          decision.pairing.basis(), critical),
      "", "# rank, row: the settings' lines, and then the bars\n"};
  const std::vector<std::pair<double, double>> cliques = cliques_in(ranks, critical);
  const double first_row = 1 + 0.5 * static_cast<double>(cliques.size());
  std::vector<std::string> tics;
  std::size_t longest = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const double row = first_row + static_cast<double>(i);
    const std::string& name = decision.choices[order[i]].name;
    const std::string label = shortened_text(name, longest_label);
    longest = std::max(longest, label.size());
    tics.push_back(fmt::format("{} {}", gnuplot_text(replace_all(label, "%", "%%")), row));
    figure.data += fmt::format("{0:.4f} 0\n{0:.4f} {1}\n{2} {1}\n\n", ranks[i], row, left);
    figure.spots.push_back({ranks[i], row, fmt::format("{}\nmean rank: {:.2f}", name, ranks[i])});
  }
  figure.data += '\n';
  const double overhang = 0.01 * (ranks.back() - left);
  for (std::size_t i = 0; i < cliques.size(); ++i) {
    figure.data += fmt::format("{0:.4f} {2}\n{1:.4f} {2}\n\n", cliques[i].first - overhang,
                               cliques[i].second + overhang, 0.5 * static_cast<double>(i + 1));
  }
  const double rows = first_row + static_cast<double>(order.size()) - 0.5;
  // gnuplot would leave the labels far more room than they take.
  const int margin = 30 + 17 * static_cast<int>(longest) / 2;
  figure.width = std::max(640, margin + 420);
  figure.height = 90 + static_cast<int>(24 * rows);
  figure.commands =
      fmt::format("set lmargin at screen {:.3f}\n", 1.0 * margin / figure.width) +
      fmt::format(
          "unset key\nunset grid\nset border 4\nunset xtics\nset link x2\nset x2tics\nset x2label "
          "'mean rank'\nset xrange [{}:{}]\nset yrange [{}:0]\nset ytics ({}) scale 0\nplot data "
          "index 0 with lines lw 1 lc rgb '#555555'{}\n",
          left, std::floor(ranks.back()) + 1, rows, join(tics, ", "),
          cliques.empty() ? "" : ", data index 1 with lines lt 1 lw 5");
  figures.push_back(std::move(figure));
}

}  // namespace clrip
