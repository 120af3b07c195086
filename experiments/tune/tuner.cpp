#include "experiments/tune/tuner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "engine/support/text.hpp"
#include "experiments/tune/elimination.hpp"

namespace clrip {
namespace {

constexpr std::size_t blocks_before_first_test = 3;
constexpr std::size_t most_elites = 4;

struct Interrupted : std::exception {};

class Tuner {
 public:
  Tuner(TuningSpec& spec, StoreWriter& store, const RunOptions& options)
      : spec_(spec),
        store_(store),
        options_(options),
        random_(spec.seed()),
        plan_(spec.training_plan()),
        case_order_(plan_.study.cases.size()) {
    std::iota(case_order_.begin(), case_order_.end(), 0U);
    random_.shuffle(std::span(case_order_));
  }

  TuningResult run(const std::function<void(const std::string&)>& log) {
    const auto rounds = static_cast<std::size_t>(1 + std::bit_width(spec_.dimensions().size()));
    for (std::size_t round = 0; round < rounds; ++round) {
      const std::size_t share = (spec_.budget() - result_.runs) / (rounds - round);
      // Later rounds give each newcomer more runs, since it has better rivals to be told from.
      const std::size_t wanted =
          std::max<std::size_t>(2, share / (2 * blocks_before_first_test + 2 * round));
      if (alive_.empty()) {
        sample_evenly(wanted);
      } else {
        sample_near_elites(wanted, 0.3 / static_cast<double>(round));
      }
      const std::size_t entered = alive_.size();
      race(result_.runs + share, round + 1 == rounds ? 1 : 2);
      alive_.resize(std::min(alive_.size(), most_elites));
      result_.winner = contenders_[alive_.front()].configuration;
      log(fmt::format("Round {} of {}: {} raced, {} of {} runs used; best: {}", round + 1, rounds,
                      entered, result_.runs, spec_.budget(),
                      printable(spec_.describe(result_.winner))));
    }
    return result_;
  }

 private:
  struct Contender {
    Configuration configuration;
    std::vector<double> costs;
  };

  /// Adds a configuration to the race, unless its values do not go together. One that has raced
  /// before comes back with the costs that it already has.
  void enter(const Configuration& configuration) {
    auto made = spec_.setup_of(configuration);
    if (!made) return;
    const auto [known, is_new] = known_.emplace(made->first.parameters, contenders_.size());
    if (is_new) {
      contenders_.push_back({configuration, {}});
      plan_.study.setups.push_back(std::move(made->first));
      plan_.solvers.push_back(std::move(made->second));
    }
    if (std::ranges::count(alive_, known->second) == 0) alive_.push_back(known->second);
  }

  /// Enters the defaults, and then points of Latin hypercubes until `wanted` are in the race. A
  /// hypercube cuts each dimension into `wanted` equal strata, and uses each stratum once. Points
  /// can be refused or repeat, so it tries several hypercubes.
  void sample_evenly(std::size_t wanted) {
    if (const auto defaults = spec_.default_configuration()) enter(*defaults);
    std::vector<std::size_t> strata(wanted);
    std::iota(strata.begin(), strata.end(), 0U);
    for (int attempt = 0; attempt < 20; ++attempt) {
      std::vector<Configuration> cube(wanted);
      for (std::size_t dimension = 0; dimension < spec_.dimensions().size(); ++dimension) {
        random_.shuffle(std::span(strata));
        for (std::size_t i = 0; i < wanted; ++i) {
          cube[i].push_back((static_cast<double>(strata[i]) + random_.unit()) /
                            static_cast<double>(wanted));
        }
      }
      for (std::size_t i = 0; i < wanted && alive_.size() < wanted; ++i) enter(cube[i]);
    }
    if (alive_.empty()) throw InputError("no values in the lists and ranges to tune go together");
  }

  /// Enters up to `wanted` variations of the elites, which are the survivors of the last round. The
  /// better an elite's rank, the more often it is the parent.
  void sample_near_elites(std::size_t wanted, double spread) {
    const std::size_t elites = alive_.size();
    for (std::size_t attempt = 0; attempt < 5 * wanted && alive_.size() < elites + wanted;
         ++attempt) {
      Configuration child = contenders_[alive_[random_.two_below(elites + 1).first]].configuration;
      for (std::size_t i = 0; i < child.size(); ++i)
        child[i] = spec_.dimensions()[i].near(child[i], spread, random_);
      enter(child);
    }
  }

