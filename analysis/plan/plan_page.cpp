#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures/route_map.hpp"
#include "analysis/plan/plan_page.hpp"
#include "analysis/plan/plan_tables.hpp"
#include "analysis/report/html_parts.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/start.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// The network's longer side, and the margin round it, in the drawing's own units.
constexpr double map_side = 1000;
constexpr double map_margin = 70;
/// As plan.css has them.
constexpr std::size_t map_colours = 7;
/// With more sites than this, only the script shows their names, once they are zoomed in on.
constexpr std::size_t most_named_at_once = 60;
/// Laying out a longer table would double the time that a large plan takes to open.
constexpr std::size_t most_stocks_unfolded = 1000;
/// In bytes. The table has the whole of a longer list of stops.
constexpr std::size_t longest_in_a_tip = 300;
constexpr std::size_t most_stocks_in_a_tip = 8;

class MapDrawing {
 public:
  MapDrawing(const Instance& instance, const Outcome& outcome, const Table& routes)
      : instance_(instance),
        outcome_(outcome),
        routes_(routes),
        places_(plane_positions(instance)) {
    const auto [left, right] = std::ranges::minmax(places_, {}, &Point::x);
    const auto [bottom, top] = std::ranges::minmax(places_, {}, &Point::y);
    const double extent = std::max(right.x - left.x, top.y - bottom.y);
    unit_ = extent > 0 ? extent / map_side : 1;
    size_ = {(right.x - left.x) / unit_, (top.y - bottom.y) / unit_};
    for (Point& at : places_) at = {(at.x - left.x) / unit_, (top.y - at.y) / unit_};
  }

  [[nodiscard]] std::string html() const {
    std::string shapes = outcome_.start ? changes(*outcome_.start) : "";
    for (std::size_t i = 0; i < outcome_.solution.routes.size(); ++i) shapes += route(i);
    std::string sites;
    for (std::size_t i = 0; i < instance_.depots.size(); ++i) sites += depot(i);
    for (std::size_t i = 0; i < outcome_.solution.routes.size(); ++i) sites += stops(i);
    return fmt::format(
        "<div class=\"map\"><div class=\"frame\"><div class=\"sheet\">"
        "<svg class=\"ground{5}\" viewBox=\"{0} {0} {1:.1f} {2:.1f}\" aria-hidden=\"true\" "
        "data-unit=\"{3:.6g}\" data-unit-name=\"{4}\">\n{6}<g class=\"sites\">\n{7}</g></svg>"
        "</div></div>\n<div class=\"strip\"><p class=\"legend\">{8}</p></div></div>\n",
        -map_margin, size_.x + 2 * map_margin, size_.y + 2 * map_margin, unit_,
        instance_.model.metric == Metric::great_circle ? " km" : "",
        places_.size() > most_named_at_once ? " crowded" : "", shapes, sites, legend());
  }

 private:
  /// Under a fleet a route has its vehicle's colour, and otherwise its depot's.
  [[nodiscard]] std::size_t colour_of(std::size_t route) const {
    if (!instance_.model.fleet.empty())
      return outcome_.evaluation.routes[route].vehicle % map_colours;
    const std::vector<std::size_t>& open = outcome_.evaluation.open_depots;
    return static_cast<std::size_t>(
               std::ranges::lower_bound(open, outcome_.solution.routes[route].depot) -
               open.begin()) %
           map_colours;
  }

  [[nodiscard]] std::string point(std::size_t node) const {
    return fmt::format("{:.3f} {:.3f}", places_[node].x, places_[node].y);
  }

  /// The script reads the sites from these names, and then draws them and the depots itself.
  [[nodiscard]] std::string site(std::size_t node, const std::string& attributes,
                                 const std::string& about) const {
    return fmt::format("<text {} x=\"{:.3f}\" y=\"{:.3f}\" data-about=\"{}\">{}</text>\n",
                       attributes, places_[node].x, places_[node].y, escape_html(about),
                       escape_html(id_of(instance_, node)));
  }

  [[nodiscard]] std::string path_of(const Route& route) const {
    std::string path = 'M' + point(instance_.retailers.size() + route.depot);
    for (const std::size_t stop : route.retailers) path += 'L' + point(stop);
    // The way back from a single stop would fill the gaps of a dashed line.
    return route.retailers.size() > 1 ? path + 'Z' : path;
  }

  /// The routes of the start that are gone, and a ring round each retailer that has moved.
  [[nodiscard]] std::string changes(const Start& start) const {
    std::string former;
    std::vector<bool> is_kept(start.solution.routes.size());
    for (const std::optional<std::size_t> kept :
         former_routes(instance_, start, outcome_.solution)) {
      if (kept) is_kept[*kept] = true;
    }
    for (std::size_t i = 0; i < is_kept.size(); ++i)
      former += is_kept[i] ? "" : path_of(start.solution.routes[i]);
    std::string moved;
    const Origins origins(instance_, start);
    for (const auto& [depot, stops] : outcome_.solution.routes) {
      for (const std::size_t stop : stops)
        moved += origins.is_moved(stop, depot) ? 'M' + point(stop) + "h0" : "";
    }
    return fmt::format("<path class=\"former\" d=\"{}\"/><path class=\"moved\" d=\"{}\"/>\n",
                       former, moved);
  }

