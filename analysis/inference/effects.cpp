#include "analysis/inference/effects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "analysis/inference/fairness.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/repeated_looks.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A factor or a pair of factors.
struct Term {
  std::string name;
  FactorialEffect effect;
};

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

/// The largest first, with their p-values adjusted together.
std::vector<Term> terms_of(const BlockMatrix& response, bool is_sequential,
                           const std::vector<Factor>& factors, const std::vector<Group>& cells) {
  const auto levels = number_levels(cells);
  std::vector<Term> terms;
  for (std::size_t a = 0; a < factors.size(); ++a) {
    terms.push_back({factors[a].name(), factorial_effect(response, {&levels[a], 1})});
    for (std::size_t b = 0; b < a; ++b) {
      terms.push_back({factors[b].name() + " with " + factors[a].name(),
                       factorial_effect(response, std::array{levels[b], levels[a]})});
    }
  }
  sort_falling(terms, [](const Term& term) { return term.effect.sum_of_squares; });
  std::vector<double> p_values(terms.size());
  std::ranges::transform(terms, p_values.begin(), [&](const Term& term) {
    return is_sequential ? p_after_looks(term.effect.p, response.size()) : term.effect.p;
  });
  p_values = holm(p_values);
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i].effect.p = p_values[i];
  return terms;
}

}  // namespace

void add_effects(const Observations& observations, const Group& algorithm, Analysis& analysis) {
  const std::string& name = algorithm.levels[0];
  std::vector<Factor> factors = factors_of(observations, algorithm.members);
  // That larger instances cost more is no finding, and would swamp the rest.
  std::erase_if(factors, [](const Factor& factor) { return factor.is_size(); });
  if (factors.size() < 2 || !is_full_factorial(observations, algorithm.members, factors)) return;
  const std::vector<Group> cells = observations.group(algorithm.members, keys_of(factors));
  const Pairing pairing = pair_up(observations, members_of(cells), "cost");
  if (pairing.blocks.empty()) return;
  std::vector<std::string> names;
  names.reserve(cells.size());
  for (const Group& cell : cells) names.push_back(describe_levels(keys_of(factors), cell.levels));
  if (const std::string why = unequal_means(observations, members_of(cells), names, "cost");
      !why.empty()) {
    analysis.findings.push_back("Which settings matter to " + name + "? " + no_verdict_text(why));
    return;
  }
  const BlockMatrix response = response_of(pairing);
  const bool is_logarithm = !pairing.logarithms.empty();
  const bool is_enough = response.size() >= fewest_pairs;
  double variation = 1e-300;
  for (const std::vector<double>& block : response)
    variation = std::inner_product(block.begin(), block.end(), block.begin(), variation);

  Table table{observations.study().name + "-effects-" + name,
              "Main effects and interactions of " + name,
              {"term", "range of effect %", "share of variation %", "F", "p (Holm)", "sphericity"}};
  std::vector<std::string> significant;
  for (const auto& [term, effect] : terms_of(response, pairing.is_sequential(), factors, cells)) {
    const double range = is_logarithm ? 100 * std::expm1(effect.range) : effect.range;
    std::vector<Cell>& row = table.rows.emplace_back();
    row = {{term}, Cell::fixed(range, 2), Cell::fixed(100 * effect.sum_of_squares / variation, 1)};
    if (is_enough) {
      row.insert(row.end(), {Cell::significant(effect.f),
                             {p_text(effect.p), effect.p},
                             Cell::fixed(effect.sphericity, 2)});
    } else {
      row.insert(row.end(), {{"n/a"}, {"not enough data"}, {"n/a"}});
    }
    if (effect.p < significance)
      significant.push_back(fmt::format("{} ({}%)", term, Cell::significant(range).text));
  }
  table.notes.push_back(fmt::format(
      "Repeated-measures analysis of variance on {}, with Greenhouse and Geisser's correction for "
      "sphericity. The response is {}. A range is how much dearer a term's dearest level is than "
      "its cheapest.{}",
      pairing.basis(),
      is_logarithm ? "the logarithm of the cost" : "the cost in per cent of the instance's mean",
      pairing.caveats()));
  analysis.tables.push_back(std::move(table));
  if (!is_enough) return;
  const std::string scope = pairing.is_sequential()
                                ? " This is on " + pairing.basis() + ", which all its settings ran."
                                : "";
  analysis.findings.push_back(
      significant.empty()
          ? fmt::format("Significant effects on {}: none.{}", name, scope + pairing.caveats())
          : fmt::format("Significant effects on {}, with their range in cost: {}.{}", name,
                        join(significant, ", "), scope + pairing.caveats()));
}

}  // namespace clrip
