#include "engine/files/benchmarks/vrplib.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "clrip/detail/limits.hpp"
#include "engine/files/benchmarks/tsplib_matrix.hpp"
#include "engine/files/benchmarks/vrplib_vehicles.hpp"
#include "engine/files/benchmarks/word_lines.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/roads.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// What a key or a TYPE with this in its name stands for, where clrip has no such thing.
const char* find_unmodelled_key(const std::string& name) {
  constexpr auto rules = std::to_array<std::pair<const char*, const char*>>(
      {{"tw", "time windows"},
       {"time_window", "time windows"},
       {"release", "release times"},
       {"pickup", "pickups and deliveries"},
       {"pdp", "pickups and deliveries"},
       {"spd", "pickups and deliveries"},
       {"backhaul", "backhauls"},
       {"vrpb", "backhauls"},
       {"prize", "optional customers"},
       {"ovrp", "routes that do not return"},
       {"sdvrp", "split deliveries"},
       {"vehicles_depot", "vehicles that belong to a depot"},
       {"vehicles_allowed", "vehicles that may serve only some customers"},
       {"vehicles_reload", "several trips for a vehicle"}});
  const auto* const rule = std::ranges::find_if(rules, [lower = lowercase(name)](const auto& one) {
    return lower.find(one.first) != std::string::npos;
  });
  return rule == rules.end() ? nullptr : rule->second;
}

/// The cost that a COMMENT states, as its only word or after one such as "value".
std::optional<double> cost_in_comment(const WordLine& line) {
  static const std::set<std::string> leads = {"value", "cost", "best", "bks", "optimal", "optimum"};
  for (std::size_t i = 1; i < line.words.size(); ++i) {
    std::string word = line.words[i];
    std::erase_if(word, [](char c) { return c == '(' || c == ')' || c == '"'; });
    if (parse_number(word) &&
        (line.words.size() == 2 || leads.contains(lowercase(line.words[i - 1]))))
      return parse_number(word);
  }
  return std::nullopt;
}

class VrplibReader {
 public:
  VrplibReader(Location source, Reading& reading) : source_(std::move(source)), reading_(reading) {
    instance_.model.objective = Objective::distance;
    instance_.model.dispatch_cost = 0;
  }

  void read(const WordLine& line) {
    if (parse_number(line.words.front())) {
      read_row(line);
    } else {
      read_key(line);
    }
  }

  Instance finish() && {
    for (const char* key :
         {"DIMENSION", keys_.contains("CAPACITY_SECTION") ? "CAPACITY_SECTION" : "CAPACITY",
          "EDGE_WEIGHT_TYPE", is_explicit_ ? "EDGE_WEIGHT_SECTION" : "NODE_COORD_SECTION",
          "DEMAND_SECTION"}) {
      if (!keys_.contains(key)) source_.fail(std::string(key) + " is missing");
    }
    if (depots_.empty()) depots_.insert(1);
    instance_.has_positions = !is_explicit_ || !points_.empty();
    std::vector<std::size_t> nodes;
    for (std::size_t node = 1; node <= dimension_; ++node) {
      if (depots_.contains(node)) continue;
      if (!demands_.contains(node))
        keys_.at("DEMAND_SECTION").fail(fmt::format("node {} has no demand", node));
      nodes.push_back(node - 1);
      instance_.retailers.push_back(
          {fmt::format("R{}", nodes.size()), point_of(node), demands_.at(node)});
    }
    if (nodes.empty() || nodes.size() > max_retailers)
      keys_.at("DIMENSION").fail(fmt::format("expected from 1 to {} customers", max_retailers));
    for (const std::size_t node : depots_) {
      if (demands_[node] != 0)
        keys_.at("DEMAND_SECTION")
            .fail(fmt::format("node {} is the depot, but has a demand", node));
      nodes.push_back(node - 1);
      instance_.depots.push_back(
          {fmt::format("D{}", instance_.depots.size() + 1), point_of(node), 0});
    }
    if (matrix_) {
      instance_.distances = std::make_shared<const std::vector<double>>(
          matrix_->in_order(nodes, keys_.at("EDGE_WEIGHT_SECTION")));
    }
    vehicles_.apply(keys_, instance_.model);
    if (has_fleet_type_ && instance_.model.metric == Metric::euclidean_round) {
      instance_.model.metric = Metric::euclidean;
      reading_.facts.push_back(
          source_.describe("its TYPE is HFVRP, whose benchmarks do not round distances."));
    }
    if (keys_.contains("SERVICE_TIME_SECTION")) take_one_service_time();
    if (!limits_length(instance_.model)) instance_.model.service_time = 0;
    return std::move(instance_);
  }

