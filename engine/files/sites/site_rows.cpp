#include "engine/files/sites/site_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A total may be of figures that are shown rounded.
constexpr double sum_tolerance = 1e-3;
constexpr std::size_t words_of_a_sentence = 4;

bool has_digit(const std::string& cell) {
  return cell.find_first_of("0123456789") != std::string::npos;
}

const std::string& first_cell(const SheetRow& record) {
  return *std::ranges::find_if(record.fields,
                               [](const std::string& cell) { return !cell.empty(); });
}

bool looks_like_a_note(const SheetRow& record) {
  const std::string& text = first_cell(record);
  return text.find(':') != std::string::npos || text.find_first_of("*#(") == 0 ||
         words_of(text).size() >= words_of_a_sentence;
}

/// Goes down the rows, and keeps the sums that a row of totals would show.
class RowJudge {
 public:
  explicit RowJudge(const RowLayout& layout) : layout_(layout) {}

  [[nodiscard]] bool has_amount(const SheetRow& record) const {
    return value(record, layout_.opening_cost) || value(record, layout_.demand);
  }

  [[nodiscard]] bool has_position(const SheetRow& record) const {
    const auto count = std::ranges::count_if(
        layout_.position, [&](std::size_t at) { return has_digit(record.cell(at)); });
    return count > 0 && count >= std::min<std::ptrdiff_t>(2, std::ssize(layout_.position));
  }

  [[nodiscard]] bool is_whole_site(const SheetRow& record) const {
    if (layout_.position.empty()) return has_amount(record);
    return has_position(record) && (has_amount(record) || !looks_like_a_note(record));
  }

  [[nodiscard]] bool has_number(const SheetRow& record) const {
    return std::ranges::any_of(layout_.numbers,
                               [&](std::size_t at) { return value(record, at).has_value(); });
  }

  /// A label such as "Total" is not enough, since a site may have that name. Nor is a sum, since
  /// one site's demand may be that of the two before it.
  [[nodiscard]] bool is_summary(const SheetRow& record, bool may_be_last) const {
    static const std::vector<std::string> totals = {"total",  "subtotal", "sum",  "summe", "gesamt",
                                                    "totale", "totaal",   "합계", "총계",  "소계"};
    static const std::vector<std::string> others = {"average", "mean", "median",  "count",
                                                    "min",     "max",  "minimum", "maximum"};
    const auto says = [&](const std::vector<std::string>& words) {
      return has_phrase(first_cell(record), words) || has_phrase(record.cell(layout_.id), words);
    };
    if (has_position(record) || layout_.position.empty()) {
      const bool is_nameless = layout_.id && record.cell(layout_.id).empty();
      return may_be_last && sites_ > 1 && (says(totals) || is_nameless) && shows_a_sum(record);
    }
    if (says(others)) return sites_ > 0;
    if (says(totals)) return shows_a_sum(record) || !has_amount(record);
    return record.cell(layout_.id).empty() && shows_a_sum(record);
  }

  void count_site(const SheetRow& record) {
    ++sites_;
    for (const std::size_t at : layout_.numbers) {
      const double own = value(record, at).value_or(0);
      sums_[at] += own;
      sums_since_total_[at] += own;
    }
  }

  void count_summary() { sums_since_total_.clear(); }

 private:
  [[nodiscard]] std::optional<double> value(const SheetRow& record,
                                            std::optional<std::size_t> at) const {
    return layout_.local.value_of(record.cell(at));
  }

