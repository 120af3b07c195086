#include "analysis/inference/effects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "analysis/inference/difference.hpp"
#include "analysis/inference/fairness.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/repeated_looks.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Levelling = std::vector<std::vector<std::size_t>>;

/// What is analysed: each cost's logarithm less its block's mean. Where some cost has none, it is
/// the cost's distance from that mean in per cent.
BlockMatrix response_of(const Pairing& pairing) {
  if (pairing.logarithms.empty()) return pairing.centred();
  BlockMatrix response = pairing.logarithms;
  for (std::vector<double>& block : response) {
    const double centre = mean(block);
    for (double& value : block) value -= centre;
  }
  return response;
}

/// The cells that make a full grid of one factor's levels with some combinations of the others.
std::vector<std::size_t> matched_cells(const Levelling& levels, std::size_t factor) {
  std::map<std::vector<std::size_t>, std::map<std::size_t, std::size_t>> by_the_others;
  for (std::size_t cell = 0; cell < levels[factor].size(); ++cell) {
    std::vector<std::size_t> others;
    for (std::size_t f = 0; f < levels.size(); ++f)
      others.push_back(f == factor ? 0 : levels[f][cell]);
    by_the_others[others][levels[factor][cell]] = cell;
  }
  const auto& widest = std::ranges::max_element(by_the_others, {}, [](const auto& one) {
                         return one.second.size();
                       })->second;
  std::vector<std::size_t> cells;
  for (const auto& [others, own] : by_the_others) {
    const auto has_level = [&own = own](const auto& level) { return own.contains(level.first); };
    if (widest.size() < 2 || !std::ranges::all_of(widest, has_level)) continue;
    for (const auto& level : widest) cells.push_back(own.at(level.first));
  }
  return cells;
}

Effects::Term main_effect(const BlockMatrix& response, const Factor& factor, std::size_t column,
                          const std::vector<Group>& cells,
                          const std::vector<std::size_t>& matched) {
  BlockMatrix part(response.size());
  std::vector<Group> kept;
  for (const std::size_t cell : matched) {
    kept.push_back({{cells[cell].levels[column]}, {}});
    for (std::size_t block = 0; block < part.size(); ++block)
      part[block].push_back(response[block][cell]);
  }
  const Levelling levels = number_levels(kept);
  const std::vector<double> means = group_means(treatment_means(part), levels.front());
  const auto cheapest = static_cast<std::size_t>(std::ranges::min_element(means) - means.begin());
  return {factor.name(), factorial_effect(part, levels), 0, factor, kept[cheapest].levels.front()};
}

/// Most races drop a setting at their first look, where the effects then end. That look needs no
/// allowance for others, so it gets half of the risk, and all later ones share the rest.
double p_in_a_race(const Study& study, const Pairing& pairing, double p) {
  const bool is_first = study.setups[pairing.hindmost.front()].reach <= study.turns_at_first_look();
  return 2 * (is_first ? p : p_after_looks(p, pairing.blocks.size()));
}

void adjust_and_sort(const Study& study, Effects& effects) {
  std::vector<Effects::Term>& terms = effects.terms;
  const Pairing& pairing = effects.pairing;
  sort_falling(terms, [](const Effects::Term& term) { return term.effect.sum_of_squares; });
  std::vector<double> p_values(terms.size());
  std::ranges::transform(terms, p_values.begin(), [&](const Effects::Term& term) {
    if (pairing.blocks.size() < fewest_pairs) return 1.0;
    return pairing.is_sequential() ? p_in_a_race(study, pairing, term.effect.p) : term.effect.p;
  });
  p_values = holm(p_values);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    FactorialEffect& effect = terms[i].effect;
    effect.p = p_values[i];
    terms[i].range = pairing.logarithms.empty() ? effect.range : 100 * std::expm1(effect.range);
  }
}

}  // namespace

bool Effects::Term::is_shown() const {
  return effect.p < significance;
}

