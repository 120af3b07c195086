#include "experiments/tune/tuner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "engine/support/order.hpp"
#include "engine/support/text.hpp"
#include "experiments/run/stages.hpp"
#include "experiments/tune/elimination.hpp"

namespace clrip {
namespace {

constexpr std::size_t blocks_before_first_test = 3;
constexpr std::size_t most_elites = 4;
/// Bounds a round where runs cost next to nothing.
constexpr double most_newcomers = 100'000;
/// Where few values go together, one hypercube gives too few configurations.
constexpr int most_hypercubes = 20;
constexpr std::size_t price_samples = 50;
constexpr std::size_t places_shown = 5;

struct Interrupted : std::exception {};

class Tuner {
 public:
  Tuner(TuningSpec& spec, StoreWriter& store, Revisions& revisions, const RunOptions& options)
      : spec_(spec),
        revisions_(revisions),
        store_(store),
        options_(options),
        stages_(store, options),
        random_(spec.seed()),
        plan_(spec.training_plan()),
        case_order_(plan_.study.cases.size()) {
    std::iota(case_order_.begin(), case_order_.end(), 0U);
    random_.shuffle(std::span(case_order_));
  }

  TuningResult run(const std::function<void(const std::string&)>& log) {
    const TuningBudget budget = spec_.budget();
    const auto rounds = static_cast<std::size_t>(1 + std::bit_width(spec_.tuned_keys().size()));
    for (std::size_t round = 0; round < rounds; ++round) {
      double share =
          std::max(0.0, budget.amount - result_.spent) / static_cast<double>(rounds - round);
      if (!budget.is_cpu_time) share = std::floor(share);
      // Later rounds give each newcomer more runs, since it has better rivals to be told from.
      const auto runs_each = static_cast<double>(2 * blocks_before_first_test + 2 * round);
      const auto wanted = static_cast<std::size_t>(
          std::clamp(share / usual_price() / runs_each, 2.0, most_newcomers));
      if (alive_.empty()) {
        sample_evenly(wanted);
      } else {
        sample_near_elites(wanted, 0.3 / static_cast<double>(round));
      }
      const std::size_t entered = alive_.size();
      round_ = fmt::format("round {} of {}", round + 1, rounds);
      race(result_.spent + share, round + 1 == rounds ? 1 : 2);
      alive_.resize(std::min(alive_.size(), most_elites));
      result_.winner = contenders_[alive_.front()].configuration;
      log(fmt::format("Round {} of {}: {} raced, {} used; best: {}", round + 1, rounds, entered,
                      budget.text(result_.spent), printable(spec_.describe(result_.winner))));
    }
    if (result_.runs == 0)
      throw InputError("the budget does not cover one run of each configuration; raise it");
    store_race(fmt::format("The race has ended, with {} used.", budget.text(result_.spent)));
    return result_;
  }

 private:
  struct Contender {
    Configuration configuration;
    double effort = 0;  ///< The algorithm's own estimate of one run, in seconds.
    std::vector<double> costs = {};
    double cpu_seconds = 0;
  };

  /// What one more run of a contender is expected to take of the budget. For a newcomer that is its
  /// estimated effort, corrected by how the estimates have turned out so far.
  [[nodiscard]] double price_of(const Contender& one) const {
    if (!spec_.budget().is_cpu_time) return 1;
    if (!one.costs.empty()) return one.cpu_seconds / static_cast<double>(one.costs.size());
    return effort_spent_ > 0 ? one.effort * result_.spent / effort_spent_ : one.effort;
  }

  /// The same for the configurations that the next round will enter: those near the elites, or at
  /// first any, for which a few random ones stand in.
  [[nodiscard]] double usual_price() const {
    if (!spec_.budget().is_cpu_time) return 1;
    std::vector<double> prices;
    prices.reserve(price_samples);
    for (const std::size_t one : alive_) prices.push_back(price_of(contenders_[one]));
    Random random(spec_.seed());
    for (std::size_t sample = 0; alive_.empty() && sample < price_samples; ++sample) {
      Configuration configuration{sample % spec_.entry_count()};
      configuration.positions.resize(spec_.dimensions(configuration.entry).size());
      for (double& position : configuration.positions) position = random.unit();
      if (const auto made = spec_.setup_of(configuration))
        prices.push_back(effort_of(made->second));
    }
    if (prices.empty()) return 1;
    return std::max(1e-6, std::accumulate(prices.begin(), prices.end(), 0.0) /
                              static_cast<double>(prices.size()));
  }

  [[nodiscard]] double effort_of(const Solver& solver) const {
    return expected_seconds(*solver.algorithm, typical_instance_, solver.settings);
  }

