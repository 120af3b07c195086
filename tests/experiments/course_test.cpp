#include <chrono>
#include <thread>

#include "engine/algorithms/algorithm.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/studies.hpp"
#include "tests/support/testing.hpp"

// The runs that idle threads do ahead of a stage.

namespace clrip::test {
namespace {

/// Four runs of hm, each of which first waits for what the test says.
class RunsAhead : public testing::Test {
 protected:
  RunsAhead() {
    auto patient = std::make_shared<Algorithm>(*plan.solvers.front().algorithm);
    patient->search = [this, search = patient->search](const Instance& instance,
                                                       const Settings& settings, auto& random,
                                                       auto& stop, auto&&... rest) {
      const std::size_t own = instance.retailers.size() - 1;
      ++starts.at(own);
      while (!may_end(own) && !stop.reached())
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      return search(instance, settings, random, stop, rest...);
    };
    plan.solvers.front().algorithm = patient;
    jobs = jobs_of({&plan, 1});
    std::ranges::sort(jobs, {}, [](const Job& job) { return job.run.case_index; });
  }

  [[nodiscard]] std::span<const Job> job(std::size_t index) const { return {&jobs[index], 1}; }
  [[nodiscard]] bool is_stored(std::size_t index) const {
    return stored_outcomes({store.file()}).contains(jobs[index].run.key);
  }

  Scratch scratch;
  Plan plan =
      make_plan({"s.yaml", "instances: {generate: {retailers: [1, 2, 3, 4]}}\nalgorithms: hm"});
  std::vector<Job> jobs;
  std::array<std::atomic<int>, 4> starts{};
  std::function<bool(std::size_t)> may_end;
  StoreWriter store{scratch / store_file_name};
  RunOptions options{2};
};

TEST_F(RunsAhead, StartBeforeTheStageEndsAndAreNotDoneTwice) {
  // Each run ends only once the next has begun.
  may_end = [this](std::size_t own) { return own == 3 || starts.at(own + 1) > 0; };
  Runner runner(store, options, true);
  runner.run(job(0), job(1));
  EXPECT_TRUE(is_stored(0));
  EXPECT_FALSE(is_stored(1));
  runner.run(std::span(jobs).subspan(1));
  EXPECT_EQ(runner.finish().stored, 4U);
  for (const std::atomic<int>& count : starts) EXPECT_EQ(count, 1);
}

TEST_F(RunsAhead, AreCutShortAndNotStoredOnceTheyAreNotWanted) {
  // Run 1 never ends by itself, and run 2 needs its thread for run 3.
  may_end = [this](std::size_t own) { return own == 3 || (own != 1 && starts.at(own + 1) > 0); };
  Runner runner(store, options, true);
  runner.run(job(0), job(1));
  runner.run(std::span(jobs).subspan(2));
  EXPECT_EQ(runner.finish().stored, 3U);
  EXPECT_FALSE(is_stored(1));
}

}  // namespace
}  // namespace clrip::test
