#include "experiments/spec/best_known.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/files/documents/assignments.hpp"
#include "engine/files/tables/titled_table.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {

constexpr std::size_t max_rows = 200'000;

void attach_best_known(const Node& file_name, const std::filesystem::path& folder,
                       const std::vector<InstanceSource>& sources, std::vector<Case>& cases) {
  const std::filesystem::path file = folder / file_name.scalar();
  const Sheet sheet{read_text(file), Location(file.string())};
  const TableOptions options;
  const TitledTable table(
      sheet, {{{"instance", "name"}, false}, {{"best_known", "best", "bks", "cost"}}}, options);
  table.check_header();
  const LocalNumbers numbers = table.numbers();
  std::map<std::string, double> costs;
  for (const SheetRow& record : table.records(max_rows)) {
    const Node row = table.row_of(record, numbers);
    const Node& name = row.at("instance");
    if (!costs.emplace(name.text, amount(row.at("best_known"))).second)
      name.fail(in_quotes(name.text) + " is listed twice");
  }
  std::map<std::string, Digest> matched;
  for (Case& one : cases) {
    const auto found = costs.find(one.name);
    const InstanceSource& source = sources[one.family];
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
    one.best_known = found->second;
    if (matched.emplace(one.name, one.instance).first->second != one.instance) {
      file_name.fail("one cost cannot serve " + in_quotes(one.name) +
                     ", which the spec's axes vary");
    }
  }
  if (matched.empty())
    file_name.fail("lists none of the instances, such as " + in_quotes(cases.front().name));
}

}  // namespace clrip
