#include "engine/files/sites/site_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/files/sites/degrees.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A total may be of figures that are shown rounded.
constexpr double sum_tolerance = 1e-3;
constexpr std::size_t words_of_a_sentence = 4;
constexpr double first_year = 1900;
constexpr double last_year = 2100;

const std::string& first_cell(const SheetRow& row) {
  return row.cells.front().text;
}

bool is_marked_as_a_note(const SheetRow& row) {
  const std::string& text = first_cell(row);
  return text.find(':') != std::string::npos || text.find_first_of("*#(") == 0;
}

bool looks_like_a_note(const SheetRow& row) {
  return is_marked_as_a_note(row) || words_of(first_cell(row)).size() >= words_of_a_sentence;
}

/// Goes down the rows, and keeps the sums that a row of totals would show.
class RowJudge {
 public:
  explicit RowJudge(const RowLayout& layout) : layout_(layout) {}

  [[nodiscard]] bool has_amount(const SheetRow& row) const {
    return value(row, layout_.opening_cost) || value(row, layout_.demand_in(row));
  }

  [[nodiscard]] bool has_position(const SheetRow& row) const {
    const auto count = std::ranges::count_if(
        layout_.position, [&](std::size_t at) { return has_digit(row.text(at)); });
    return count > 0 && count >= std::min<std::ptrdiff_t>(2, std::ssize(layout_.position));
  }

  [[nodiscard]] bool is_whole_site(const SheetRow& row) const {
    if (layout_.position.empty()) return has_amount(row);
    return has_position(row) && (has_amount(row) || !looks_like_a_note(row));
  }

  /// Whether a cell that would be read has a figure, or should have had one. A CSV file splits a
  /// note at its commas, so a lone year does not count in a row such as "Source: survey, 2026".
  [[nodiscard]] bool has_figure(const SheetRow& row) const {
    std::vector<double> figures;
    for (const std::size_t at : layout_.numbers) {
      const SheetCell& cell = row.cell(at);
      if (cell.is_broken() || cell.kind == CellKind::time) return true;
      if (const std::optional<double> figure = value(row, at)) figures.push_back(*figure);
    }
    const bool is_dated_note = figures.size() == 1 && figures[0] >= first_year &&
                               figures[0] <= last_year && is_marked_as_a_note(row);
    return has_amount(row) || row.cell(layout_.id).is_broken() ||
           (!figures.empty() && !is_dated_note) ||
           std::ranges::any_of(layout_.position, [&](std::size_t at) {
             const SheetCell& cell = row.cell(at);
             return cell.kind == CellKind::text && !value(row, at) &&
                    (cell.text.find("°") != std::string::npos || split_position(cell.text, false));
           });
  }

  /// A label such as "Total" is not enough, since a site may have that name. Nor is a sum, since
  /// one site's demand may be that of the two before it.
  [[nodiscard]] bool is_summary(const SheetRow& row, bool may_be_last) const {
    static const std::vector<std::string> totals = {"total",  "subtotal", "sum",  "summe", "gesamt",
                                                    "totale", "totaal",   "합계", "총계",  "소계"};
    static const std::vector<std::string> others = {"average", "mean", "median",  "count",
                                                    "min",     "max",  "minimum", "maximum"};
    const auto says = [&](const std::vector<std::string>& words) {
      return has_phrase(first_cell(row), words) || has_phrase(row.text(layout_.id), words);
    };
    if (has_position(row) || layout_.position.empty()) {
      const bool is_nameless = layout_.id && row.text(layout_.id).empty();
      return may_be_last && sites_ > 1 && (says(totals) || is_nameless) && shows_a_sum(row);
    }
    if (says(others)) return sites_ > 0;
    if (says(totals)) return shows_a_sum(row) || !has_amount(row);
    return row.text(layout_.id).empty() && shows_a_sum(row);
  }

  void count_site(const SheetRow& row) {
    ++sites_;
    for (const std::size_t at : layout_.numbers) {
      const double own = value(row, at).value_or(0);
      sums_[at] += own;
      sums_since_total_[at] += own;
    }
  }

  void count_summary() { sums_since_total_.clear(); }

 private:
  [[nodiscard]] std::optional<double> value(const SheetRow& row,
                                            std::optional<std::size_t> at) const {
    return layout_.local.value_of(row.cell(at));
  }

  [[nodiscard]] bool shows_a_sum(const SheetRow& row) const {
    const auto is_shown = [&](const std::pair<const std::size_t, double>& entry) {
      const auto [at, sum] = entry;
      const SheetCell& cell = row.cell(at);
      if (cell.kind == CellKind::uncalculated)
        return cell.text.starts_with("=SUM(") || cell.text.starts_with("=SUBTOTAL(");
      return sum != 0 &&
             std::abs(value(row, at).value_or(0) - sum) <= sum_tolerance * std::abs(sum);
    };
    return std::ranges::any_of(sums_, is_shown) || std::ranges::any_of(sums_since_total_, is_shown);
  }

  const RowLayout& layout_;
  std::size_t sites_ = 0;
  std::map<std::size_t, double> sums_;
  std::map<std::size_t, double> sums_since_total_;
};

