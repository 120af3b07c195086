#include "cli/plan_files.hpp"

#include <algorithm>
#include <array>

#include "analysis/figures/route_map.hpp"
#include "analysis/plan/plan_page.hpp"
#include "analysis/plan/plan_tables.hpp"
#include "engine/files/plan_geojson.hpp"
#include "engine/files/vrplib.hpp"
#include "engine/support/temporary_folder.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip::cli {
namespace {

std::string drawn_by_gnuplot(const Instance& instance, const Outcome& outcome,
                             const char* extension) {
  const TemporaryFolder scratch;
  Figure map = route_map(instance, {{instance.name, outcome.solution}});
  if (const std::string problem = draw_figures({&map}, scratch.path()); !problem.empty())
    Location("--map").fail(problem);
  return read_bytes(scratch.path() / (map.name + extension));
}

struct PlanFormat {
  std::string_view option;
  std::string_view extension;
  std::string (*write)(const Instance&, const Outcome&);
};

constexpr std::array<PlanFormat, 6> plan_formats = {{
    {"--map", ".html", plan_to_html},
    {"--map", ".geojson", plan_to_geojson},
    {"--map", ".svg",
     [](const Instance& instance, const Outcome& outcome) {
       return drawn_by_gnuplot(instance, outcome, ".svg");
     }},
    {"--map", ".pdf",
     [](const Instance& instance, const Outcome& outcome) {
       return drawn_by_gnuplot(instance, outcome, ".pdf");
     }},
    {"--routes", ".csv", stops_to_csv},
    {"--routes", ".sol",
     [](const Instance& /*instance*/, const Outcome& outcome) {
       return solution_to_vrplib(outcome);
     }},
}};

std::vector<std::pair<std::filesystem::path, PlanFormat>> files_asked_for(
    const Arguments& arguments) {
  std::vector<std::pair<std::filesystem::path, PlanFormat>> files;
  for (const std::string option : {"--routes", "--map"}) {
    for (const std::filesystem::path file : arguments.all(option)) {
      std::vector<std::string> known;
      const std::size_t before = files.size();
      for (const PlanFormat& format : plan_formats) {
        if (format.option != option) continue;
        if (known.emplace_back(format.extension) == lowercase(file.extension().string()))
          files.emplace_back(file, format);
      }
      if (files.size() == before)
        Location(option).fail("the file must end in one of " + join(known, ", "));
    }
  }
  return files;
}

/// The plan is a table or a GeoJSON file too, and easily given the name of the input.
void refuse_to_replace_input(const std::filesystem::path& file, std::string_view option,
                             const Arguments& arguments) {
  for (const std::string input :
       {"INSTANCE", "--sites", "--depots", "--retailers", "--distances"}) {
    std::error_code is_missing;
    if (std::filesystem::equivalent(file, arguments.text(input), is_missing))
      Location(std::string(option))
          .fail(in_quotes(file.string()) + " is an input, and would be lost");
  }
}

}  // namespace

void check_plan_files(const Arguments& arguments, const Instance& instance) {
  for (const auto& [file, format] : files_asked_for(arguments)) {
    refuse_to_replace_input(file, format.option, arguments);
    if (format.option == "--map" && !instance.has_positions)
      Location("--map").fail("the sites have no coordinates");
    if (format.extension == ".sol" && instance.depots.size() != 1)
      Location("--routes").fail("a .sol file names no depots, so it needs an instance with one");
  }
}

void write_plan_files(const Arguments& arguments, const Instance& instance,
                      const Outcome& outcome) {
  std::exception_ptr failure;
  for (const auto& [file, format] : files_asked_for(arguments)) {
    try {
      write_atomically(file, format.write(instance, outcome));
    } catch (const InputError&) {
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace clrip::cli