Effects effects_in(const Observations& observations, const Sample& runs) {
  std::vector<Factor> factors = factors_of(observations, runs);
  // That larger instances cost more is no finding, and would swamp the rest.
  std::erase_if(factors, [](const Factor& factor) { return factor.is_size(); });
  if (factors.empty()) return {};
  const std::vector<Group> cells = observations.group(runs, keys_of(factors));
  Effects effects{
      .is_full_grid = factors.size() > 1 && is_full_factorial(observations, runs, factors),
      .pairing = pair_up(observations, members_of(cells), "cost")};
  if (effects.pairing.blocks.empty()) return effects;
  std::vector<std::string> names;
  names.reserve(cells.size());
  for (const Group& cell : cells) names.push_back(describe_levels(keys_of(factors), cell.levels));
  effects.unfairness = unequal_means(observations, members_of(cells), names, "cost");
  if (!effects.unfairness.empty()) return effects;
  const BlockMatrix response = response_of(effects.pairing);
  for (const std::vector<double>& block : response)
    effects.variation =
        std::inner_product(block.begin(), block.end(), block.begin(), effects.variation);
  const Levelling levels = number_levels(cells);
  for (std::size_t a = 0; a < factors.size(); ++a) {
    const std::vector<std::size_t> matched = matched_cells(levels, a);
    if (matched.empty()) {
      std::ranges::copy(factors[a].keys, std::back_inserter(effects.entangled));
    } else {
      effects.terms.push_back(main_effect(response, factors[a], a, cells, matched));
    }
    for (std::size_t b = 0; effects.is_full_grid && b < a; ++b) {
      effects.terms.push_back({factors[b].name() + " with " + factors[a].name(),
                               factorial_effect(response, std::array{levels[b], levels[a]})});
      effects.terms.back().parts = {factors[b].name(), factors[a].name()};
    }
  }
  adjust_and_sort(observations.study(), effects);
  return effects;
}

std::string Effects::text(bool names_the_rest) const {
  constexpr std::size_t most_named = 4;
  if (!unfairness.empty()) return no_verdict_text(unfairness);
  std::vector<std::string> shown;
  std::vector<std::string> idle;
  std::vector<std::string> together = entangled;
  for (const Term& term : terms) {
    if (term.factor && term.factor->keys.size() > 1)
      std::ranges::copy(term.factor->keys, std::back_inserter(together));
    const auto is_named = [&](const std::string& name) {
      return std::ranges::find(terms, name, &Term::name)->is_shown();
    };
    if (!term.factor && std::ranges::all_of(term.parts, is_named)) continue;
    if (term.is_shown()) {
      shown.push_back(fmt::format("{} {}by {:.{}f}%", term.name,
                                  shown.empty() ? "changes the cost " : "", term.range,
                                  term.range < 0.1 ? 3
                                  : term.range < 1 ? 2
                                                   : 1));
    } else if (term.factor) {
      idle.push_back(term.name);
    }
  }
  std::ranges::sort(idle);
  std::vector<std::string> sentences;
  if (!shown.empty()) sentences.push_back(listed(first_few(shown, most_named)) + '.');
  if (names_the_rest && !idle.empty() && pairing.blocks.size() >= fewest_pairs)
    sentences.push_back("No effect is shown for " + listed(idle) + '.');
  if (together.size() == 1)
    sentences.push_back(together.front() + " never changed alone, so its effect is not known.");
  if (together.size() > 1)
    sentences.push_back(listed(together) +
                        " changed together, so their effects cannot be told apart.");
  return join(sentences, " ");
}

std::optional<Table> Effects::table(const std::string& study, const std::string& algorithm) const {
  if (!is_full_grid || terms.empty()) return std::nullopt;
  Table table{study + "-effects-" + algorithm,
              "Main effects and interactions of " + algorithm,
              {"term", "range of effect %", "share of variation %", "F", "p (Holm)", "sphericity"}};
  for (const Term& term : terms) {
    const FactorialEffect& effect = term.effect;
    std::vector<Cell>& row = table.rows.emplace_back();
    row = {{term.name},
           Cell::fixed(term.range, 2),
           Cell::fixed(100 * effect.sum_of_squares / std::max(variation, 1e-300), 1)};
    if (pairing.blocks.size() >= fewest_pairs) {
      row.insert(row.end(), {Cell::significant(effect.f),
                             {p_text(effect.p), effect.p},
                             Cell::fixed(effect.sphericity, 2)});
    } else {
      row.insert(row.end(), {{"n/a"}, {"not enough data"}, {"n/a"}});
    }
  }
  table.notes.push_back(fmt::format(
      "Repeated-measures analysis of variance on {}, with Greenhouse and Geisser's correction for "
      "sphericity{}. The response is {}. A range is how much dearer a term's dearest level is than "
      "its cheapest.{}",
      pairing.basis(), pairing.is_sequential() ? ", and p-values that allow for every look" : "",
      pairing.logarithms.empty() ? "the cost in per cent of the instance's mean"
                                 : "the logarithm of the cost",
      pairing.caveats()));
  return table;
}

}  // namespace clrip