  [[nodiscard]] bool shows_a_sum(const SheetRow& record) const {
    const auto is_shown = [&](const std::pair<const std::size_t, double>& entry) {
      const auto [at, sum] = entry;
      return sum != 0 &&
             std::abs(value(record, at).value_or(0) - sum) <= sum_tolerance * std::abs(sum);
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

std::vector<std::string> remove_totals_and_notes(std::vector<SheetRow>& records,
                                                 const RowLayout& layout, Reading& reading) {
  RowJudge judge(layout);
  std::size_t sites_end = records.size();
  while (sites_end > 0 && !judge.is_whole_site(records[sites_end - 1])) --sites_end;
  std::vector<std::string> skipped;
  std::vector<SheetRow> sites;
  for (std::size_t i = 0; i < records.size(); ++i) {
    SheetRow& record = records[i];
    const std::size_t line = record.where.line();
    // From the last site, by an empty row or one that was skipped.
    const bool is_set_apart = !sites.empty() && line > sites.back().where.line() + 1;
    const bool is_below = i >= sites_end && sites_end > 0;
    if (judge.is_summary(record, i + 1 >= sites_end)) {
      judge.count_summary();
      skipped.push_back(fmt::format("line {} (totals)", line));
    } else if (is_below && !judge.has_amount(record) &&
               (is_set_apart || looks_like_a_note(record) || !judge.has_number(record))) {
      skipped.push_back(fmt::format("line {} (a note)", line));
      if (!is_set_apart && !looks_like_a_note(record)) {
        reading.warnings.push_back(
            record.where.describe(in_quotes(first_cell(record)) +
                                  " has no figures, so it was taken for a note and not a site."));
      }
    } else {
      judge.count_site(record);
      sites.push_back(std::move(record));
    }
  }
  records = std::move(sites);
  return skipped;
}

std::optional<std::size_t> find_type_column(const std::vector<SheetRow>& records,
                                            const std::vector<bool>& taken) {
  for (std::size_t at = 0; at < taken.size(); ++at) {
    if (taken[at]) continue;
    std::map<std::string_view, std::size_t> counts;
    for (const SheetRow& record : records) ++counts[record.cell(at)];
    std::size_t depots = 0;
    std::size_t retailers = 0;
    for (const auto& [cell, count] : counts) {
      if (parse_number(cell)) continue;
      depots += says_role(std::string(cell), Role::depot) ? count : 0;
      retailers += says_role(std::string(cell), Role::retailer) ? count : 0;
    }
    if (depots > 0 && retailers > 0 && 2 * (depots + retailers) > records.size()) return at;
  }
  return std::nullopt;
}

void keep_role(Role role, std::vector<SheetRow>& records, std::optional<std::size_t> type,
               const RowLayout& layout, Reading& reading) {
  // Text that is no number counts as a figure, so that reading it gives an error.
  const auto has = [&](const SheetRow& record, std::optional<std::size_t> at) {
    return !is_blank(record.cell(at)) && layout.local.value_of(record.cell(at)) != 0.0;
  };
  const auto is_both = [&](const SheetRow& record) {
    return has(record, layout.opening_cost) && has(record, layout.demand);
  };
  const auto has_demand = [&](const SheetRow& record) { return has(record, layout.demand); };
  // Where each row has a cost or a demand but never both, a 0 only fills the other cell.
  const bool are_zeros_fillers =
      std::ranges::none_of(records, is_both) && !std::ranges::all_of(records, has_demand);
  const bool has_any_cost = std::ranges::any_of(
      records, [&](const SheetRow& record) { return has(record, layout.opening_cost); });
  bool has_warned = false;
  std::erase_if(records, [&](const SheetRow& record) {
    if (says_role(record.cell(type), role)) return false;
    if (says_role(record.cell(type), other_than(role))) return true;
    if (!layout.opening_cost || !layout.demand) return false;
    const bool states_cost = !is_blank(record.cell(layout.opening_cost));
    if (!states_cost && is_blank(record.cell(layout.demand))) return false;
    const bool is_free_beside_demand =
        states_cost && !has(record, layout.opening_cost) && has_demand(record);
    const bool is_depot = states_cost && !(is_free_beside_demand && are_zeros_fillers);
    if (role == Role::retailer) return is_depot && !has_demand(record);
    if (is_depot && is_free_beside_demand && has_any_cost && !std::exchange(has_warned, true)) {
      reading.warnings.push_back(
          record.where.describe("this row has a demand and an opening cost of 0, so it is also a "
                                "depot that opens for free. "
                                "If it is only a retailer, leave its cost empty."));
    }
    return !is_depot;
  });
}

}  // namespace clrip
