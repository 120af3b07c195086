#include "engine/files/instance_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/files/distance_matrix.hpp"
#include "engine/files/instance_format.hpp"
#include "engine/files/json.hpp"
#include "engine/files/lrp_formats.hpp"
#include "engine/files/model_settings.hpp"
#include "engine/files/sites.hpp"
#include "engine/files/vrplib.hpp"
#include "engine/files/yaml.hpp"
#include "engine/files/yaml_limits.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/limits.hpp"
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

void apply_csv(const Assignments& assignments, CsvOptions& options) {
  std::vector<std::string> keys = {"encoding", "decimal"};
  for (const std::string& column : column_keys()) keys.push_back("columns." + column);
  Node{.kind = Node::Kind::map, .children = assignments}.allow_only(keys);
  for (const Node& entry : assignments) {
    if (entry.key == "encoding") {
      options.code_page.name = trim(entry.scalar());
      if (!is_known_encoding(options.code_page.name)) {
        entry.fail(in_quotes(entry.text) +
                   " is not one that 'iconv --list' has, such as windows-1252 or cp949");
      }
    } else if (entry.key == "decimal") {
      options.decimal =
          choice_of(entry, {"point", "comma"}) == "point" ? DecimalSign::point : DecimalSign::comma;
    } else {
      std::vector<std::string>& titles = options.titles[entry.key.substr(entry.key.find('.') + 1)];
      titles.clear();
      for (const Node& title : entry.items()) titles.emplace_back(trim(title.scalar()));
    }
  }
}

/// Reads one instance document, and the CSV files that it or the changes name.
class Reader {
 public:
  Reader(const Node& document, fs::path folder, const InstanceChanges& changes)
      : document_(document), folder_(std::move(folder)), changes_(changes) {
    document.allow_only({"name", "model", "csv", "depots", "retailers", "distances"});
    apply_csv(section(document, "csv"), options_);
    apply_csv(changes.csv, options_);
  }

  Instance read() && {
    if (const Node* name = document_.find("name")) instance_.name = name->scalar();
    const Assignments model = section(document_, "model");
    const Node* metric = find_assignment(changes_.model, "metric");
    const Node depots = sites("depots", depot_columns(), max_depots);
    const Node retailers = sites("retailers", retailer_columns(), max_retailers);
    read_sites(depots, retailers, metric != nullptr ? metric : find_assignment(model, "metric"),
               instance_);
    if (const Node* distances = find("distances")) {
      instance_.distances = std::make_shared<const std::vector<double>>(matrix(*distances));
    } else if (!instance_.has_positions) {
      depots.items().front().fail(
          "the sites need x and y, or lat and lon, unless distances are given");
    }
    apply_model(model, instance_);
    apply_model(changes_.model, instance_);
    check_own_lead_times(retailers);
    return std::move(instance_);
  }

 private:
  [[nodiscard]] const Node* find(std::string_view key) const {
    const Node* changed = find_assignment(changes_.tables, key);
    return changed != nullptr ? changed : document_.find(key);
  }

  [[nodiscard]] fs::path file_named(const Node& entry) const {
    fs::path file = (&entry == document_.find(entry.key) ? folder_ : "") / entry.text;
    std::error_code error;
    if (!fs::exists(file, error) && !error)
      entry.fail("there is no file " + printable(file.string()));
    return file;
  }

  [[nodiscard]] Node sites(std::string_view key, const std::vector<CsvColumn>& columns,
                           std::size_t most) const {
    const Node& entry = find(key) != nullptr ? *find(key) : document_.at(key);
    if (entry.items().size() > most) entry.fail(fmt::format("past the limit of {}", most));
    if (entry.kind != Node::Kind::scalar) return entry;
    const fs::path file = file_named(entry);
    return CsvTable(read_text(file, options_.code_page), Location(file.string()), columns, options_)
        .rows(most);
  }

  [[nodiscard]] std::vector<double> matrix(const Node& entry) const {
    if (node_count(instance_) > max_matrix_sites)
      entry.fail(fmt::format("past the limit of {} sites for a matrix", max_matrix_sites));
    if (entry.kind != Node::Kind::scalar) return distances_from(entry, instance_);
    const fs::path file = file_named(entry);
    return parse_distances(read_text(file, options_.code_page), Location(file.string()), instance_,
                           options_);
  }

  void check_own_lead_times(const Node& retailers) const {
    if (instance_.model.lead_time_demand.distribution == Distribution::normal) return;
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
  CsvOptions options_{.code_page = {.option = "--encoding or csv.encoding"},
                      .decimal_option = "--decimal or csv.decimal"};
  Instance instance_;
};

Instance changed_benchmark(Instance instance, const InstanceChanges& changes) {
  for (const Node& table : changes.tables) table.fail("does not go with a benchmark file");
  apply_model(changes.model, instance);
  return instance;
}

/// A picture or an archive is in no known format, and its encoding is beside the point.
std::string text_of_instance(const fs::path& file) {
  const Location source(file.string());
  const std::string bytes = read_bytes(file);
  try {
    return decode_text(bytes, source);
  } catch (const InputError&) {
    if (format_of(bytes, file) == InstanceFormat::unknown) source.fail(unknown_format_message);
    throw;
  }
}

Instance parse_any_format(const fs::path& file, const InstanceChanges& changes) {
  const Location source(file.string());
  const std::string extension = lowercase(file.extension().string());
  if (extension == ".csv") {
    source.fail(
        "a CSV file is one table, not an instance; name it under depots or retailers in an "
        "instance file, or after --depots or --retailers");
  }
  const std::string text = text_of_instance(file);
  const InstanceFormat format = format_of(text, file);
  if (format == InstanceFormat::unknown) source.fail(unknown_format_message);
  if (format == InstanceFormat::prodhon)
    return changed_benchmark(parse_prodhon(text, source), changes);
  if (format == InstanceFormat::akca) return changed_benchmark(parse_akca(text, source), changes);
  if (format == InstanceFormat::vrplib)
    return changed_benchmark(parse_vrplib(text, source), changes);
  if (format == InstanceFormat::json) {
    const Node document = parse_json(text, source);
    if (document.find("customers") != nullptr)
      return changed_benchmark(schneider_from(document), changes);
    return instance_from(document, file.parent_path(), changes);
  }
  check_instance_size(text, source);
  return instance_from(parse_yaml(text, source), file.parent_path(), changes);
}

}  // namespace

std::vector<std::string> column_keys() {
  std::vector<std::string> keys = keys_of(depot_columns());
  for (const std::string& key : keys_of(retailer_columns())) {
    if (std::ranges::count(keys, key) == 0) keys.push_back(key);
  }
  keys.insert(keys.end(), {"from", "to", "distance"});
  return keys;
}

Instance instance_from(const Node& document, const fs::path& folder,
                       const InstanceChanges& changes) {
  return Reader(document, folder, changes).read();
}

Instance load_instance(const fs::path& file, const InstanceChanges& changes) {
  Instance instance = parse_any_format(file, changes);
  if (instance.name.empty()) instance.name = file.stem().string();
  return instance;
}

Instance read_instance(const fs::path& file) {
  Instance instance = load_instance(file);
  if (const auto flaw = find_flaw(instance)) Location(file.string()).fail(*flaw);
  return instance;
}

}  // namespace clrip
