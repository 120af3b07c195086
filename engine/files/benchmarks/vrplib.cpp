#include "engine/files/benchmarks/vrplib.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "clrip/detail/limits.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A line's words. A colon counts as a space.
struct WordLine {
  std::vector<std::string> words;
  Location where;

  [[nodiscard]] Node word(std::size_t index, const std::string& what) const {
    if (index >= words.size()) where.fail(what + " is missing");
    return {.kind = Node::Kind::scalar, .key = what, .text = words[index], .where = where};
  }
};

/// Calls `use` with each line that has a word, until it returns false.
void for_each_line(std::string_view text, const Location& source, const auto& use) {
  for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const WordLine line{
        words_of(replace_all(std::string(text.substr(start, end - start)), ":", " ")),
        source.at_line(number)};
    if (!line.words.empty() && !use(line)) return;
    start = end + 1;
  }
}

class VrplibReader {
 public:
  explicit VrplibReader(Location source) : source_(std::move(source)) {
    instance_.model.objective = Objective::distance;
    instance_.model.dispatch_cost = 0;
  }

  /// Returns false at the end of the data.
  bool read(const WordLine& line) {
    if (line.words.front() == "EOF") return false;
    if (parse_number(line.words.front())) {
      read_row(line);
    } else {
      read_key(line);
    }
    return true;
  }

  Instance finish() && {
    for (const char* key :
         {"DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION", "DEMAND_SECTION"}) {
      if (!keys_.contains(key)) source_.fail(std::string(key) + " is missing");
    }
    const std::size_t depot = depot_.value_or(1);
    for (std::size_t node = 1; node <= dimension_; ++node) {
      if (!points_.contains(node))
        keys_.at("NODE_COORD_SECTION").fail(fmt::format("node {} has no coordinates", node));
      if (node == depot) {
        instance_.depots.push_back({"D1", points_.at(node), 0});
        continue;
      }
      if (!demands_.contains(node))
        keys_.at("DEMAND_SECTION").fail(fmt::format("node {} has no demand", node));
      instance_.retailers.push_back({fmt::format("R{}", instance_.retailers.size() + 1),
                                     points_.at(node), demands_.at(node)});
    }
    if (demands_[depot] != 0)
      keys_.at("DEMAND_SECTION").fail(fmt::format("node {} is the depot, but has a demand", depot));
    return std::move(instance_);
  }

 private:
  void read_key(const WordLine& line) {
    const std::string& key = line.words.front();
    section_ = key;
    if (key == "NAME" || key == "COMMENT" || key == "DISPLAY_DATA_TYPE" || key == "NODE_COORD_TYPE")
      return;
    if (!keys_.emplace(key, line.where).second) line.where.fail(in_quotes(key) + " is given twice");
    if (key == "TYPE") {
      choice_of(line.word(1, key), {"cvrp"});
    } else if (key == "DIMENSION") {
      dimension_ = whole_number(line.word(1, key), 2, max_retailers + 1);
    } else if (key == "CAPACITY") {
      instance_.model.route_capacity = positive_amount(line.word(1, key));
    } else if (key == "EDGE_WEIGHT_TYPE") {
      const bool is_nearest = choice_of(line.word(1, key), {"euc_2d", "ceil_2d"}) == "euc_2d";
      instance_.model.metric = is_nearest ? Metric::euclidean_round : Metric::euclidean_ceil;
    } else if (key != "NODE_COORD_SECTION" && key != "DEMAND_SECTION" && key != "DEPOT_SECTION") {
      line.where.fail(in_quotes(key) +
                      " is not part of the plain CVRP with coordinates, which is all that clrip "
                      "reads of VRPLIB");
    }
  }

