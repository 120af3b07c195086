#include "analysis/tables/rank_table.hpp"

#include <fmt/format.h>

#include "analysis/statistics/rank_tests.hpp"
#include "engine/support/order.hpp"

namespace clrip {
namespace {

/// Readers get the figures in a note, and CSV in the first row.
void add_friedman(const BlockMatrix& blocks, Table& table) {
  const RankTest test = friedman(blocks);
  const double critical = critical_difference(table.rows.size(), blocks.size());
  for (const auto& [title, figure] : {std::pair("Friedman chi-squared", test.statistic),
                                      {"Friedman p", test.p},
                                      {"critical difference", critical}}) {
    table.csv_only.insert(table.header.emplace_back(title));
    table.rows.front().push_back({"", figure});
  }
  table.notes.push_back(fmt::format(
      "Friedman's test: chi-squared {:.2f} with {} degrees of freedom, p {}. Nemenyi's critical "
      "difference of mean ranks is {:.2f}.",
      test.statistic, table.rows.size() - 1, p_text(test.p), critical));
}

}  // namespace

std::optional<Table> rank_table(const Ranking& ranking, const std::string& study) {
  if (!ranking.is_tested() || ranking.contenders().size() < 2) return std::nullopt;
  const Pairing& pairing = ranking.pairing;
  Table table{
      study + "-ranks", "Tests of ranks", {"setting", "mean rank", "Wilcoxon W", "p", "p (Holm)"}};
  const std::vector<double> ranks = mean_ranks(pairing.blocks);
  const std::vector<std::size_t> order = rising_order(ranks);
  std::vector<double> p_values;
  for (const std::size_t place : order) {
    table.rows.push_back({{ranking.places[place].side.name}, Cell::fixed(ranks[place], 2)});
    if (place == order.front()) continue;
    const auto [sum, p] = wilcoxon(Difference(pairing, place, order.front()).by_block);
    table.rows.back().insert(table.rows.back().end(), {Cell::fixed(sum, 1), {p_text(p), p}});
    p_values.push_back(p);
  }
  std::size_t row = 0;
  for (const double p : holm(p_values)) table.rows[++row].push_back({p_text(p), p});
  table.rows.front().resize(table.header.size());
  table.notes.push_back(fmt::format(
      "On {}. Wilcoxon's test is of each setting's relative cost against the first. These tests "
      "ignore the size of a difference{}, and decide no verdict.{}{}",
      pairing.basis(), pairing.is_sequential() ? " and the repeated looks" : "", pairing.caveats(),
      pairing.runs.failed > 0 ? " A failed run counts as what the setting's other runs suggest."
                              : ""));
  if (order.size() > 2) add_friedman(pairing.blocks, table);
  if (order.size() == 2) table.csv_only.insert("p (Holm)");
  for (std::vector<Cell>& cells : table.rows) cells.resize(table.header.size());
  return table;
}

}  // namespace clrip
