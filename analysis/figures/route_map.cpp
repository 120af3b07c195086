#include "analysis/figures/route_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "analysis/figures/chart.hpp"
#include "analysis/tables/table_layout.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::string line_of(Point at, std::size_t colour = 0) {
  return fmt::format("{:.7g} {:.7g} {}\n", at.x, at.y, colour);
}

/// Sets both axes to the same length, so that the map is not stretched, and leaves a margin.
std::string square_frame(const std::vector<Point>& places) {
  Point low = places.front();
  Point high = low;
  for (const Point at : places) {
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
  }
  const double half = 0.55 * std::max({high.x - low.x, high.y - low.y, 1e-3});
  const Point middle{(low.x + high.x) / 2, (low.y + high.y) / 2};
  return fmt::format("set xrange [{:.9g}:{:.9g}]\nset yrange [{:.9g}:{:.9g}]\n", middle.x - half,
                     middle.x + half, middle.y - half, middle.y + half);
}

/// Labels the open depots always, all depots if they are at most 40, and every site if those are.
std::string labels(const Instance& instance, const std::vector<Point>& places,
                   const Evaluation& evaluation) {
  constexpr std::size_t most = 40;
  std::string commands = "unset label\n";
  for (std::size_t node = places.size() > most ? instance.retailers.size() : 0;
       node < places.size(); ++node) {
    if (instance.depots.size() > most &&
        !std::ranges::binary_search(evaluation.open_depots, node - instance.retailers.size()))
      continue;
    const bool is_depot = node >= instance.retailers.size();
    commands += fmt::format(
        "set label {} at {:.7g},{:.7g} center offset 0,{} font ',10' tc rgb '{}' front\n",
        gnuplot_text(id_of(instance, node)), places[node].x, places[node].y, is_depot ? 0.7 : -0.5,
        is_depot ? "black" : "#666666");
  }
  return commands;
}

/// Each depot, retailer and route of one panel. Routes are numbered from 1.
std::vector<Spot> spots_of(const Instance& instance, const std::vector<Point>& places,
                           const Solution& solution, const Evaluation& evaluation) {
  constexpr std::size_t most_stops_named = 20;
  const std::span depots = std::span(places).subspan(instance.retailers.size());
  std::vector<Spot> spots;
  for (std::size_t i = 0; i < depots.size(); ++i) {
    spots.push_back({depots[i].x, depots[i].y,
                     instance.depots[i].id + ", " + about_depot(instance, evaluation, i)});
  }
  for (std::size_t i = 0; i < solution.routes.size(); ++i) {
    const Route& route = solution.routes[i];
    const PricedRoute& priced = evaluation.routes[i];
    const std::string name =
        fmt::format("route {} from {}", i + 1, instance.depots[route.depot].id);
    Spot line{depots[route.depot].x, depots[route.depot].y, ""};
    std::vector<std::string> stops;
    for (const std::size_t stop : route.retailers) {
      const Retailer& retailer = instance.retailers[stop];
      spots.push_back({places[stop].x, places[stop].y,
                       fmt::format("{}, {}\non {}", retailer.id, about_retailer(retailer), name)});
      line.onward.push_back({places[stop].x, places[stop].y});
      stops.push_back(retailer.id);
    }
    line.onward.push_back({line.x, line.y});
    line.text = fmt::format("{}\nlength: {} · demand: {} · cost: {}\nretailers: {}", name,
                            Cell::amount(priced.length).text, Cell::amount(priced.demand).text,
                            Cell::amount(priced.cost.total()).text,
                            join(first_few(stops, most_stops_named), " > "));
    spots.push_back(std::move(line));
  }
  return spots;
}

}  // namespace

std::string about_depot(const Instance& instance, const Evaluation& evaluation, std::size_t depot) {
  return fmt::format("{}\nopening cost: {:.10g}",
                     std::ranges::binary_search(evaluation.open_depots, depot) ? "open" : "closed",
                     instance.depots[depot].opening_cost);
}

std::string about_retailer(const Retailer& retailer) {
  return fmt::format("{} {:.10g}", retailer.demands.empty() ? "demand" : "volume", retailer.demand);
}

Figure route_map(const Instance& instance, const std::vector<MapPanel>& panels) {
  const std::vector<Point> places = plane_positions(instance);
  const std::span depots = std::span(places).subspan(instance.retailers.size());
  const std::size_t columns = panels.size() == 4 ? 2 : panels.size();
  const std::size_t rows = panels.size() / columns;
  const int side = panels.size() == 1 ? 640 : panels.size() == 3 ? 320 : 400;
  std::size_t title_lines = 1;
  for (const MapPanel& panel : panels)
    title_lines = std::max(title_lines, lines_of(printable(panel.title), side, text_width).size());
  Figure figure{
      "map",
      fmt::format(
          "Routes on {}. Squares are depots, filled where open; a route has its depot's colour.",
          instance.name),
      fmt::format(
          "unset key\nunset tics\nunset grid\nset border 15 lc rgb '#CCCCCC'\nset size square\n"
          "set lmargin 0.5\nset rmargin 0.5\nset bmargin 0.5\nset tmargin {}\n{}set multiplot "
          "layout {},{}\n",
          static_cast<double>(title_lines) + 1.5, square_frame(places), rows, columns),
      "# x, y, colour: the candidates, then each panel's routes and open depots\n",
      side * static_cast<int>(columns),
      (side + 28 + 22 * static_cast<int>(title_lines)) * static_cast<int>(rows)};
  for (const Point depot : depots) figure.data += line_of(depot);
  const bool is_dense = instance.retailers.size() > 600;
  std::map<std::size_t, std::size_t> colours;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const Evaluation evaluation = evaluate(instance, panels[i].solution);
    if (panels.size() == 1) figure.commands += labels(instance, places, evaluation);
    for (Spot& spot : spots_of(instance, places, panels[i].solution, evaluation)) {
      spot.shift = {
          -side * static_cast<int>(columns - 1 - i % columns),
          -figure.height / static_cast<int>(rows) * static_cast<int>(rows - 1 - i / columns)};
      figure.spots.push_back(std::move(spot));
    }
    std::string open;
    for (const std::size_t depot : evaluation.open_depots) {
      open += line_of(depots[depot],
                      colours.emplace(depot, colours.size() % most_series + 1).first->second);
    }
    figure.data += "\n\n";
    for (const Route& route : panels[i].solution.routes) {
      const std::string home = line_of(depots[route.depot], colours[route.depot]);
      figure.data += (&route == panels[i].solution.routes.data() ? "" : "\n") + home;
      for (const std::size_t stop : route.retailers)
        figure.data += line_of(places[stop], colours[route.depot]);
      figure.data += home;
    }
    figure.data += "\n\n" + open;
    figure.commands += fmt::format(
        "set title {0}.\"\\ncost {1}, {2}\" offset 0,-0.6\n"
        "plot data index {3} using 1:2:3 with {4} lc variable, \\\n"
        "  data index 0 using 1:2 with points pt 4 ps 1 lc rgb '#555555', \\\n"
        "  data index {5} using 1:2 with points pt 5 ps 1.3 lc rgb 'black', \\\n"
        "  data index {5} using 1:2:3 with points pt 5 ps 0.9 lc variable\n",
        gnuplot_lines(panels[i].title, side), Cell::significant(evaluation.cost.total()).text,
        counted(evaluation.routes.size(), "route"), 2 * i + 1,
        is_dense ? "lines lw 0.4" : "linespoints lw 1 pt 7 ps 0.35", 2 * i + 2);
  }
  figure.commands += "unset multiplot\n";
  return figure;
}

}  // namespace clrip