 private:
  [[nodiscard]] Point point_of(std::size_t node) const {
    if (!instance_.has_positions) return {};
    if (!points_.contains(node))
      points_section_.fail(fmt::format("node {} has no coordinates", node));
    return points_.at(node);
  }

  void take_one_service_time() {
    std::set<double> times;
    for (std::size_t node = 1; node <= dimension_; ++node) {
      if (!depots_.contains(node)) times.insert(service_times_[node]);
    }
    if (times.size() > 1 && limits_length(instance_.model))
      keys_.at("SERVICE_TIME_SECTION")
          .fail("clrip does not model service times that differ by site");
    instance_.model.service_time = *times.begin();
  }

  void read_key(const WordLine& line) {
    const std::string& key = line.words.front();
    Model& model = instance_.model;
    section_ = key;
    if (key == "COMMENT" && !reading_.stated_cost) reading_.stated_cost = cost_in_comment(line);
    if (key == "NAME" || key == "COMMENT" || key == "DISPLAY_DATA_TYPE" || key == "NODE_COORD_TYPE")
      return;
    if (!keys_.emplace(key, line.where).second) line.where.fail(in_quotes(key) + " is given twice");
    if (key == "TYPE") {
      refuse_if_unmodelled(line.word(1, key).text, line.where);
      const std::string type = lowercase(line.words[1]);
      if (type == "tsp" || type == "atsp")
        line.where.fail("this is a travelling salesman problem, which has no demands");
      // A type that is one letter off is another problem, and no misspelling.
      static const std::vector<std::string> known = {"cvrp",  "acvrp", "dcvrp",
                                                     "hfvrp", "mdvrp", "vrp"};
      if (std::ranges::count(known, type) == 0)
        line.where.fail(fmt::format("clrip does not model the TYPE {}; it reads {}",
                                    in_quotes(line.words[1]), listed(known)));
      has_fleet_type_ = type == "hfvrp";
    } else if (key == "DIMENSION") {
      dimension_ = whole_number(line.word(1, key), 2, max_retailers + max_depots);
    } else if (key == "CAPACITY") {
      model.route_capacity = positive_amount(line.word(1, key));
    } else if (key == "DISTANCE" || key == "VEHICLES_MAX_DISTANCE") {
      if (const double longest = amount(line.word(1, key)); longest > 0)
        model.max_route_length = longest;
    } else if (key == "SERVICE_TIME") {
      model.service_time = amount(line.word(1, key));
    } else if (key == "VEHICLES") {
      vehicles_.set_count(line.word(1, key));
    } else if (key == "EDGE_WEIGHT_TYPE") {
      read_metric(line.word(1, key));
    } else if (key == "EDGE_WEIGHT_FORMAT") {
      layout_ = line.word(1, key);
    } else {
      start_section(line);
    }
  }

  static void refuse_if_unmodelled(const std::string& name, const Location& where) {
    if (const char* rule = find_unmodelled_key(name))
      where.fail(
          fmt::format("{} stands for {}, which clrip does not support", in_quotes(name), rule));
  }

