#include "analysis/plan/plan_formats.hpp"

#include <array>

#include "analysis/figures/route_map.hpp"
#include "analysis/plan/plan_page.hpp"
#include "analysis/plan/plan_tables.hpp"
#include "engine/files/benchmarks/vrplib_solution.hpp"
#include "engine/files/plan_geojson.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/support/temporary_folder.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

std::string drawn_by_gnuplot(const Instance& instance, const Outcome& outcome,
                             const char* extension) {
  const TemporaryFolder scratch;
  Figure map = route_map(instance, {{instance.name, outcome.solution}});
  if (const std::string problem = draw_figures({&map}, scratch.path()); !problem.empty())
    throw InputError(problem);
  return read_bytes(scratch.path() / (map.name + extension));
}

constexpr std::array<PlanFormat, 7> plan_formats = {{
    {PlanFormat::Kind::solution, ".json", solution_to_json},
    {PlanFormat::Kind::map, ".html", plan_to_html},
    {PlanFormat::Kind::map, ".geojson", plan_to_geojson},
    {PlanFormat::Kind::map, ".svg",
     [](const Instance& instance, const Outcome& outcome) {
       return drawn_by_gnuplot(instance, outcome, ".svg");
     }},
    {PlanFormat::Kind::map, ".pdf",
     [](const Instance& instance, const Outcome& outcome) {
       return drawn_by_gnuplot(instance, outcome, ".pdf");
     }},
    {PlanFormat::Kind::stops, ".csv", stops_to_csv},
    {PlanFormat::Kind::stops, ".sol", solution_to_vrplib},
}};

}  // namespace

const PlanFormat& PlanFormat::of(const std::filesystem::path& file, std::optional<Kind> among,
                                 const Instance& instance, const Location& where) {
  std::vector<std::string> known;
  for (const PlanFormat& format : plan_formats) {
    if (among && format.kind != among) continue;
    if (known.emplace_back(format.extension) != lowercase(file.extension().string())) continue;
    if (format.kind == Kind::map && !instance.has_positions)
      where.fail("the sites have no coordinates");
    if (format.extension == ".sol" && instance.depots.size() != 1)
      where.fail("a .sol file names no depots, so it needs an instance with one");
    return format;
  }
  where.fail("the file must end in one of " + join(known, ", "));
}

}  // namespace clrip
