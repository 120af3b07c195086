#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/figures/study_figures.hpp"
#include "analysis/inference/design.hpp"
#include "analysis/inference/difference.hpp"
#include "analysis/shared_instances.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_levels = 30;
constexpr std::size_t most_factors = 5;

/// Shifts every block to the overall mean. The means of the levels stay, and their intervals show
/// how well they can be compared.
BlockMatrix levelled(BlockMatrix blocks) {
  std::vector<double> means;
  for (const std::vector<double>& block : blocks) means.push_back(mean(block));
  const double overall = mean(means);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    for (double& value : blocks[i]) value += overall - means[i];
  }
  return blocks;
}

std::vector<std::string> names_of(const std::vector<Group>& groups) {
  std::vector<std::string> names(groups.size());
  std::ranges::transform(groups, names.begin(),
                         [](const Group& group) { return join(group.levels, " / "); });
  return names;
}

double position_in(const std::vector<std::string>& names, const std::string& name) {
  return static_cast<double>(std::ranges::find(names, name) - names.begin());
}

/// Outside a full grid, averaging over the other factors would mix their effects in, so they are
/// held at their commonest levels.
Levels held_levels(const Observations& observations, const std::vector<Factor>& factors,
                   const Factor& varied) {
  Levels held;
  const auto algorithms = by_algorithm(observations, observations.compared());
  if (std::ranges::all_of(algorithms, [&](const Group& one) {
        return is_full_factorial(observations, one.members, factors);
      }))
    return held;
  for (const Factor& other : factors) {
    if (&other == &varied) continue;
    const std::vector<Group> groups = observations.group(observations.compared(), other.keys);
    const auto commonest = std::ranges::max_element(groups, {}, [](const Group& group) {
      return group.levels[0].empty() ? 0 : group.members.size();
    });
    held[other.keys.front()] = commonest->levels.front();
  }
  return held;
}

/// The mean over a level's instances of the cost that no plan is below; 0 where one has no bound.
double least_cost_of(const Observations& observations, const Sample& runs) {
  std::vector<double> bounds;
  for (const Sample& own : Observations::by_case(runs))
    bounds.push_back(observations.bound(own.front()->run.case_index).value_or(0));
  return mean(bounds);
}

void add_cost_along(const Factor& factor, const Levels& held, StudyFigures& list) {
  const Observations& observations = list.observations;
  Sample sample = observations.select(observations.compared(), held);
  std::erase_if(sample, [&](const Observation* one) {
    return observations.study().level(one->run, factor.keys.front()).empty();
  });
  std::vector<std::string> keys = factor.keys;
  keys.emplace_back("algorithm");
  sample = on_shared_instances(observations, sample, keys);
  const std::vector<Group> levels = observations.group(sample, factor.keys);
  if (levels.size() < 2 || levels.size() > most_levels) return;
  const bool is_algorithm = factor.keys.front() == "algorithm";
  const std::vector<Group> lines = is_algorithm ? std::vector<Group>{{{""}, sample}}
                                   : factor.is_of_instances && list.settings.has_all()
                                       ? list.settings.among(sample)
                                       : by_algorithm(observations, sample);
  // A setting's effect would drown in the differences between instances, so those are taken out.
  const bool is_centred = !factor.is_of_instances && Observations::by_case(sample).size() > 1;
  Chart chart{keys_with_units(factor.keys),
              is_centred ? "cost, % from the instance's mean" : "cost",
              {},
              names_of(levels),
              !is_algorithm};
  std::string basis;
  std::string bars;
  const auto add_line = [&](Series series, const Sample& runs, const char* value) {
    const std::vector<Group> own = observations.group(runs, factor.keys);
    Pairing pairing = pair_up(observations, members_of(own), value);
    // A reference that only some of the instances have cannot be set beside the means of all.
    const bool is_partial = series.look == Series::Look::reference && pairing.basis() != basis;
    if (pairing.blocks.empty() || is_partial) return;
    pairing.blocks = is_centred ? pairing.centred() : levelled(pairing.blocks);
    for (std::size_t i = 0; i < own.size(); ++i) {
      Series::Mark mark =
          mark_of(position_in(chart.categories, join(own[i].levels, " / ")), pairing.column(i),
                  is_centred ? -100 : least_cost_of(observations, own[i].members));
      if (series.look == Series::Look::reference) mark.low = mark.high = mark.y;
      series.marks.push_back(mark);
    }
    if (basis.empty()) bars = bars_for(pairing.blocks.size());
    if (basis.empty()) basis = pairing.basis();
    chart.series.push_back(std::move(series));
  };
  for (std::size_t i = 0; i < std::min(lines.size(), most_series); ++i)
    add_line(list.settings.series(lines[i].levels[0], Series::Look::intervals), lines[i].members,
             "cost");
  if (factor.is_of_instances && observations.study().has_references()) {
    add_line({observations.reference_name(), Series::Look::reference}, lines.front().members,
             "reference");
  }
  if (is_algorithm && !chart.series.empty()) {
    const std::vector<Series> whole = std::exchange(chart.series, {});
    for (const Series::Mark& mark : whole.front().marks) {
      const Series own = list.settings.series(chart.categories[static_cast<std::size_t>(mark.x)],
                                              Series::Look::intervals);
      chart.series.push_back({"", own.look, {mark}, own.colour, own.stands_out});
    }
  }
  chart.add_to(
      list.figures, "cost-by-" + factor.keys.front(),
      fmt::format(
          "Cost by {}{}: means over {}, with {} that leave out the differences between those.",
          factor.name(), held.empty() ? "" : " at " + describe_levels(held), basis, bars));
}

