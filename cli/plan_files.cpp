#include "cli/plan_files.hpp"

#include "analysis/plan/plan_formats.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip::cli {
namespace {

/// The plan is a table or a GeoJSON file too, and easily given the name of the input.
void refuse_to_replace_input(const std::filesystem::path& file, std::string_view option,
                             const Arguments& arguments) {
  for (const std::string input :
       {"INSTANCE", "--sites", "--depots", "--retailers", "--demands", "--distances", "--start"}) {
    std::error_code is_missing;
    if (std::filesystem::equivalent(file, arguments.text(input), is_missing))
      Location(std::string(option))
          .fail(in_quotes(file.string()) + " is an input, and would be lost");
  }
}

std::vector<std::pair<std::filesystem::path, PlanFormat>> files_asked_for(
    const Arguments& arguments, const Instance& instance) {
  std::vector<std::pair<std::filesystem::path, PlanFormat>> files;
  for (const std::string option : {"--routes", "--map"}) {
    const auto kind = option == "--map" ? PlanFormat::Kind::map : PlanFormat::Kind::stops;
    for (const std::filesystem::path file : arguments.all(option)) {
      files.emplace_back(file, PlanFormat::of(file, kind, instance, Location(option)));
      refuse_to_replace_input(file, option, arguments);
    }
  }
  return files;
}

}  // namespace

void check_plan_files(const Arguments& arguments, const Instance& instance) {
  files_asked_for(arguments, instance);
}

void write_plan_files(const Arguments& arguments, const Instance& instance,
                      const Outcome& outcome) {
  std::exception_ptr failure;
  for (const auto& [file, format] : files_asked_for(arguments, instance)) {
    try {
      write_atomically(file, format.write(instance, outcome));
    } catch (const InputError&) {
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace clrip::cli