  /// The route's row, three cells to a line, and its stops on a line of their own.
  [[nodiscard]] std::string tip_of(std::size_t route) const {
    std::string tip;
    for (std::size_t column = 0; column < routes_.header.size(); ++column) {
      if (column > 0) tip += column % 3 == 0 || column + 1 == routes_.header.size() ? "\n" : " · ";
      tip += routes_.header[column] + ": " +
             shortened_text(routes_.rows[route][column].text, longest_in_a_tip);
    }
    return tip;
  }

  /// A stop is a line of no length, since a line's width can stay the same at any zoom.
  [[nodiscard]] std::string route(std::size_t index) const {
    const Route& route = outcome_.solution.routes[index];
    std::string dots;
    for (const std::size_t stop : route.retailers) dots += 'M' + point(stop) + "h0";
    return fmt::format(
        "<g class=\"route colour-{}\" data-depot=\"{}\"><title>{}</title>\n"
        "<path class=\"line\" d=\"{}\"/><path class=\"stops\" d=\"{}\"/></g>\n",
        colour_of(index), route.depot, escape_html(tip_of(index)), path_of(route), dots);
  }

  /// A line for each of the first stocks that a stop keeps itself.
  [[nodiscard]] std::string own_stocks(const PricedRoute& route, std::size_t stop) const {
    std::vector<std::string> lines;
    for (const Stock& stock : route.stocks) {
      if (stock.stop != stop) continue;
      const std::vector<Product>& products = instance_.model.products;
      lines.push_back(fmt::format("{}: demand {} · R {} · fill rate {}",
                                  products.empty() ? "own stock" : products[stock.product].name,
                                  Cell::amount(stock.demand).text,
                                  Cell::amount(stock.reorder_point).text,
                                  Cell::share(stock.fill_rate(), true).text));
    }
    return lines.empty() ? "" : '\n' + join(first_few(lines, most_stocks_in_a_tip), "\n");
  }

  [[nodiscard]] std::string stops(std::size_t route) const {
    std::string names;
    std::size_t position = 0;
    for (const std::size_t stop : outcome_.solution.routes[route].retailers) {
      names += site(stop, fmt::format(R"(class="retailer" data-route="{}")", route),
                    about_retailer(instance_.retailers[stop]) +
                        own_stocks(outcome_.evaluation.routes[route], position++));
    }
    return names;
  }

  [[nodiscard]] std::string depot(std::size_t index) const {
    const std::size_t node = instance_.retailers.size() + index;
    const std::string kind = std::ranges::binary_search(outcome_.evaluation.open_depots, index)
                                 ? R"(class="open")"
                                 : R"(class="closed")";
    return fmt::format(R"(<rect {} x="{:.3f}" y="{:.3f}" width="20" height="20"/>)", kind,
                       places_[node].x - 10, places_[node].y - 10) +
           site(node, kind, about_depot(instance_, outcome_.evaluation, index));
  }

  [[nodiscard]] std::string legend() const {
    std::string html = "<span>■ open depot</span> <span>□ closed depot</span>";
    for (std::size_t type = 0; type < instance_.model.fleet.size(); ++type) {
      html += fmt::format(" <span><b class=\"colour-{}\">━</b> {}</span>", type % map_colours,
                          escape_html(instance_.model.fleet[type].name));
    }
    if (outcome_.start)
      html +=
          " <span>┄ route before</span> <span><b class=\"moved\">●</b> has another depot</span>";
    return html;
  }

  const Instance& instance_;
  const Outcome& outcome_;
  const Table& routes_;
  std::vector<Point> places_;  ///< In the drawing's units, from its top left.
  double unit_ = 1;            ///< What one of those is on the ground.
  Point size_;
};

/// The notes come first, since they explain columns of a table that may be long.
std::string plan_section(Table table, std::string_view id) {
  table = shortened(std::move(table), most_rows_in_a_page, "the solution file");
  std::string html = element("h2", table.title) + notes_of(table);
  table.notes.clear();
  if (id == "stocks" && table.rows.size() > most_stocks_unfolded) {
    html += "<details>" + element("summary", counted(table.rows.size(), "row")) + html_of(table) +
            "</details>\n";
  } else if (!table.rows.empty()) {
    html += html_of(table);
  }
  // On a narrow screen a route's retailers go below its other columns, so the style counts those.
  return fmt::format("<section id=\"{}\" style=\"--figures: {}\">\n{}</section>\n", id,
                     std::ssize(table.header) - 1, html);
}

}  // namespace

std::string plan_to_html(const Instance& instance, const Outcome& outcome) {
  const PlanTables tables = tabulate_plan(instance, outcome, most_rows_in_a_page);
  std::string body = MapDrawing(instance, outcome, tables.routes).html() + "<main>\n" +
                     element("h1", fmt::format("{}, cost {}", tables.heading,
                                               Cell::amount(outcome.evaluation.cost.total()).text));
  if (tables.changes) body += plan_section(*tables.changes, "changes");
  for (const Table* table : {&tables.depots, &tables.routes, &tables.stocks, &tables.costs}) {
    if (!table->rows.empty()) body += plan_section(*table, lowercase(table->title));
  }
  return whole_page(tables.heading, body + "</main>\n", {"report", "plan"});
}

}  // namespace clrip
