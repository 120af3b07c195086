#pragma once

#include "cli/command.hpp"
#include "experiments/external/catalogue.hpp"

namespace clrip::cli {

inline Option plugin_option() {
  return {"--plugin", "FILE", "A shared library that adds algorithms or operators; may be repeated",
          Option::Count::any};
}

/// The built-in algorithms, and those of the plug-ins given.
inline Catalogue catalogue_given(const Arguments& arguments) {
  Catalogue catalogue;
  for (const std::string& file : arguments.all("--plugin"))
    catalogue.load(file, Location("--plugin"));
  return catalogue;
}

}  // namespace clrip::cli
