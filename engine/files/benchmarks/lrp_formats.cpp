#include "engine/files/benchmarks/lrp_formats.hpp"

#include <fmt/format.h>

#include <array>

#include "clrip/detail/limits.hpp"
#include "engine/files/benchmarks/word_lines.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Hands out a file's numbers in order, each knowing its line.
class Numbers {
 public:
  Numbers(const std::string& text, const Location& source)
      : lines_(text, source, WordLines::Colons::as_letters) {}

  Node next(const std::string& what) {
    expect_more(what);
    return line_.word(taken_++, what);
  }

  std::size_t next_whole(const std::string& what, double min, double max) {
    return whole_number(next(what), min, max);
  }

  /// A site has a line of its own, on which one published file has further columns.
  Point next_point(const std::string& site) {
    const Node x = next("the x of " + site);
    const Node y = next("the y of " + site);
    if (x.where.line() != y.where.line())
      x.fail("expected x and y on one line; check the counts at the top");
    taken_ = line_.words.size();
    return {coordinate(x), coordinate(y)};
  }

  /// Fails unless the next `count` values are all of one line.
  void expect_line_of(std::size_t count, const std::string& what) {
    expect_more(what);
    if (line_.words.size() != count)
      line_.where.fail(
          fmt::format("expected {} values for {}; check the counts at the top", count, what));
  }

  /// The first values of the next line, one for each name. Any others are skipped.
  std::vector<Node> next_line(std::initializer_list<const char*> names, const std::string& site) {
    expect_more("the line of " + site);
    std::vector<Node> values;
    for (const char* name : names)
      values.push_back(line_.word(values.size(), fmt::format("the {} of {}", name, site)));
    taken_ = line_.words.size();
    return values;
  }

  void expect_end() {
    if (has_more()) {
      line_.where.fail(in_quotes(line_.words[taken_]) +
                       " follows the last value; check the counts at the top");
    }
  }

 private:
  bool has_more() {
    if (taken_ < line_.words.size()) return true;
    line_ = lines_.next().value_or(WordLine());
    taken_ = 0;
    return !line_.words.empty();
  }

  void expect_more(const std::string& what) {
    if (!has_more()) lines_.where().fail("the file ends where " + what + " should be");
  }

  WordLines lines_;
  WordLine line_;
  std::size_t taken_ = 0;
};

}  // namespace

Instance parse_prodhon(const std::string& text, const Location& source) {
  Numbers numbers(text, source);
  Instance instance;
  instance.model.objective = Objective::distance;
  instance.retailers.resize(numbers.next_whole("the customer count", 1, max_retailers));
  instance.depots.resize(numbers.next_whole("the depot count", 1, max_depots));
  const auto place = [&](auto& sites, char letter) {
    for (std::size_t i = 0; i < sites.size(); ++i) {
      sites[i].id = fmt::format("{}{}", letter, i + 1);
      sites[i].at = numbers.next_point(sites[i].id);
    }
  };
  place(instance.depots, 'D');
  place(instance.retailers, 'R');
  instance.model.route_capacity = positive_amount(numbers.next("the vehicle capacity"));
  for (Depot& depot : instance.depots)
    depot.capacity = amount(numbers.next("the capacity of " + depot.id));
  for (Retailer& one : instance.retailers)
    one.demand = amount(numbers.next("the demand of " + one.id));
  for (Depot& depot : instance.depots) {
    depot.opening_cost = amount(numbers.next("the opening cost of " + depot.id));
  }
  instance.model.dispatch_cost = amount(numbers.next("the cost of a route"));
  // The set's own note says that these distances are truncated; its published costs round up.
  if (numbers.next_whole("the distance flag", 0, 1) == 0)
    instance.model.metric = Metric::euclidean_x100_ceil;
  numbers.expect_end();
  return instance;
}

