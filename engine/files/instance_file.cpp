#include "engine/files/instance_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/detail/limits.hpp"
#include "clrip/detail/stock_items.hpp"
#include "clrip/error.hpp"
#include "engine/files/benchmarks/lrp_formats.hpp"
#include "engine/files/benchmarks/vrplib.hpp"
#include "engine/files/distances/distance_matrix.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/documents/yaml_limits.hpp"
#include "engine/files/instance_format.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/files/model_keys/product_settings.hpp"
#include "engine/files/model_keys/term_settings.hpp"
#include "engine/files/named_tables.hpp"
#include "engine/files/review.hpp"
#include "engine/files/sites/sites.hpp"
#include "engine/files/tables/workbook.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

Assignments section(const Node& document, std::string_view key) {
  const Node* map = document.find(key);
  return map == nullptr ? Assignments{} : flatten(*map);
}

void apply_csv(const Assignments& assignments, TableOptions& options) {
  std::vector<std::string> keys = {"encoding", "decimal", "opening_cost"};
  for (const std::string& column : column_keys()) keys.push_back("columns." + column);
  for (const std::string& product : options.products) keys.push_back("columns.demand." + product);
  for (const std::vector<std::string>& names : options.own_numbers) {
    for (const std::string& name : names) keys.push_back("columns." + name);
  }
  Node{.kind = Node::Kind::map, .children = assignments}.allow_only(keys);
  for (const Node& entry : assignments) {
    if (entry.key == "encoding") {
      options.code_page.name = trim(entry.scalar());
      if (!is_known_encoding(options.code_page.name)) {
        entry.fail(in_quotes(entry.text) +
                   " is not one that 'iconv --list' has, such as windows-1252 or cp949");
      }
    } else if (entry.key == "decimal") {
      options.decimal = choice_of(entry, decimal_signs);
    } else if (entry.key == "opening_cost") {
      options.opening_cost = amount(entry);
      options.titles["opening_cost"] = {"none"};
    } else {
      std::vector<std::string>& titles = options.titles[entry.key.substr(entry.key.find('.') + 1)];
      titles.clear();
      for (const Node& title : entry.items()) titles.emplace_back(trim(title.scalar()));
    }
  }
}

void apply_and_note(const Assignments& model, Instance& instance, Reading& reading) {
  note_formulas(model, reading.formulas);
  apply_model(model, instance, reading.formulas);
  reading.demand_scale = demand_scale_in(model, reading.demand_scale);
  for (const Node& assignment : model) reading.given_keys.insert(assignment.key);
}

/// Reads one instance document, and the tables that it or the changes name.
class Reader {
 public:
  Reader(const Node& document, fs::path folder, const InstanceChanges& changes, Reading& reading)
      : document_(document),
        folder_(std::move(folder)),
        changes_(changes),
        reading_(reading),
        tables_(options_, reading) {
    document.allow_only(
        {"name", "model", "csv", "sites", "depots", "retailers", "demands", "distances"});
    // The tables' columns depend on the formulas, and on the products, whose other keys wait for
    // the sites.
    Assignments model = section(document, "model");
    model.insert(model.end(), changes.model.begin(), changes.model.end());
    note_formulas(model, reading_.formulas);
    note_formulas(changes.later_formulas, reading_.formulas);
    const OwnNames own_names = own_names_in(reading_.formulas);
    options_.own_numbers = {own_names.of_depots, own_names.of_retailers};
    options_.products = products_named_in(model);
    for (const std::string& name : options_.products) instance_.model.products.push_back({name});
    if (const std::optional<TableName> demands = find({"demands"})) {
      if (options_.products.empty())
        demands->entry.fail("needs products in the model, such as products: {milk: {}}");
      options_.has_demand_table = true;
    }
    apply_csv(section(document, "csv"), options_);
    apply_csv(changes.csv, options_);
    for (const auto& [name, sheet] : changes.sheets) tables_.add(name, sheet);
  }