  void read_metric(const Node& type) {
    static const std::map<std::string, Metric> metrics = {{"euc_2d", Metric::euclidean_round},
                                                          {"ceil_2d", Metric::euclidean_ceil},
                                                          {"exact_2d", Metric::euclidean},
                                                          {"explicit", Metric::euclidean}};
    const auto found = metrics.find(lowercase(type.text));
    if (found == metrics.end())
      type.fail("clrip reads EUC_2D, CEIL_2D, EXACT_2D and EXPLICIT, and not " +
                in_quotes(type.text));
    instance_.model.metric = found->second;
    is_explicit_ = found->first == "explicit";
  }

  void start_section(const WordLine& line) {
    if (section_ == "EDGE_WEIGHT_SECTION") {
      if (!is_explicit_ || !layout_ || dimension_ == 0)
        line.where.fail(
            "expected DIMENSION, EDGE_WEIGHT_TYPE: EXPLICIT and EDGE_WEIGHT_FORMAT before this");
      if (dimension_ > max_matrix_sites)
        line.where.fail(fmt::format("past the limit of {} sites for a matrix", max_matrix_sites));
      matrix_.emplace(*layout_, dimension_);
    } else if (section_ == "NODE_COORD_SECTION" || section_ == "DISPLAY_DATA_SECTION") {
      // Places for drawing serve only where there are no true ones.
      if (section_ == "NODE_COORD_SECTION") points_.clear();
      skips_section_ = !points_.empty();
      if (!skips_section_) points_section_ = line.where;
      return;
    } else if (section_ != "DEMAND_SECTION" && section_ != "DEPOT_SECTION" &&
               section_ != "SERVICE_TIME_SECTION" && !VrplibVehicles::has_section(section_)) {
      refuse_if_unmodelled(section_, line.where);
      line.where.fail(in_quotes(section_) +
                      " is not part of the capacitated vehicle routing problem as clrip reads it");
    }
    skips_section_ = false;
  }

  void read_row(const WordLine& line) {
    if (!section_.ends_with("_SECTION") || dimension_ == 0)
      line.where.fail("expected DIMENSION and a section's title before these numbers");
    if (skips_section_) return;
    if (VrplibVehicles::has_section(section_)) return vehicles_.read(section_, line);
    const auto node_at = [&](std::size_t index) {
      return whole_number(line.word(index, "the node's number"), 1,
                          static_cast<double>(dimension_));
    };
    if (section_ == "EDGE_WEIGHT_SECTION") {
      for (std::size_t i = 0; i < line.words.size(); ++i)
        matrix_.value().add(line.word(i, "a distance"));
      return;
    }
    if (section_ == "DEPOT_SECTION") {
      if (line.words.size() > (line.words.back() == "-1" ? 2 : 1))
        line.where.fail("expected 1 value on a line of DEPOT_SECTION");
      if (line.words.front() != "-1") depots_.insert(node_at(0));
      if (depots_.size() > max_depots)
        line.where.fail("past the limit of " + counted(max_depots, "depot"));
      return;
    }
    const std::size_t node = node_at(0);
    const bool is_amount = section_ == "DEMAND_SECTION" || section_ == "SERVICE_TIME_SECTION";
    if (line.words.size() != (is_amount ? 2 : 3))
      line.where.fail("expected " + counted(is_amount ? 2 : 3, "value") + " on a line of " +
                      section_);
    bool is_new = false;
    if (section_ == "DEMAND_SECTION") {
      is_new = demands_.emplace(node, amount(line.word(1, "the demand"))).second;
    } else if (is_amount) {
      is_new = service_times_.emplace(node, amount(line.word(1, "the service time"))).second;
    } else {
      is_new =
          points_.emplace(node, Point{coordinate(line.word(1, "x")), coordinate(line.word(2, "y"))})
              .second;
    }
    if (!is_new) line.where.fail(fmt::format("node {} is given twice", node));
  }