Instance parse_akca(const std::string& text, const Location& source) {
  Numbers numbers(text, source);
  Instance instance;
  Model& model = instance.model;
  model.objective = Objective::distance;
  instance.retailers.resize(numbers.next_whole("the customer count", 1, max_retailers));
  instance.depots.resize(numbers.next_whole("the depot count", 1, max_depots));
  model.route_capacity = positive_amount(numbers.next("the vehicle capacity"));
  model.dispatch_cost = amount(numbers.next("the cost of a route"));
  if (const Node cost = numbers.next("the cost of a unit of demand"); amount(cost) != 0)
    cost.fail("clrip has no such cost, so this must be 0");
  // The bounds are what others found, which no search may know.
  amount(numbers.next("the lower bound"));
  amount(numbers.next("the upper bound"));
  constexpr std::array metrics = {Metric::euclidean, Metric::euclidean_ceil,
                                  Metric::euclidean_round};
  model.metric = metrics.at(numbers.next_whole("the distance flag", 0, 2));
  const auto start = [&](auto& site, const std::string& id, std::size_t values) {
    site.id = id;
    numbers.expect_line_of(values, site.id);
    amount(numbers.next("the number of " + site.id));
    site.at = {coordinate(numbers.next("the x of " + site.id)),
               coordinate(numbers.next("the y of " + site.id))};
  };
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    Retailer& retailer = instance.retailers[i];
    start(retailer, fmt::format("R{}", i + 1), 4);
    retailer.demand = amount(numbers.next("the demand of " + retailer.id));
  }
  for (std::size_t i = 0; i < instance.depots.size(); ++i) {
    Depot& depot = instance.depots[i];
    start(depot, fmt::format("D{}", i + 1), 6);
    depot.opening_cost = amount(numbers.next("the opening cost of " + depot.id));
    depot.capacity = amount(numbers.next("the capacity of " + depot.id));
    // The set's own note says that this limit is not used.
    amount(numbers.next("the vehicle count of " + depot.id));
  }
  numbers.expect_end();
  return instance;
}

Instance parse_cordeau(const std::string& text, const Location& source) {
  constexpr std::size_t multi_depot = 2;
  Numbers numbers(text, source);
  Instance instance;
  Model& model = instance.model;
  model.objective = Objective::distance;
  model.dispatch_cost = 0;
  if (const Node type = numbers.next("the type"); whole_number(type) != multi_depot)
    type.fail("clrip reads only type 2, which has several depots, one period and no time windows");
  const std::size_t vehicles = numbers.next_whole("the vehicle count", 1, max_retailers);
  instance.retailers.resize(numbers.next_whole("the customer count", 1, max_retailers));
  instance.depots.resize(numbers.next_whole("the depot count", 1, max_depots));
  // The model has one of each for all sites.
  const auto take_one = [](const Node& value, bool is_first, double& only, const char* plural) {
    if (!is_first && amount(value) != only)
      value.fail(fmt::format("clrip does not model {} that differ by site", plural));
    only = amount(value);
  };
  double longest = 0;
  for (std::size_t i = 0; i < instance.depots.size(); ++i) {
    instance.depots[i] = {.id = fmt::format("D{}", i + 1), .at = {}, .max_routes = vehicles};
    numbers.expect_line_of(2, "the vehicles of " + instance.depots[i].id);
    take_one(numbers.next("the longest route"), i == 0, longest, "limits on routes");
    const Node capacity = numbers.next("the vehicle capacity");
    positive_amount(capacity);
    take_one(capacity, i == 0, model.route_capacity, "vehicle capacities");
  }
  if (longest > 0) model.max_route_length = longest;
  const auto position = [](const std::vector<Node>& line, std::size_t number) {
    if (whole_number(line[0]) != number)
      line[0].fail(fmt::format("expected {}; check the counts at the top", number));
    return Point{coordinate(line[1]), coordinate(line[2])};
  };
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    const std::string id = fmt::format("R{}", i + 1);
    const std::vector<Node> line =
        numbers.next_line({"number", "x", "y", "service time", "demand"}, id);
    instance.retailers[i] = {id, position(line, i + 1), amount(line[4])};
    if (longest > 0) take_one(line[3], i == 0, model.service_time, "service times");
  }
  for (std::size_t i = 0; i < instance.depots.size(); ++i) {
    Depot& depot = instance.depots[i];
    depot.at = position(numbers.next_line({"number", "x", "y"}, depot.id),
                        instance.retailers.size() + i + 1);
  }
  numbers.expect_end();
  return instance;
}

Instance schneider_from(const Node& document) {
  Instance instance;
  instance.model.objective = Objective::distance;
  instance.model.metric = Metric::euclidean_x100_ceil;
  instance.model.route_capacity = positive_amount(document.at("vehicle_capacity"));
  instance.model.dispatch_cost = amount(document.at("vehicle_costs"));
  const auto position = [](const Node& site) {
    return Point{coordinate(site.at("x")), coordinate(site.at("y"))};
  };
  for (const auto& [key, most] : {std::pair("depots", max_depots), {"customers", max_retailers}}) {
    if (document.at(key).items().size() > most)
      document.at(key).fail(fmt::format("past the limit of {}", most));
  }
  for (const Node& site : document.at("depots").items()) {
    instance.depots.push_back({fmt::format("D{}", instance.depots.size() + 1), position(site),
                               amount(site.at("costs")), amount(site.at("capacity"))});
  }
  for (const Node& site : document.at("customers").items()) {
    instance.retailers.push_back({fmt::format("R{}", instance.retailers.size() + 1), position(site),
                                  amount(site.at("demand"))});
  }
  return instance;
}

}  // namespace clrip