  Instance read() && {
    if (const Node* name = document_.find("name")) instance_.name = name->scalar();
    const Assignments model = section(document_, "model");
    const Node* metric = find_assignment(changes_.model, "metric");
    const Node depots = sites(Role::depot, max_depots);
    Node retailers = sites(Role::retailer, max_retailers);
    if (const std::optional<TableName> demands = find({"demands"})) {
      if (!retailers.is_list()) retailers.fail("expected a list of retailers");
      tables_.demands(*demands, retailers);
    }
    check_one_system(tables_.systems());
    read_sites(depots, retailers, metric != nullptr ? metric : find_assignment(model, "metric"),
               options_, instance_);
    const std::optional<TableName> distances = find({"distances"});
    if (distances) {
      instance_.distances = std::make_shared<const std::vector<double>>(matrix(*distances));
    } else if (!instance_.has_positions) {
      depots.items().front().fail(
          "the sites need x and y, or lat and lon, unless distances are given");
    }
    tables_.report_unused_sheets(distances.has_value());
    apply_and_note(model, instance_, reading_);
    apply_and_note(changes_.model, instance_, reading_);
    apply_coordinate_system(tables_.systems(), instance_, reading_);
    check_own_lead_times(retailers);
    return std::move(instance_);
  }

 private:
  /// The first of the keys that the changes have, or else the first that the document has.
  [[nodiscard]] std::optional<TableName> find(std::initializer_list<std::string> keys) const {
    for (const std::string& key : keys) {
      if (const Node* changed = find_assignment(changes_.tables, key))
        return TableName{*changed, ""};
    }
    for (const std::string& key : keys) {
      if (const Node* own = document_.find(key)) return TableName{*own, folder_};
    }
    return std::nullopt;
  }

  [[nodiscard]] Node sites(Role role, std::size_t most) {
    const auto key_of = [](Role one) { return roles.of(one) + 's'; };
    const std::optional<TableName> name = find({key_of(role), "sites"});
    const Node& entry = name ? name->entry : document_.at(key_of(role));
    if (entry.items().size() > most) entry.fail(fmt::format("past the limit of {}", most));
    if (entry.kind == Node::Kind::scalar)
      return tables_.sites(role, name.value(), find({key_of(other_than(role)), "sites"}));
    if (entry.key == "sites") entry.fail("expected a file; list sites under depots and retailers");
    reading_.facts.push_back(entry.where.at_line(0).describe(
        fmt::format("read {}.", counted(entry.items().size(), roles.of(role)))));
    return entry;
  }

  [[nodiscard]] std::vector<double> matrix(const TableName& name) {
    if (node_count(instance_) > max_matrix_sites)
      name.entry.fail(fmt::format("past the limit of {} sites for a matrix", max_matrix_sites));
    if (name.entry.kind != Node::Kind::scalar) return distances_from(name.entry, instance_);
    return tables_.distances(name, instance_);
  }

  void check_own_lead_times(const Node& retailers) const {
    if (has_normal_demand(instance_.model)) return;
    for (const Node& site : retailers.items()) {
      for (const char* key : {"lead_time_mean", "lead_time_sd"}) {
        if (const Node* own = site.find(key))
          own->fail("needs the model's lead_time_demand.distribution to be normal");
      }
    }
  }

  const Node& document_;
  fs::path folder_;
  const InstanceChanges& changes_;
  TableOptions options_{.code_page = {.option = "--encoding or csv.encoding"},
                        .decimal_option = "--decimal or csv.decimal",
                        .takes_titles = true};
  Reading& reading_;
  NamedTables tables_;
  Instance instance_;
};

Instance changed_benchmark(Instance instance, const Location& source,
                           const InstanceChanges& changes, Reading& reading) {
  for (const Node& table : changes.tables) table.fail("does not go with a benchmark file");
  reading.facts.push_back(source.describe(
      fmt::format("read a benchmark of {} and {}.", counted(instance.depots.size(), "depot"),
                  counted(instance.retailers.size(), "retailer"))));
  reading.given_keys = {"route_capacity", "dispatch_cost", "distance_cost"};
  apply_and_note(changes.model, instance, reading);
  return instance;
}

Instance from_sites_alone(const fs::path& file, const InstanceChanges& changes, Reading& reading) {
  const Node sites{.kind = Node::Kind::scalar, .key = "sites", .text = file.string()};
  return Reader({.kind = Node::Kind::map, .children = {sites}}, {}, changes, reading).read();
}

/// A picture or an archive is in no known format, and its encoding is beside the point.
std::string text_of_instance(std::string bytes, const fs::path& file) {
  const Location source(file.string());
  const bool is_known = format_of(bytes, file) != InstanceFormat::unknown;
  try {
    return decode_text(std::move(bytes), source);
  } catch (const InputError&) {
    if (!is_known) source.fail(unknown_format_message);
    throw;
  }
}

