#include <fmt/format.h>

#include <iostream>

#include "analysis/tables/table.hpp"
#include "cli/plugin_option.hpp"
#include "engine/support/text.hpp"

namespace clrip::cli {
namespace {

std::string describe(const Algorithm& algorithm) {
  std::string text = fmt::format("{} (revision {})\n  {}\n", algorithm.name, algorithm.revision,
                                 wrapped(algorithm.summary, "  "));
  if (const std::vector<std::string> refused = refusals(algorithm); !refused.empty())
    text += "  " + wrapped("Refuses: " + join(refused, "; ") + '.', "  ") + '\n';
  text += '\n';
  for (const SettingSpec& parameter : all_parameters(algorithm)) {
    text +=
        fmt::format("  {:<32}{}\n      {}\n", parameter.name + '=' + to_text(parameter.fallback),
                    parameter.accepted(), wrapped(parameter.help, "      "));
  }
  return text;
}

Exit list_algorithms(const Arguments& arguments) {
  const Catalogue catalogue = catalogue_given(arguments);
  std::span<const Algorithm> shown = catalogue.algorithms();
  if (arguments.has("NAME")) shown = {&catalogue.find(arguments.text("NAME"), {}), 1};
  for (const Algorithm& algorithm : shown)
    std::cout << (&algorithm == shown.data() ? "" : "\n") << describe(algorithm);
  return Exit::success;
}

}  // namespace

Command algorithms_command() {
  return {"algorithms",
          "List the algorithms, with their parameters and defaults",
          {"clrip algorithms", "clrip algorithms eea",
           "clrip algorithms mine --plugin build/libmine.so"},
          {{"NAME", "", "Only this one"}, plugin_option()},
          list_algorithms};
}

}  // namespace clrip::cli
