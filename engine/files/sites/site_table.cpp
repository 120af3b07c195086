#include "engine/files/sites/site_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "clrip/detail/limits.hpp"
#include "engine/files/sites/column_doubts.hpp"
#include "engine/files/sites/degrees.hpp"
#include "engine/files/sites/site_rows.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A table may have both roles, and totals and notes beside them.
constexpr std::size_t most_site_rows = max_depots + max_retailers + 1000;
/// The cells of so many rows show what a column holds.
constexpr std::size_t sampled_rows = 20;
constexpr std::size_t most_skipped_named = 8;

class SiteTable {
 public:
  SiteTable(const Sheet& sheet, Role role, const TableOptions& options, Reading& reading)
      : sheet_(sheet),
        role_(role),
        options_(options),
        reading_(reading),
        table_(sheet, site_columns(role, options), options) {}

  Node read(bool has_both_roles) && {
    if (!table_.missing_columns().empty()) table_.check_header();
    rows_ = table_.rows(most_site_rows);
    has_cells_.resize(max_columns);
    for (const SheetRow& row : rows_) {
      for (const SheetCell& cell : row.cells) has_cells_[cell.column] = true;
    }
    choose_columns();
    const RowLayout layout = layout_for(has_both_roles);
    if (sheet_.lines.empty()) skipped_rows_ = remove_totals_and_notes(rows_, layout, reading_);
    choose_rows(layout, has_both_roles);
    choose_columns();  // Only now can it be seen whether the sites' ids are unique.
    table_.check_header();

    Node sites{.kind = Node::Kind::list, .where = table_.header().where()};
    const std::size_t most = role_ == Role::depot ? max_depots : max_retailers;
    for (const SheetRow& row : rows_) {
      if (sites.children.size() == most)
        row.where.fail(fmt::format("past the limit of {} rows", most));
      sites.children.push_back(
          completed(table_.node_of(row, layout.local), sites.children.size() + 1));
    }
    if (sites.children.empty()) sites.fail(fmt::format("no row is a {}", roles.of(role_)));
    report(layout);
    return sites;
  }

 private:
  [[nodiscard]] const std::vector<std::string>& titles() const { return table_.titles(); }

  [[nodiscard]] std::vector<std::size_t> positions_of(
      std::initializer_list<const char*> keys) const {
    std::vector<std::size_t> found;
    for (const char* key : keys) {
      if (const std::optional<std::size_t> at = table_.position_of(key)) found.push_back(*at);
    }
    return found;
  }

  /// Whether most of the first cells at this position that have something pass the test.
  [[nodiscard]] bool mostly(std::size_t at,
                            const std::function<bool(const SheetCell&)>& passes) const {
    std::size_t seen = 0;
    std::size_t passed = 0;
    for (auto row = rows_.begin(); row != rows_.end() && seen < sampled_rows && has_cells_[at];
         ++row) {
      if (is_blank(row->text(at))) continue;
      ++seen;
      passed += passes(row->cell(at)) ? 1U : 0U;
    }
    return 2 * passed > seen;
  }

  /// A broken cell counts, so that its column is read and gives an error.
  [[nodiscard]] bool holds_numbers(std::size_t at) const {
    const LocalNumbers any(options_, ',');
    return mostly(at,
                  [&](const SheetCell& cell) { return cell.is_broken() || any.value_of(cell); });
  }

  [[nodiscard]] bool cells_suit(const WantedColumn& column, std::size_t at) const {
    if (column.key() == "position") {
      return !holds_numbers(at) && mostly(at, [](const SheetCell& cell) {
        return split_position(cell.text, false) ||
               (lowercase(cell.text).find("point") != std::string::npos &&
                cell.text.ends_with(')'));
      });
    }
    if (column.is_degrees) {
      const Axis axis = column.key() == "lat" ? Axis::latitude : Axis::longitude;
      return mostly(at, [&](const SheetCell& cell) {
        return cell.is_broken() || parse_degrees(cell.text, axis);
      });
    }
    if (column.is_number) return column.is_required || holds_numbers(at);
    std::set<std::string_view> ids = {""};
    return !are_rows_chosen_ || std::ranges::all_of(rows_, [&](const SheetRow& row) {
      return ids.insert(row.text(at)).second;
    });
  }

