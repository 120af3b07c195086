#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "engine/files/documents/node.hpp"
#include "experiments/external/catalogue.hpp"

namespace clrip {

struct SpecFile {
  std::filesystem::path path;  ///< Names it in errors.
  std::string text;
  std::vector<std::string> overrides = {};
  std::vector<std::string> python = {};  ///< As PythonSolver takes it.
};

struct Spec {
  Node document;  ///< Normalised, with the overrides applied and its ranges turned into lists.
  Catalogue catalogue;  ///< With its plug-ins.
  /// What its paths are relative to: the spec's own folder, unless it has `relative_to`.
  std::filesystem::path folder = {};
  std::vector<std::string> python = {};
};

/// Loads the spec's plug-ins on top of the catalogue given.
Spec read_spec(const SpecFile& file, Catalogue catalogue = {});

/// Adds an override that lists these plug-ins after the spec's own. Their paths are as typed.
SpecFile with_plugins(SpecFile file, std::span<const std::string> plugins);

}  // namespace clrip
