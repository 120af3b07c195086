#pragma once

#include <vector>

#include "experiments/spec/slurm_options.hpp"
#include "experiments/spec/solvers.hpp"
#include "experiments/spec/sources.hpp"
#include "experiments/spec/spec_file.hpp"
#include "experiments/study.hpp"

namespace clrip {

/// A study, with the means to carry it out.
struct Plan {
  Study study;
  std::vector<InstanceSource> sources;  ///< One for each of the study's families.
  std::vector<Solver> solvers;          ///< One for each of its setups.
  SlurmOptions slurm;

  [[nodiscard]] Instance instance_of(std::size_t case_index) const;
};

/// Checks the whole spec, every instance included. Throws a located InputError.
Plan make_plan(const SpecFile& file, Catalogue catalogue = {});
Plan make_plan(const SpecFile& file, Spec spec);

}  // namespace clrip
