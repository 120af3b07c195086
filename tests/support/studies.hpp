#pragma once

#include "experiments/run/runner.hpp"
#include "experiments/store/results.hpp"
#include "experiments/store/schema.hpp"

namespace clrip::test {

/// Stores the plan and its first `most` runs in the folder.
inline Results run_plan(const Plan& plan, const std::filesystem::path& folder,
                        std::size_t threads = 2, std::size_t most = ~std::size_t{0}) {
  StoreWriter store(folder / store_file_name);
  store_plan(plan, store);
  std::vector<Job> jobs = jobs_of({&plan, 1});
  jobs.resize(std::min(most, jobs.size()));
  const RunOptions options{threads};
  Runner(store, options).run(jobs);
  return Results::of_folder(folder);
}

}  // namespace clrip::test