  void choose_columns() {
    const CellCheck suits = [&](const WantedColumn& column, std::size_t at) {
      return cells_suit(column, at);
    };
    table_.match_again(site_columns(role_, options_), suits);
    if (!positions_of({"x", "y", "lat", "lon"}).empty()) return;
    table_.match_again(site_columns_with_loose_positions(role_, options_), suits);
    // "Position" is a usual title, but may as well be a rank.
    const std::optional<std::size_t> pair = table_.position_of("position");
    if (pair && !cells_suit(table_.columns().front(), *pair))
      table_.match_again(site_columns(role_, options_), suits);
  }

  [[nodiscard]] std::vector<std::size_t> own_amounts() const {
    std::vector<std::size_t> found;
    for (const WantedColumn& column : table_.columns()) {
      const std::optional<std::size_t> at = table_.position_of(column.key());
      if (at && is_amount_key(column.key(), role_)) found.push_back(*at);
    }
    return found;
  }

  /// The columns of the other role's amounts. A retailer's "Cost" need not be an opening cost, so a
  /// vague title counts only where the table is known to have depots.
  [[nodiscard]] std::vector<std::size_t> other_amounts(bool has_both_roles) const {
    const Role other = other_than(role_);
    std::vector<WantedColumn> columns = site_columns(other, options_);
    std::erase_if(columns,
                  [&](const WantedColumn& column) { return !is_amount_key(column.key(), other); });
    const std::vector<std::size_t> own = own_amounts();
    std::vector<std::size_t> found;
    for (const ColumnMatch& match : match_titles(titles(), columns, options_)) {
      if (!match.best.empty() && (has_both_roles || match.fit <= TitleFit::worded) &&
          std::ranges::count(own, match.best.front()) == 0)
        found.push_back(match.best.front());
    }
    return found;
  }

  [[nodiscard]] RowLayout layout_for(bool has_both_roles) const {
    const std::vector<std::size_t> own = own_amounts();
    const std::vector<std::size_t> other = other_amounts(has_both_roles);
    const std::vector<std::size_t>& costs = role_ == Role::depot ? own : other;
    RowLayout layout{.id = table_.position_of("id"),
                     .position = positions_of({"x", "y", "lat", "lon", "position"}),
                     .opening_cost = costs.empty() ? std::nullopt : std::optional(costs.front()),
                     .demands = role_ == Role::depot ? other : own,
                     .numbers = positions_of({"x", "y", "lat", "lon", "capacity"}),
                     .local = table_.numbers()};
    for (const std::vector<std::size_t>* amounts : {&own, &other})
      layout.numbers.insert(layout.numbers.end(), amounts->begin(), amounts->end());
    return layout;
  }

  [[nodiscard]] std::vector<bool> used_positions() const {
    std::vector<bool> is_used(titles().size());
    for (const WantedColumn& column : table_.columns()) {
      if (const std::optional<std::size_t> at = table_.position_of(column.key()))
        is_used[*at] = true;
    }
    return is_used;
  }

  void choose_rows(const RowLayout& layout, bool has_both_roles) {
    are_rows_chosen_ = true;
    type_ = find_type_column(rows_, used_positions());
    // In a list of retailers, "warehouse" may be just a kind of shop. It then has a demand too.
    const auto has_own_amount = [&](const SheetRow& row) {
      const std::optional<std::size_t> own =
          role_ == Role::depot ? layout.opening_cost : layout.demand_in(row);
      return layout.local.value_of(row.cell(own)).value_or(0) != 0;
    };
    const bool has_both_amounts = layout.opening_cost && !layout.demands.empty();
    if (!has_both_roles && !has_both_amounts && std::ranges::all_of(rows_, has_own_amount))
      type_.reset();
    const std::size_t before = rows_.size();
    keep_role(role_, rows_, type_, layout, reading_);
    if (has_both_roles || rows_.size() == before) return;
    const std::string others = counted(before - rows_.size(), roles.of(other_than(role_)));
    skipped_rows_.push_back(others);
    if (type_) return;
    reading_.warnings.push_back(sheet_.source.describe(fmt::format(
        "skipped {} with no {}. If this table has both kinds of site, give it as --sites.", others,
        amount_key_of(role_))));
  }

