#include "experiments/spec/best_known.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/files/documents/assignments.hpp"
#include "engine/files/review.hpp"
#include "engine/files/tables/titled_table.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {

namespace {

constexpr std::size_t max_rows = 200'000;

struct Listed {
  double cost = 0;
  std::optional<double> bound = std::nullopt;
  std::optional<Node> digest = std::nullopt;
};

using Costs = std::map<std::string, Listed>;

Costs read_costs(const std::filesystem::path& file, std::vector<std::string>& warnings) {
  const Sheet sheet{read_text(file), Location(file.string())};
  const TableOptions options;
  // "Best" and "Cost" may as well be what some solver found, so they come last.
  const TitledTable table(
      sheet,
      {{{"instance", "name", "file", "instance name"}, false},
       {{"best_known", "bks", "best known solution", "best known cost", "best", "cost"}},
       {.names = {"proven_bound"}, .is_required = false},
       {.names = {"instance_key"}, .is_number = false, .is_required = false}},
      options);
  table.check_header();
  if (const ColumnMatch& cost = table.matches().at(1);
      !cost.rivals.empty() && title_key(table.titles()[cost.best.front()]) != "bestknown") {
    warnings.push_back(table.header().where().describe(
        fmt::format("took {} as the best-known cost, and not {}. The title best_known settles it.",
                    in_quotes(table.titles()[cost.best.front()]),
                    in_quotes(table.titles()[cost.rivals.front()]))));
  }
  const LocalNumbers numbers = table.numbers();
  Costs costs;
  for (const SheetRow& row : table.rows(max_rows)) {
    const Node entry = table.node_of(row, numbers);
    const Node& name = entry.at("instance");
    Listed listed{amount(entry.at("best_known"))};
    if (const Node* bound = entry.find("proven_bound")) {
      listed.bound = amount(*bound);
      if (listed.bound > listed.cost) bound->fail("is above the best-known cost");
    }
    if (const Node* digest = entry.find("instance_key")) listed.digest = *digest;
    if (!costs.emplace(name.text, std::move(listed)).second)
      name.fail(in_quotes(name.text) + " is listed twice");
  }
  return costs;
}

}  // namespace

void attach_best_known(const Node& file_name, const std::filesystem::path& folder,
                       std::vector<InstanceSource>& sources, std::vector<Case>& cases) {
  const Costs costs = read_costs(folder / file_name.scalar(), sources.front().reading.warnings);
  std::map<std::string, Digest> matched;
  for (Case& one : cases) {
    auto found = costs.find(one.name);
    InstanceSource& source = sources[one.family];
    if (found == costs.end() && source.is_file && one.name == source.own_name) {
      const std::string name = source.file.filename().string();
      const auto is_named_so = [&](const InstanceSource& other) {
        return other.file.filename() == name && other.file != source.file;
      };
      if (costs.contains(name) && std::ranges::none_of(sources, is_named_so))
        found = costs.find(name);
    }
    if (found == costs.end() && source.is_file && costs.contains(source.own_name)) {
      // Only the first file of a name keeps it, and the cost may as well be meant for this one.
      const InstanceSource& first =
          *std::ranges::find(sources, source.own_name, &InstanceSource::own_name);
      file_name.fail(fmt::format(
          "the cost of {} could be that of {} or of {}; give those instances different names",
          in_quotes(source.own_name), printable(first.file.string()),
          printable(source.file.string())));
    }
    if (found == costs.end()) continue;
    const auto& [cost, bound, digest] = found->second;
    if (digest && lowercase(digest->text) != one.instance.hex()) {
      digest->fail(fmt::format("this cost is for another {}: its sites or its model differ here",
                               in_quotes(one.name)));
    }
    one.best_known = cost;
    one.proven_bound = bound;
    if (const auto doubt = source.is_file && source.levels.at("metric") != "euclidean"
                               ? doubt_about_rounding(source.make(1), cost)
                               : std::nullopt) {
      source.reading.warnings.push_back(
          fmt::format("The best-known cost of {} is {}{}", in_quotes(one.name), cost, *doubt));
    }
    if (matched.emplace(one.name, one.instance).first->second != one.instance) {
      file_name.fail("one cost cannot serve " + in_quotes(one.name) +
                     ", which the spec's axes vary");
    }
  }
  if (matched.empty())
    file_name.fail("lists none of the instances, such as " + in_quotes(cases.front().name));
}

}  // namespace clrip
