#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "engine/algorithms/algorithm.hpp"
#include "experiments/spec/slurm_options.hpp"
#include "experiments/spec/solvers.hpp"
#include "experiments/spec/sources.hpp"
#include "experiments/study.hpp"

namespace clrip {

struct SpecFile {
  std::filesystem::path path;  ///< Names it in errors, and anchors its relative paths.
  std::string text;
  std::vector<std::string> overrides = {};
};

/// A study, with the means to carry it out.
struct Plan {
  Study study;
  std::vector<InstanceSource> sources;  ///< One for each of the study's families.
  std::vector<Solver> solvers;          ///< One for each of its setups.
  SlurmOptions slurm;

  [[nodiscard]] Instance instance_of(std::size_t case_index) const;
};

/// The document, normalised, with the overrides applied and its ranges turned into lists.
Node read_spec(const SpecFile& file, std::span<const Algorithm> algorithms = built_in_algorithms());

/// Checks the whole spec, every instance included. Throws a located InputError.
Plan make_plan(const SpecFile& file, std::span<const Algorithm> algorithms = built_in_algorithms());
Plan make_plan(const SpecFile& file, Node spec,
               std::span<const Algorithm> algorithms = built_in_algorithms());

}  // namespace clrip