  void read_row(const WordLine& line) {
    if (!section_.ends_with("_SECTION") || dimension_ == 0)
      line.where.fail("expected DIMENSION and a section's title before these numbers");
    if (section_ == "DEPOT_SECTION" && line.words.front() == "-1") return;
    const std::size_t node =
        whole_number(line.word(0, "the node's number"), 1, static_cast<double>(dimension_));
    const std::size_t values = section_ == "NODE_COORD_SECTION" ? 3
                               : section_ == "DEMAND_SECTION"   ? 2
                                                                : 1;
    if (line.words.size() != values)
      line.where.fail("expected " + counted(values, "value") + " on a line of " + section_);
    if (values == 1) {
      if (std::exchange(depot_, node)) line.where.fail("a CVRP has one depot");
      return;
    }
    const bool is_new = values == 2
                            ? demands_.emplace(node, amount(line.word(1, "the demand"))).second
                            : points_
                                  .emplace(node, Point{coordinate(line.word(1, "x")),
                                                       coordinate(line.word(2, "y"))})
                                  .second;
    if (!is_new) line.where.fail(fmt::format("node {} is given twice", node));
  }

  Location source_;
  Instance instance_;
  std::map<std::string, Location> keys_;
  std::string section_;
  std::size_t dimension_ = 0;
  std::map<std::size_t, Point> points_;
  std::map<std::size_t, double> demands_;
  std::optional<std::size_t> depot_;
};

Node route_on(const WordLine& line, const Instance& instance) {
  if (line.words.size() < 2 || !line.words[1].starts_with('#'))
    line.where.fail("expected 'Route #1: ' and the stops");
  Node stops{.kind = Node::Kind::list, .key = "retailers", .where = line.where};
  for (std::size_t i = 2; i < line.words.size(); ++i) {
    Node stop = line.word(i, "a stop");
    stop.text =
        instance
            .retailers[whole_number(stop, 1, static_cast<double>(instance.retailers.size())) - 1]
            .id;
    stops.children.push_back(std::move(stop));
  }
  const Node depot{.kind = Node::Kind::scalar,
                   .key = "depot",
                   .text = instance.depots.front().id,
                   .where = line.where};
  return {.kind = Node::Kind::map, .children = {depot, stops}, .where = line.where};
}

}  // namespace

Instance parse_vrplib(const std::string& text, const Location& source) {
  VrplibReader reader(source);
  for_each_line(text, source, [&](const WordLine& line) { return reader.read(line); });
  return std::move(reader).finish();
}

bool is_vrplib_solution(std::string_view text) {
  return lowercase(trim(text).substr(0, 5)) == "route";
}

Node parse_vrplib_solution(const std::string& text, const Location& source,
                           const Instance& instance) {
  if (instance.depots.size() != 1)
    source.fail("a .sol file names no depots, so it needs an instance with one");
  Node document{.kind = Node::Kind::map, .where = source};
  Node routes{.kind = Node::Kind::list, .key = "routes", .where = source};
  std::size_t stops = 0;
  // Solvers add lines of their own, such as the time, which are skipped.
  for_each_line(text, source, [&](const WordLine& line) {
    const std::string key = lowercase(line.words.front());
    if (parse_number(key)) line.where.fail("expected 'Route' before the stops");
    if (key == "cost" && document.children.empty())
      document.children.push_back(line.word(1, "total_cost"));
    if (key != "route") return true;
    stops += line.words.size();
    if (stops > 4 * max_retailers) line.where.fail("more stops than any instance has");
    Node route = route_on(line, instance);
    if (line.words.size() > 2) routes.children.push_back(std::move(route));
    return true;
  });
  document.children.push_back(std::move(routes));
  return document;
}

std::string solution_to_vrplib(const Outcome& outcome) {
  std::string text;
  for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
    text += fmt::format("Route #{}:", i + 1);
    for (const std::size_t stop : outcome.solution.routes[i].retailers)
      text += fmt::format(" {}", stop + 1);
    text += '\n';
  }
  return text + fmt::format("Cost {}\n", outcome.evaluation.cost.total());
}

}  // namespace clrip