/// Whether a cell of a type column says that its row has this role. "Both" says each.
bool says_role(const std::string& cell, Role role) {
  std::string key = title_key(cell);
  if (key == "both" || key == std::string(1, roles.of(role)[0])) return true;
  if (key.ends_with('s')) key.pop_back();
  return std::ranges::count(words_for(role), key, title_key) > 0;
}

}  // namespace

std::optional<std::size_t> RowLayout::demand_in(const SheetRow& row) const {
  if (demands.empty()) return std::nullopt;
  return std::ranges::max(demands, {}, [&](std::size_t at) {
    return std::pair(!is_blank(row.text(at)), local.value_of(row.cell(at)) != 0.0);
  });
}

std::vector<std::string> remove_totals_and_notes(std::vector<SheetRow>& rows,
                                                 const RowLayout& layout, Reading& reading) {
  RowJudge judge(layout);
  std::size_t sites_end = rows.size();
  while (sites_end > 0 && !judge.is_whole_site(rows[sites_end - 1])) --sites_end;
  std::vector<std::string> skipped;
  std::vector<SheetRow> sites;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    SheetRow& row = rows[i];
    const std::size_t line = row.where.line();
    // From the last site, by an empty row or one that was skipped.
    const bool is_set_apart = !sites.empty() && line > sites.back().where.line() + 1;
    const bool is_below = i >= sites_end && sites_end > 0;
    if (judge.is_summary(row, i + 1 >= sites_end)) {
      judge.count_summary();
      skipped.push_back(fmt::format("line {} (totals)", line));
    } else if (is_below && !judge.has_figure(row)) {
      skipped.push_back(fmt::format("line {} (a note)", line));
      if (!is_set_apart && !looks_like_a_note(row)) {
        reading.warnings.push_back(
            row.where.describe(in_quotes(first_cell(row)) +
                               " has no figures, so it was taken for a note and not a site."));
      }
    } else {
      judge.count_site(row);
      sites.push_back(std::move(row));
    }
  }
  rows = std::move(sites);
  return skipped;
}

std::optional<std::size_t> find_type_column(const std::vector<SheetRow>& rows,
                                            const std::vector<bool>& taken) {
  std::vector<std::map<std::string_view, std::size_t>> texts(taken.size());
  for (const SheetRow& row : rows) {
    for (const SheetCell& cell : row.cells) {
      if (cell.column < taken.size() && !taken[cell.column] && !parse_number(cell.text))
        ++texts[cell.column][cell.text];
    }
  }
  for (std::size_t at = 0; at < taken.size(); ++at) {
    std::size_t depots = 0;
    std::size_t retailers = 0;
    for (const auto& [cell, count] : texts[at]) {
      depots += says_role(std::string(cell), Role::depot) ? count : 0;
      retailers += says_role(std::string(cell), Role::retailer) ? count : 0;
    }
    if (depots > 0 && retailers > 0 && 2 * (depots + retailers) > rows.size()) return at;
  }
  return std::nullopt;
}

void keep_role(Role role, std::vector<SheetRow>& rows, std::optional<std::size_t> type,
               const RowLayout& layout, Reading& reading) {
  // Text that is no number counts as a figure, so that reading it gives an error.
  const auto has = [&](const SheetRow& row, std::optional<std::size_t> at) {
    return !is_blank(row.text(at)) && layout.local.value_of(row.cell(at)) != 0.0;
  };
  const auto is_both = [&](const SheetRow& row) {
    return has(row, layout.opening_cost) && has(row, layout.demand_in(row));
  };
  const auto has_demand = [&](const SheetRow& row) { return has(row, layout.demand_in(row)); };
  // Where each row has a cost or a demand but never both, a 0 only fills the other cell.
  const bool are_zeros_fillers =
      std::ranges::none_of(rows, is_both) && !std::ranges::all_of(rows, has_demand);
  const bool has_any_cost =
      std::ranges::any_of(rows, [&](const SheetRow& row) { return has(row, layout.opening_cost); });
  bool has_warned = false;
  std::erase_if(rows, [&](const SheetRow& row) {
    if (says_role(row.text(type), role)) return false;
    if (says_role(row.text(type), other_than(role))) return true;
    if (!layout.opening_cost || layout.demands.empty()) return false;
    const bool states_cost = !is_blank(row.text(layout.opening_cost));
    if (!states_cost && is_blank(row.text(layout.demand_in(row)))) return false;
    const bool is_free_beside_demand =
        states_cost && !has(row, layout.opening_cost) && has_demand(row);
    const bool is_depot = states_cost && !(is_free_beside_demand && are_zeros_fillers);
    if (role == Role::retailer) return is_depot && !has_demand(row);
    if (is_depot && is_free_beside_demand && has_any_cost && !std::exchange(has_warned, true)) {
      reading.warnings.push_back(
          row.where.describe("this row has a demand and an opening cost of 0, so it is also a "
                             "depot that opens for free. "
                             "If it is only a retailer, leave its cost empty."));
    }
    return !is_depot;
  });
}

}  // namespace clrip