  /// Gives the site what the table has no column for, and splits a position that is in one cell.
  [[nodiscard]] Node completed(Node site, std::size_t number) const {
    const auto add = [&](const char* key, const std::string& text) {
      site.children.push_back(
          {.kind = Node::Kind::scalar, .key = key, .text = text, .where = site.where});
    };
    if (!table_.position_of("id")) add("id", fmt::format("{}{}", id_letter(), number));
    if (has_one_cost()) add("opening_cost", format_number(options_.opening_cost));
    if (role_ == Role::retailer && !options_.products.empty() && !options_.has_demand_table)
      gather_demands(site);
    if (site.find("id") == nullptr) site.fail("this row has no id");
    if (const Node* pair = site.find("position")) {
      const std::string title = lowercase(titles()[table_.position_of("position").value()]);
      const bool is_longitude_first =
          std::min(title.find("lon"), title.find("lng")) < title.find("lat");
      const std::optional<WrittenPosition> parts = split_position(pair->text, is_longitude_first);
      if (!parts) pair->fail("expected a latitude and a longitude, found " + in_quotes(pair->text));
      std::erase_if(site.children, [](const Node& cell) { return cell.key == "position"; });
      add("lat", parts->latitude);
      add("lon", parts->longitude);
    }
    return site;
  }

  /// Turns the cells `demand.milk` and their like into the map `demand`.
  static void gather_demands(Node& site) {
    const auto is_demand = [](const Node& cell) { return is_amount_key(cell.key, Role::retailer); };
    Node demands{.kind = Node::Kind::map, .key = "demand", .where = site.where};
    std::ranges::copy_if(site.children, std::back_inserter(demands.children), is_demand);
    for (Node& cell : demands.children) cell.key.erase(0, cell.key.find('.') + 1);
    std::erase_if(site.children, is_demand);
    site.children.push_back(std::move(demands));
  }

  [[nodiscard]] bool has_one_cost() const {
    return role_ == Role::depot && options_.leaves_out("opening_cost");
  }

  [[nodiscard]] char id_letter() const { return role_ == Role::depot ? 'D' : 'R'; }

  void report(const RowLayout& layout) {
    std::vector<std::string> uses;
    for (const WantedColumn& column : table_.columns()) {
      const std::optional<std::size_t> at = table_.position_of(column.key());
      if (at)
        uses.push_back(titles()[*at] == column.key()
                           ? column.key()
                           : in_quotes(titles()[*at]) + " as " + column.key());
    }
    std::vector<bool> is_used = used_positions();
    if (type_) {
      uses.push_back(in_quotes(titles()[*type_]) + " as the kind of site");
      is_used[*type_] = true;
    }
    std::vector<std::string> skipped;
    std::vector<SkippedColumn> columns;
    for (std::size_t at = 0; at < titles().size(); ++at) {
      if (is_used[at] || titles()[at].empty()) continue;
      skipped.push_back(in_quotes(titles()[at]));
      if (std::ranges::count(layout.demands, at) == 0 && at != layout.opening_cost)
        columns.push_back({at, holds_numbers(at)});
    }
    if (!table_.units().cells.empty())
      skipped.push_back(fmt::format("line {} (units)", table_.units().where.line()));
    skipped.insert(skipped.end(), skipped_rows_.begin(), skipped_rows_.end());
    std::string fact = sheet_.source.describe(
        fmt::format("read {}, with {}.", counted(rows_.size(), roles.of(role_)), listed(uses)));
    if (!table_.position_of("id"))
      fact += fmt::format(" They have no ids, so they are {0}1, {0}2 and so on.", id_letter());
    if (has_one_cost()) fact += fmt::format(" Each costs {} to open.", options_.opening_cost);
    if (!skipped.empty())
      fact += " Skipped " + listed(first_few(skipped, most_skipped_named)) + '.';
    reading_.facts.push_back(fact);
    warn_of_columns(table_, role_, columns, options_, reading_);
    warn_of_cells(table_, rows_, layout.local, reading_);
  }

  const Sheet& sheet_;
  Role role_;
  const TableOptions& options_;
  Reading& reading_;
  TitledTable table_;
  std::vector<SheetRow> rows_;
  std::vector<bool> has_cells_;  ///< For each column.
  bool are_rows_chosen_ = false;
  std::optional<std::size_t> type_;
  std::vector<std::string> skipped_rows_;
};

}  // namespace

Node read_site_table(const Sheet& sheet, Role role, bool has_both_roles,
                     const TableOptions& options, Reading& reading) {
  reading.has_tables = true;
  return SiteTable(sheet, role, options, reading).read(has_both_roles);
}

}  // namespace clrip