  /// A configuration met before comes back with the costs it has.
  void enter(const Configuration& configuration) {
    auto made = spec_.setup_of(configuration);
    if (!made) return;
    const auto [known, is_new] =
        known_.emplace(std::pair(configuration.entry, made->first.parameters), contenders_.size());
    if (is_new) {
      revisions_.settle(made->first, made->second);
      contenders_.push_back({configuration, effort_of(made->second)});
      plan_.study.setups.push_back(std::move(made->first));
      plan_.solvers.push_back(std::move(made->second));
    }
    if (std::ranges::count(alive_, known->second) == 0) alive_.push_back(known->second);
  }

  /// Each entry's defaults, and then Latin hypercubes. The entries share what is left evenly, and
  /// one with few configurations leaves its share to those after it.
  void sample_evenly(std::size_t wanted) {
    const std::size_t entries = spec_.entry_count();
    for (std::size_t entry = 0; entry < entries; ++entry) {
      const std::size_t own =
          std::max<std::size_t>(1, (wanted - std::min(wanted, alive_.size())) / (entries - entry));
      const std::size_t enough = alive_.size() + own;
      if (const auto defaults = spec_.default_configuration(entry)) enter(*defaults);
      std::vector<std::size_t> strata(own);
      std::iota(strata.begin(), strata.end(), 0U);
      for (int attempt = 0; attempt < most_hypercubes; ++attempt) {
        for (const Configuration& configuration : latin_hypercube(entry, strata)) {
          if (alive_.size() < enough) enter(configuration);
        }
      }
    }
    if (alive_.empty()) throw InputError("no values in the lists and ranges to tune go together");
  }

  /// So many configurations that each dimension has one in each of as many equal slices.
  std::vector<Configuration> latin_hypercube(std::size_t entry, std::vector<std::size_t>& strata) {
    std::vector<Configuration> cube(strata.size(), Configuration{entry});
    for (std::size_t dimension = 0; dimension < spec_.dimensions(entry).size(); ++dimension) {
      random_.shuffle(std::span(strata));
      for (std::size_t i = 0; i < cube.size(); ++i)
        cube[i].positions.push_back((static_cast<double>(strata[i]) + random_.unit()) /
                                    static_cast<double>(cube.size()));
    }
    return cube;
  }

  /// A better elite is a parent more often. A child keeps its parent's entry.
  void sample_near_elites(std::size_t wanted, double spread) {
    const std::size_t elites = alive_.size();
    for (std::size_t attempt = 0; attempt < 5 * wanted && alive_.size() < elites + wanted;
         ++attempt) {
      Configuration child = contenders_[alive_[random_.two_below(elites + 1).first]].configuration;
      for (std::size_t i = 0; i < child.positions.size(); ++i)
        child.positions[i] =
            spec_.dimensions(child.entry)[i].near(child.positions[i], spread, random_);
      enter(child);
    }
  }

  /// Runs everyone alive on one more block at a time. An elite is not dropped on fewer blocks than
  /// it has already run, so a newcomer must match it on all of those to take its place.
  void race(double limit, std::size_t enough_survivors) {
    std::vector<std::size_t> earlier_blocks(contenders_.size());
    for (const std::size_t one : alive_) earlier_blocks[one] = contenders_[one].costs.size();
    std::size_t blocks = 0;
    while (blocks < blocks_before_first_test || alive_.size() > enough_survivors) {
      std::vector<std::size_t> waiting;
      std::ranges::copy_if(alive_, std::back_inserter(waiting), [&](std::size_t one) {
        return contenders_[one].costs.size() == blocks;
      });
      double price = 0;
      for (const std::size_t one : waiting) price += price_of(contenders_[one]);
      if (result_.spent + price > limit) break;
      if (spec_.budget().is_cpu_time && result_.runs == 0) {
        run_first_block_in_steps();
      } else {
        run_block(waiting, blocks);
      }
      ++blocks;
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
    sort_falling(alive_, [&](std::size_t one) { return contenders_[one].costs.size(); });
  }

  /// Before any run has been timed, the prices are guesses that a slow machine exceeds many times
  /// over. So the steps start small and double. Those whom the budget cannot pay for drop out.
  void run_first_block_in_steps() {
    std::size_t done = 0;
    while (done < alive_.size()) {
      std::vector<std::size_t> step;
      double total = result_.spent;
      for (std::size_t next = done; next < std::min(alive_.size(), 2 * done + 2); ++next) {
        total += price_of(contenders_[alive_[next]]);
        if (done > 0 && total > spec_.budget().amount) break;
        step.push_back(alive_[next]);
      }
      if (step.empty()) break;
      run_block(step, 0);
      done += step.size();
    }
    alive_.resize(done);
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
      const std::optional<StoredCost> stored = store_.cost_of(runs.back().key);
      if (!stored || (stored->cost == unlimited && options_.retry_failed))
        jobs.push_back({&plan_, runs.back(), contenders_[one].effort});
    }
    plan_.study.replicates = std::max(plan_.study.replicates, replicate);
    if (!jobs.empty() && stages_.is_record_due()) store_race(progress());
    if (!stages_.run(jobs, outlook(runs.size()))) {
      store_race(progress());
      throw Interrupted();
    }
    for (const PlannedRun& run : runs) {
      const StoredCost stored = store_.cost_of(run.key).value_or(StoredCost());
      Contender& contender = contenders_[run.setup_index];
      contender.costs.push_back(stored.cost);
      result_.failures += stored.cost == unlimited ? 1 : 0;
      // A run that fails at once must still cost something, or a race of such runs would never end.
      const double seconds = stored.cost == unlimited
                                 ? std::max(stored.cpu_seconds, contender.effort)
                                 : stored.cpu_seconds;
      contender.cpu_seconds += seconds;
      effort_spent_ += contender.effort;
      result_.spent += spec_.budget().is_cpu_time ? seconds : 1;
    }
    result_.runs += runs.size();
  }