  /// Runs everyone alive on one more block at a time. An elite is not dropped on fewer blocks than
  /// it has already run, so a newcomer must match it on all of those to take its place.
  void race(std::size_t run_limit, std::size_t enough_survivors) {
    std::vector<std::size_t> earlier_blocks(contenders_.size());
    for (const std::size_t one : alive_) earlier_blocks[one] = contenders_[one].costs.size();
    std::size_t blocks = 0;
    while (blocks < blocks_before_first_test || alive_.size() > enough_survivors) {
      std::vector<std::size_t> waiting;
      std::ranges::copy_if(alive_, std::back_inserter(waiting), [&](std::size_t one) {
        return contenders_[one].costs.size() == blocks;
      });
      if (result_.runs + waiting.size() > run_limit) break;
      run_block(waiting, blocks++);
      RaceCosts costs;
      for (const std::size_t one : alive_) {
        costs.emplace_back(contenders_[one].costs.begin(),
                           contenders_[one].costs.begin() + static_cast<std::ptrdiff_t>(blocks));
      }
      std::vector<std::size_t> next;
      for (const std::size_t place : survivors(costs, blocks_before_first_test))
        next.push_back(alive_[place]);
      for (const std::size_t one : alive_) {
        if (earlier_blocks[one] > blocks && std::ranges::count(next, one) == 0) next.push_back(one);
      }
      alive_ = std::move(next);
    }
    // Where the runs gave out before the newcomers caught up, the longer record counts for more.
    std::ranges::stable_sort(alive_, std::greater(),
                             [&](std::size_t one) { return contenders_[one].costs.size(); });
    store_race();
  }

  /// A block is one instance with one seed. The instances come round again with new seeds.
  void run_block(const std::vector<std::size_t>& waiting, std::size_t block) {
    const std::size_t case_index = case_order_[block % case_order_.size()];
    const std::size_t replicate = 1 + block / case_order_.size();
    std::vector<PlannedRun> runs;
    std::vector<Job> jobs;
    for (const std::size_t one : waiting) {
      runs.push_back(plan_.study.run_at(case_index, one, replicate));
      plan_.study.setups[one].only.emplace_back(case_index, replicate);
      const std::optional<double> stored = store_.cost_of(runs.back().key);
      if (!stored || (*stored == unlimited && options_.retry_failed))
        jobs.push_back({&plan_, runs.back(), 1});
    }
    plan_.study.replicates = std::max(plan_.study.replicates, replicate);
    run_jobs(jobs, store_, options_);
    if (options_.interrupt != nullptr && *options_.interrupt) {
      store_race();
      throw Interrupted();
    }
    for (const PlannedRun& run : runs) {
      const double cost = store_.cost_of(run.key).value_or(unlimited);
      contenders_[run.setup_index].costs.push_back(cost);
      result_.failures += cost == unlimited ? 1 : 0;
    }
    result_.runs += runs.size();
  }

  /// Records in the store the plan of the configurations that have run so far.
  void store_race() {
    Plan tried = plan_;
    std::erase_if(tried.study.setups, [](const Setup& setup) { return setup.only.empty(); });
    if (!tried.study.setups.empty()) store_plan(tried, store_);
  }

  TuningSpec& spec_;
  StoreWriter& store_;
  const RunOptions& options_;
  Random random_;
  Plan plan_;  ///< Its setups are the contenders', in the same order.
  std::vector<std::size_t> case_order_;
  std::vector<Contender> contenders_;
  std::map<Levels, std::size_t> known_;
  std::vector<std::size_t> alive_;  ///< The best first.
  TuningResult result_;
};

}  // namespace

std::optional<TuningResult> tune(TuningSpec& spec, StoreWriter& store, const RunOptions& options,
                                 const std::function<void(const std::string&)>& log) {
  try {
    return Tuner(spec, store, options).run(log);
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

}  // namespace clrip
