#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "analysis/plan/plan_page.hpp"
#include "analysis/plan/plan_tables.hpp"
#include "analysis/report/html_parts.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/start.hpp"

namespace clrip {
namespace {

/// The network's longer side, and the margin round it, in the drawing's own units.
constexpr double map_side = 1000;
constexpr double map_margin = 70;
/// As plan.css has them.
constexpr std::size_t map_colours = 7;
/// With more sites than this, the script shows their names only once they are zoomed in on.
constexpr std::size_t most_named_at_once = 60;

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
    // The sites lie above all lines, so that no route hides another's stop from the pointer.
    for (std::size_t i = 0; i < outcome_.solution.routes.size(); ++i) shapes += stops(i);
    for (std::size_t i = 0; i < instance_.depots.size(); ++i) shapes += depot(i);
    return fmt::format(
        "<div id=\"map\"><svg viewBox=\"{0} {0} {1:.1f} {2:.1f}\" tabindex=\"0\" role=\"group\" "
        "aria-label=\"Map of the routes\" data-unit=\"{3:.6g}\" data-unit-name=\"{4}\" "
        "data-most-named=\"{5}\"{6}>\n{7}</svg>\n"
        "<p id=\"legend\">{8}</p></div>\n",
        -map_margin, size_.x + 2 * map_margin, size_.y + 2 * map_margin, unit_,
        instance_.model.metric == Metric::great_circle ? " km" : "", most_named_at_once,
        places_.size() > most_named_at_once ? " class=\"crowded\"" : "", shapes, legend());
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

  /// A mark is a line of no length, since a line's width can stay the same at any zoom.
  [[nodiscard]] std::string site(std::size_t node, std::string_view classes,
                                 const std::string& tip) const {
    return fmt::format(
        "<g class=\"{0}\"><title>{1}</title><path d=\"M{2}h0\"/><path d=\"M{2}h0\"/>"
        "<text x=\"{3:.3f}\" y=\"{4:.3f}\" dy=\"-0.7em\">{5}</text></g>\n",
        classes, escape_html(tip), point(node), places_[node].x, places_[node].y,
        escape_html(id_of(instance_, node)));
  }

  [[nodiscard]] std::string path_of(const Route& route) const {
    std::string path = 'M' + point(instance_.retailers.size() + route.depot);
    for (const std::size_t stop : route.retailers) path += 'L' + point(stop);
    return path + 'Z';
  }

  /// The routes of the start that are gone, and a ring round each retailer that has moved.
  [[nodiscard]] std::string changes(const Start& start) const {
    std::string former;
    const std::vector<bool> is_kept = kept_routes(instance_, outcome_.solution, start.solution);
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

  [[nodiscard]] std::string route(std::size_t index) const {
    const Route& route = outcome_.solution.routes[index];
    std::string tip;
    for (std::size_t column = 0; column < routes_.header.size(); ++column)
      tip += fmt::format("{}{}: {}", column > 0 ? "\n" : "", routes_.header[column],
                         routes_.rows[index][column].text);
    return fmt::format(
        "<g class=\"route colour-{0}\" data-route=\"{1}\"><title>{2}</title>\n"
        "<path class=\"grip\" d=\"{3}\"/><path class=\"line\" d=\"{3}\"/></g>\n",
        colour_of(index), index + 1, escape_html(tip), path_of(route));
  }

  [[nodiscard]] std::string stops(std::size_t index) const {
    std::string marks;
    for (const std::size_t stop : outcome_.solution.routes[index].retailers) {
      const Retailer& retailer = instance_.retailers[stop];
      marks +=
          site(stop, "retailer", fmt::format("{}, demand {:.10g}", retailer.id, retailer.demand));
    }
    return fmt::format("<g class=\"colour-{}\" data-route=\"{}\">\n{}</g>\n", colour_of(index),
                       index + 1, marks);
  }

  [[nodiscard]] std::string depot(std::size_t index) const {
    const Depot& depot = instance_.depots[index];
    const bool is_open = std::ranges::binary_search(outcome_.evaluation.open_depots, index);
    return site(instance_.retailers.size() + index, is_open ? "depot" : "depot closed",
                fmt::format("{}, {}\nopening cost: {:.10g}", depot.id, is_open ? "open" : "closed",
                            depot.opening_cost));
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

}  // namespace

std::string plan_to_html(const Instance& instance, const Outcome& outcome) {
  const PlanTables tables = tabulate_plan(instance, outcome);
  std::string body = MapDrawing(instance, outcome, tables.routes).html() + "<main>\n" +
                     element("h1", fmt::format("{}, cost {}", tables.heading,
                                               Cell::amount(outcome.evaluation.cost.total()).text));
  if (const std::optional<Table>& changes = tables.changes) {
    body += "<section id=\"changes\">\n" + element("h2", changes->title);
    for (const std::string& note : changes->notes) body += element("p", note);
    if (!changes->rows.empty()) body += html_of({.header = changes->header, .rows = changes->rows});
    body += "</section>\n";
  }
  for (const Table* table : {&tables.depots, &tables.routes, &tables.stocks, &tables.costs}) {
    if (table->rows.empty()) continue;
    body += fmt::format("<section{}>\n{}{}</section>\n",
                        table == &tables.routes ? " id=\"routes\"" : "",
                        element("h2", table->title), html_of(*table));
  }
  return whole_page(tables.heading, body + "</main>\n", {"report", "plan"});
}

}  // namespace clrip