  Location source_;
  Reading& reading_;
  Instance instance_;
  std::map<std::string, Location> keys_;
  std::string section_;
  bool skips_section_ = false;
  std::size_t dimension_ = 0;
  bool is_explicit_ = false;
  bool has_fleet_type_ = false;
  VrplibVehicles vehicles_;
  std::optional<Node> layout_;
  std::optional<TsplibMatrix> matrix_;
  // These go by a node's number in the file, which counts from 1.
  std::map<std::size_t, Point> points_;
  Location points_section_;
  std::map<std::size_t, double> demands_;
  std::map<std::size_t, double> service_times_;
  std::set<std::size_t> depots_;
};

/// The EDGE_WEIGHT_TYPE that gives the instance's distances.
std::string weight_type_of(const Instance& instance) {
  if (instance.distances) return "EXPLICIT";
  if (instance.model.metric == Metric::euclidean_round) return "EUC_2D";
  if (instance.model.metric == Metric::euclidean_ceil) return "CEIL_2D";
  return instance.model.metric == Metric::euclidean ? "EXACT_2D" : "EXPLICIT";
}

}  // namespace

Instance parse_vrplib(const std::string& text, const Location& source, Reading& reading) {
  VrplibReader reader(source, reading);
  WordLines lines(text, source, WordLines::Colons::as_spaces);
  for (auto line = lines.next(); line && line->words.front() != "EOF"; line = lines.next())
    reader.read(*line);
  return std::move(reader).finish();
}

std::optional<std::string> find_beyond_vrplib(const Instance& instance) {
  const Model& model = instance.model;
  if (instance.depots.size() > 1) return "several depots";
  if (model.objective != Objective::distance) return "the inventory objective";
  if (!model.fleet.empty()) return "a fleet";
  if (!model.terms.empty()) return "terms";
  if (has_missing_roads(instance)) return "missing roads";
  if (model.dispatch_cost != 0) return "a dispatch_cost";
  if (weight_type_of(instance) == "EXPLICIT" && node_count(instance) > max_matrix_sites)
    return "so many sites under this metric";
  return std::nullopt;
}

/// HGS-CVRP skips the first three lines, and takes only the later keys that it knows.
std::string instance_to_vrplib(const Instance& instance) {
  const std::vector<std::size_t> nodes = nodes_in_file_order(instance);
  const Model& model = instance.model;
  const std::string type = weight_type_of(instance);
  std::string text = fmt::format(
      "NAME : instance\nCOMMENT : written by clrip\nTYPE : CVRP\nDIMENSION : {}\nEDGE_WEIGHT_TYPE "
      ": {}\nCAPACITY : {}\n",
      nodes.size(), type, model.route_capacity);
  double most_routes = unlimited;
  for (const SideRow& row : count_rows(instance)) most_routes = std::min(most_routes, row.limit);
  if (most_routes < unlimited) text += fmt::format("VEHICLES : {}\n", most_routes);
  if (model.max_route_length < unlimited) {
    text += fmt::format("DISTANCE : {}\n", model.max_route_length);
    if (model.service_time > 0) text += fmt::format("SERVICE_TIME : {}\n", model.service_time);
  }
  if (type == "EXPLICIT") {
    text += "EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n";
    for (const std::size_t from : nodes) {
      for (const std::size_t to : nodes)
        text += fmt::format(" {}", reference_distance(instance, from, to));
      text += '\n';
    }
  }
  if (instance.has_positions) {
    text += "NODE_COORD_SECTION\n";
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const Point at = position_of(instance, nodes[i]);
      text += fmt::format("{} {} {}\n", i + 1, at.x, at.y);
    }
  }
  text += "DEMAND_SECTION\n1 0\n";
  for (std::size_t i = 0; i < instance.retailers.size(); ++i)
    text += fmt::format("{} {}\n", i + 2, instance.retailers[i].demand);
  return text + "DEPOT_SECTION\n1\n-1\nEOF\n";
}

}  // namespace clrip