/// For the formats that a file does not announce. An error then says what it was taken for.
template <class Parse>
auto taken_for(const char* format, const Parse& parse) try {
  return parse();
} catch (const InputError& error) {
  throw InputError(fmt::format("{} (the file was taken for {})", error.what(), format));
}

Instance parse_any_format(const fs::path& file, const InstanceChanges& changes, Reading& reading) {
  const Location source(file.string());
  const std::string extension = lowercase(file.extension().string());
  if (extension == ".csv") {
    source.fail(
        "a CSV file is one table, not an instance; name it after --sites, --depots or --retailers, "
        "or under those keys in an instance file");
  }
  std::string bytes = read_bytes(file);
  if (is_workbook(bytes)) return from_sites_alone(file, changes, reading);
  const std::string text = text_of_instance(std::move(bytes), file);
  const InstanceFormat format = format_of(text, file);
  const auto changed = [&](Instance benchmark) {
    return changed_benchmark(std::move(benchmark), source, changes, reading);
  };
  if (format == InstanceFormat::unknown) source.fail(unknown_format_message);
  if (format == InstanceFormat::solomon)
    source.fail("this is in Solomon's format, for time windows, which clrip does not support");
  if (format == InstanceFormat::prodhon) {
    return changed(taken_for("Prodhon's format of location-routing, since it is only numbers",
                             [&] { return parse_prodhon(text, source); }));
  }
  if (format == InstanceFormat::akca) {
    return changed(taken_for("Akca's format of location-routing, by its first two lines",
                             [&] { return parse_akca(text, source); }));
  }
  if (format == InstanceFormat::cordeau) {
    return changed(taken_for("Cordeau's format, by its first two lines",
                             [&] { return parse_cordeau(text, source); }));
  }
  if (format == InstanceFormat::vrplib) return changed(parse_vrplib(text, source, reading));
  if (format == InstanceFormat::json) {
    const Node document = parse_json(text, source);
    if (document.find("customers") != nullptr) {
      return changed(taken_for("Schneider and Löffler's format, since it has the key customers",
                               [&] { return schneider_from(document); }));
    }
    if (document.find("features") != nullptr) return from_sites_alone(file, changes, reading);
    return instance_from(document, file.parent_path(), changes, &reading);
  }
  const std::size_t most_values = check_instance_size(text, source);
  const auto parse = [&] { return parse_yaml(text, source, most_values); };
  const bool says_yaml = extension == ".yaml" || extension == ".yml";
  return instance_from(says_yaml ? parse() : taken_for("clrip's own YAML", parse),
                       file.parent_path(), changes, &reading);
}

}  // namespace

std::vector<std::string> column_keys() {
  std::vector<std::string> keys = keys_of(site_columns_with_loose_positions(Role::depot));
  for (const std::string& key : keys_of(site_columns(Role::retailer))) {
    if (std::ranges::count(keys, key) == 0) keys.push_back(key);
  }
  keys.insert(keys.end(), {"from", "to", "distance", "retailer", "product"});
  return keys;
}

Instance instance_from(const Node& document, const fs::path& folder, const InstanceChanges& changes,
                       Reading* reading) {
  Reading unheard;
  return Reader(document, folder, changes, reading != nullptr ? *reading : unheard).read();
}

Instance load_instance(const fs::path& file, const InstanceChanges& changes, Reading* reading) {
  Reading unheard;
  Instance instance = parse_any_format(file, changes, reading != nullptr ? *reading : unheard);
  if (instance.name.empty()) instance.name = file.stem().string();
  return instance;
}

Instance load_as_given(const fs::path& file, const InstanceChanges& changes, Reading& reading) {
  Instance instance = file.empty() ? instance_from({.kind = Node::Kind::map}, {}, changes, &reading)
                                   : load_instance(file, changes, &reading);
  if (file.empty()) instance.name = "network";
  review(instance, reading);
  check_formulas(instance, reading.formulas);
  instance = with_demand_scaled(std::move(instance), reading.demand_scale);
  if (const auto flaw = find_bad_field(instance)) Location(file.string()).fail(*flaw);
  return instance;
}

}  // namespace clrip
