#include "engine/files/benchmarks/vrplib_solution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "clrip/detail/limits.hpp"
#include "engine/files/benchmarks/vrplib_vehicles.hpp"
#include "engine/files/benchmarks/word_lines.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Where the stops start in "Route #1: 5 2", "Route # 1: 5 2" or "Route 1 : 5 2".
std::size_t first_stop_on(const WordLine& line) {
  const std::size_t number = line.words.size() > 2 && line.words[1] == "#" ? 2 : 1;
  if (line.words.size() < 2 || (!line.has_colon && !line.words[1].starts_with('#')))
    line.where.fail("expected 'Route #1: ' and the stops");
  return number + 1;
}

Node route_on(const WordLine& line, const Instance& instance) {
  Node stops{.kind = Node::Kind::list, .key = "retailers", .where = line.where};
  const std::size_t first = first_stop_on(line);
  for (std::size_t i = first; i < line.words.size(); ++i) {
    Node stop = line.word(i, "a stop");
    // Some solvers write the depot, as 0, at both ends.
    if (stop.text == "0" && (i == first || i + 1 == line.words.size())) continue;
    const std::size_t number =
        whole_number(stop, 1, static_cast<double>(instance.retailers.size()));
    stop.text = instance.retailers[number - 1].id;
    stops.children.push_back(std::move(stop));
  }
  const Node depot{.kind = Node::Kind::scalar,
                   .key = "depot",
                   .text = instance.depots.front().id,
                   .where = line.where};
  Node route{.kind = Node::Kind::map, .children = {depot, stops}, .where = line.where};
  const std::vector<std::size_t> firsts = first_vehicle_numbers(instance.model);
  if (firsts.empty()) return route;

  Node name = line.word(first - 1, "route");
  std::erase(name.text, '#');
  const std::size_t number = whole_number(name, 1);
  route.children.push_back(name);
  if (number < firsts.back()) {
    const auto type = std::ranges::upper_bound(firsts, number) - firsts.begin() - 1;
    name.key = "vehicle";
    name.text = instance.model.fleet[static_cast<std::size_t>(type)].name;
    route.children.push_back(name);
  }
  return route;
}

}  // namespace

bool is_vrplib_solution(std::string_view text) {
  constexpr std::size_t longest_header = 4096;
  const std::string head = lowercase(trim(text).substr(0, longest_header));
  if (head.starts_with('{')) return false;
  return std::ranges::any_of(
      split(head, '\n'), [](const std::string& line) { return trim(line).starts_with("route"); });
}

Node parse_vrplib_solution(const std::string& text, const Location& source,
                           const Instance& instance) {
  if (instance.depots.size() != 1)
    source.fail("a .sol file names no depots, so it needs an instance with one");
  Node document{.kind = Node::Kind::map, .where = source};
  Node routes{.kind = Node::Kind::list, .key = "routes", .where = source};
  std::size_t stops = 0;
  WordLines lines(text, source, WordLines::Colons::as_spaces);
  // Solvers add lines of their own, such as the time, which are skipped.
  while (const std::optional<WordLine> line = lines.next()) {
    const std::string key = lowercase(line->words.front());
    if (parse_number(key) && stops > 0) line->where.fail("expected 'Route' before the stops");
    if (key == "cost" && document.children.empty())
      document.children.push_back(line->word(1, "total_cost"));
    if (key != "route") continue;
    stops += line->words.size();
    if (stops > 6 * max_retailers) line->where.fail("more stops than any instance has");
    Node route = route_on(*line, instance);
    if (!route.at("retailers").children.empty()) routes.children.push_back(std::move(route));
  }
  document.children.push_back(std::move(routes));
  return document;
}

std::string solution_to_vrplib(const Instance& instance, const Outcome& outcome) {
  std::vector<std::size_t> next_of_type = first_vehicle_numbers(instance.model);
  std::map<std::size_t, const Route*> by_number;
  for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
    by_number[next_of_type.empty() ? i + 1 : next_of_type[outcome.evaluation.routes[i].vehicle]++] =
        &outcome.solution.routes[i];
  }
  // Other readers go by a line's position, so a vehicle without a route keeps its line.
  std::string text;
  std::size_t written = 0;
  for (const auto& [number, route] : by_number) {
    while (++written < number) text += fmt::format("Route #{}:\n", written);
    text += fmt::format("Route #{}:", number);
    for (const std::size_t stop : route->retailers) text += fmt::format(" {}", stop + 1);
    text += '\n';
  }
  return text + fmt::format("Cost {}\n", outcome.evaluation.cost.total());
}

}  // namespace clrip