void add_heat_map(const Observations& observations, const Group& algorithm, const Factor& across,
                  const Factor& down, std::vector<Figure>& figures) {
  const std::vector<std::string> columns =
      names_of(observations.group(algorithm.members, across.keys));
  const std::vector<std::string> rows = names_of(observations.group(algorithm.members, down.keys));
  if (columns.size() > most_levels || rows.size() > most_levels) return;
  const std::vector<Group> cells = observations.group(algorithm.members, keys_of({across, down}));
  const Pairing pairing = pair_up(observations, members_of(cells), "cost");
  if (pairing.blocks.empty()) return;
  const std::size_t best = rising_order(treatment_means(pairing.scores())).front();
  std::vector<double> extra;
  for (std::size_t i = 0; i < cells.size(); ++i)
    extra.push_back(Difference(pairing, i, best).effect);
  const double span = std::max(std::ranges::max(extra), 0.01);
  Figure figure{fmt::format("heat-{}-{}", across.keys.front(), down.keys.front()),
                fmt::format("Mean cost of {} in per cent above the best cell, over {} "
                            "and any other factors.",
                            algorithm.levels[0], pairing.basis()),
                "", "# column, row, excess\n"};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    figure.data += fmt::format("{} {} {:.4f}\n", i / rows.size(), i % rows.size(), extra[i]);
    const std::size_t column = i / rows.size();
    const double x = static_cast<double>(column) - 0.5;
    const double y = static_cast<double>(i % rows.size()) - 0.5;
    figure.spots.push_back(
        {.x = x,
         .y = y,
         .text = fmt::format("{}\n{:.2f}% above the best",
                             describe_levels(keys_of({across, down}), cells[i].levels), extra[i]),
         .onward = {{x + 1, y + 1}},
         .is_box = true});
  }
  constexpr double widest_label = 140;
  constexpr double beside_cells = 260;
  double cell_width = 0;
  for (const std::string& label : columns)
    cell_width = std::max(cell_width, std::min(text_width(label), widest_label));
  figure.width =
      std::max(figure.width,
               static_cast<int>(beside_cells + cell_width * static_cast<double>(columns.size())));
  figure.height = std::max(figure.height, 100 + 18 * static_cast<int>(rows.size()));
  figure.commands = fmt::format(
      "unset key\nunset grid\nunset border\nset tics scale 0\nset xlabel {}\nset ylabel {}\n{}{}"
      "set palette defined (0 '#F7FBFF', 0.5 '#9ECAE1', 1 '#4292C6')\nset cbrange [0:{:.4f}]\nset "
      "cblabel 'extra cost, %'\n"
      "plot data using 1:2:(0.49):(0.49):3 with boxxyerror fs solid noborder lc palette{}\n",
      gnuplot_text(keys_with_units(across.keys)), gnuplot_text(keys_with_units(down.keys)),
      labelled_tics('x', columns, widest_label), labelled_tics('y', rows, widest_label), span,
      std::max(columns.size(), rows.size()) <= 10
          ? ", data using 1:2:(sprintf('%.1f', $3)) with labels"
          : "");
  figures.push_back(std::move(figure));
}

/// First those that a claim is about, and then those that matter most to the recommended algorithm.
void sort_by_bearing(std::vector<Factor>& factors, const StudyFigures& list) {
  std::vector<std::string> keys;
  for (const ClaimSpec& claim : list.observations.study().claims) {
    for (const Assertion& part : claim.parts) {
      keys.push_back(part.axis);
      for (const auto& level : part.subject) keys.push_back(level.first);
    }
  }
  if (list.decision)
    keys.insert(keys.end(), list.decision->varied.begin(), list.decision->varied.end());
  sort_rising(factors, [&](const Factor& factor) {
    return std::ranges::find_first_of(keys, factor.keys) - keys.begin();
  });
}

}  // namespace

void add_factor_figures(StudyFigures& list) {
  const Observations& observations = list.observations;
  std::vector<Factor> factors = factors_of(observations, observations.compared());
  sort_by_bearing(factors, list);
  const bool has_two_sizes = std::ranges::count_if(factors, &Factor::is_size) == 2;
  for (const Factor& factor : std::span(factors).first(std::min(factors.size(), most_factors))) {
    // That more retailers cost more needs no figure.
    if (factor.is_size() && (has_two_sizes || factor.keys.front() == "retailers")) continue;
    add_cost_along(factor, held_levels(observations, factors, factor), list);
  }
  if (std::ranges::all_of(factors, &Factor::is_size)) add_cost_along({{"algorithm"}}, {}, list);
  if (observations.study().is_brief) return;
  for (const Group& algorithm : by_algorithm(observations, observations.compared())) {
    std::vector<Factor> own = factors_of(observations, algorithm.members);
    std::erase_if(own, [](const Factor& factor) { return factor.is_size(); });
    if (!is_full_factorial(observations, algorithm.members, own)) continue;
    for (std::size_t b = 1; b < std::min<std::size_t>(own.size(), 4); ++b) {
      for (std::size_t a = 0; a < b; ++a)
        add_heat_map(observations, algorithm, own[a], own[b], list.figures);
    }
  }
}

}  // namespace clrip