  /// The rest of the budget is taken to buy runs at the price so far.
  [[nodiscard]] Stages::Outlook outlook(std::size_t under_way) const {
    const double price =
        result_.spent > 0 ? result_.spent / static_cast<double>(result_.runs) : usual_price();
    const double left =
        (spec_.budget().amount - result_.spent) / price - static_cast<double>(under_way);
    const Contender& first = contenders_[alive_.front()];
    return {std::max(0.0, left), first.costs.empty()
                                     ? ""
                                     : fmt::format("In {}, {} leads, with {} still in the race.",
                                                   round_, spec_.describe(first.configuration),
                                                   counted(alive_.size(), "configuration"))};
  }

  [[nodiscard]] std::string progress() const {
    const TuningBudget budget = spec_.budget();
    return fmt::format("The tuning is under way, or was stopped, in {}, with {} used of {}.",
                       round_, budget.text(result_.spent), budget.text(budget.amount));
  }

  /// One sentence for each of the best contenders that are still in the race.
  [[nodiscard]] std::vector<std::string> standings() const {
    std::vector<std::string> places;
    for (const std::size_t one : alive_) {
      const Contender& contender = contenders_[one];
      if (contender.costs.empty() || places.size() == places_shown) continue;
      const auto failures = std::ranges::count(contender.costs, unlimited);
      places.push_back(fmt::format("Place {} of {} in the race, after {}{}: {}", places.size() + 1,
                                   alive_.size(), counted(contender.costs.size(), "run"),
                                   failures == 0 ? "" : fmt::format(" ({} failed)", failures),
                                   spec_.describe(contender.configuration)));
    }
    if (places.empty())
      return {"The standings come once every configuration has done its first run."};
    return places;
  }

  /// Stores the race so far as a study, with its progress and standings as notes, so that status
  /// and the report show it at any time. Each such record takes the place of the one before.
  void store_race(const std::string& state) {
    Plan tried = plan_;
    std::erase_if(tried.study.setups, [](const Setup& setup) { return setup.only.empty(); });
    tried.study.notes.push_back(state);
    std::ranges::copy(standings(), std::back_inserter(tried.study.notes));
    stages_.record({&tried, 1});
  }

  TuningSpec& spec_;
  Revisions& revisions_;
  StoreWriter& store_;
  const RunOptions& options_;
  Stages stages_;
  Random random_;
  Plan plan_;  ///< Its setups are the contenders', in the same order.
  std::vector<std::size_t> case_order_;
  std::vector<Contender> contenders_;
  Instance typical_instance_ = plan_.instance_of(0);
  double effort_spent_ = 0;
  std::map<std::pair<std::size_t, Levels>, std::size_t> known_;
  std::vector<std::size_t> alive_;  ///< The best first.
  TuningResult result_;
  std::string round_;  ///< Such as "round 1 of 4".
};

}  // namespace

std::optional<TuningResult> tune(TuningSpec& spec, StoreWriter& store, Revisions& revisions,
                                 const RunOptions& options,
                                 const std::function<void(const std::string&)>& log) {
  try {
    return Tuner(spec, store, revisions, options).run(log);
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

}  // namespace clrip
