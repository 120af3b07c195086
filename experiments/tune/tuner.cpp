#include "experiments/tune/tuner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/support/text.hpp"
#include "experiments/tune/contest.hpp"

namespace clrip {
namespace {

/// A round gets an equal share of the budget, but at least so many runs if that leaves so many
/// rounds.
constexpr double most_rounds = 32;
constexpr double least_runs_in_a_round = 12;
constexpr double fewest_rounds = 6;
constexpr std::size_t largest_block = 20;
/// Of the budget, before the model has a say.
constexpr double share_spread_evenly = 0.12;
/// The share of a block that the best so far get, at the start and at the end.
constexpr double first_share_of_elites = 0.1;
constexpr double last_share_of_elites = 0.5;
/// Where few values go together, or few are left, most draws give no newcomer.
constexpr int most_draws = 20;
constexpr std::size_t places_shown = 5;
constexpr double lines_in_the_log = 4;

Surfaces::Shape shape_of(const TuningSpec& spec) {
  Surfaces::Shape shape(spec.entry_count());
  for (std::size_t entry = 0; entry < shape.size(); ++entry) {
    for (const Dimension& dimension : spec.dimensions(entry))
      shape[entry].push_back(dimension.categories());
  }
  return shape;
}

/// So many configurations that each dimension has one in each of as many equal slices.
std::vector<Configuration> latin_hypercube(std::size_t entry, std::size_t dimensions,
                                           std::size_t count, Random& random) {
  std::vector<Configuration> cube(count, Configuration{entry});
  std::vector<double> slices(count);
  std::iota(slices.begin(), slices.end(), 0);
  for (std::size_t dimension = 0; dimension < dimensions; ++dimension) {
    random.shuffle(std::span(slices));
    for (std::size_t i = 0; i < count; ++i)
      cube[i].positions.push_back((slices[i] + random.unit()) / static_cast<double>(count));
  }
  return cube;
}

bool add_new(std::optional<std::size_t> one, std::vector<std::size_t>& block) {
  if (!one || std::ranges::count(block, *one) > 0) return false;
  block.push_back(*one);
  return true;
}

}  // namespace

Tuner::Tuner(TuningSpec& spec, const std::vector<std::filesystem::path>& files, bool retry_failed,
             std::function<void(const std::string&)> log)
    : Course(files, retry_failed),
      spec_(spec),
      revisions_(files),
      log_(std::move(log)),
      random_(spec.seed()),
      surfaces_(shape_of(spec)),
      plan_(spec.training_plan()),
      case_order_(plan_.study.cases.size()) {
  std::iota(case_order_.begin(), case_order_.end(), 0U);
  random_.shuffle(std::span(case_order_));
  plan_ahead();
  if (contenders_.empty())
    throw InputError("no values in the lists and ranges to tune go together");
  if (rounds_.empty()) throw InputError("the budget does not cover one run; raise it");
  advance();
}

/// For a newcomer that is its estimated effort, corrected by how the estimates have turned out.
double Tuner::price_of(std::size_t contender) const {
  const Contender& one = contenders_[contender];
  if (!budget_.is_cpu_time) return 1;
  const double seconds = one.runs > 0        ? one.cpu_seconds / static_cast<double>(one.runs)
                         : effort_spent_ > 0 ? one.effort * result_.spent / effort_spent_
                                             : one.effort;
  return std::max(seconds, 1e-6);
}

double Tuner::committed() const {
  double total = result_.spent;
  for (const Round& round : rounds_) {
    for (const Trial& trial : round) total += price_of(trial.configuration);
  }
  return total;
}

/// The instances come round again with new seeds.
PlannedRun Tuner::run_of(const Trial& trial) const {
  return plan_.study.run_at(case_order_[trial.block % case_order_.size()], trial.configuration,
                            1 + trial.block / case_order_.size());
}

/// Empty if its values do not go together. A configuration met before keeps its number.
std::optional<std::size_t> Tuner::enter(const Configuration& configuration) {
  auto made = spec_.setup_of(configuration);
  if (!made) return std::nullopt;
  auto& [setup, solver] = *made;
  const auto [known, is_new] =
      known_.emplace(std::pair(configuration.entry, setup.parameters), contenders_.size());
  if (!is_new) return known->second;
  revisions_.settle(setup, solver);
  // The model should see one position for all those that give the same value.
  Configuration& own = configurations_.emplace_back(configuration);
  for (std::size_t i = 0; i < own.positions.size(); ++i) {
    const Dimension& dimension = spec_.dimensions(own.entry)[i];
    own.positions[i] =
        dimension.position_of(dimension.value_at(own.positions[i]).text).value_or(own.positions[i]);
  }
  contenders_.push_back({expected_seconds(*solver.algorithm, typical_instance_, solver.settings)});
  plan_.study.setups.push_back(std::move(setup));
  plan_.solvers.push_back(std::move(solver));
  return known->second;
}

/// The entries take turns. The first block starts with their defaults.
std::vector<std::size_t> Tuner::spread_evenly(std::size_t count) {
  const std::size_t entries = spec_.entry_count();
  std::vector<std::size_t> block;
  for (std::size_t entry = 0; blocks_ == 0 && entry < entries && block.size() < count; ++entry) {
    if (const auto defaults = spec_.default_configuration(entry)) add_new(enter(*defaults), block);
  }
  const std::size_t each = (count + entries - 1) / entries;
  for (std::size_t draw = 0; draw < most_draws * entries && block.size() < count; ++draw) {
    const std::size_t entry = (blocks_ + draw) % entries;
    for (const Configuration& one :
         latin_hypercube(entry, spec_.dimensions(entry).size(), each, random_)) {
      if (block.size() < count) add_new(enter(one), block);
    }
  }
  return block;
}

/// The first newcomer is the lowest point of the likeliest surface. Each other is that of a surface
/// drawn at random, which is Thompson's way to try a place as often as it may be the best.
std::vector<std::size_t> Tuner::from_the_model(std::size_t count, double share_spent) {
  const double share =
      std::lerp(first_share_of_elites, last_share_of_elites, share_spent * share_spent);
  const auto elites = static_cast<std::size_t>(std::ceil(share * static_cast<double>(count)));
  std::vector<std::size_t> block(
      alive_.begin(),
      alive_.begin() + static_cast<std::ptrdiff_t>(std::min(elites, alive_.size())));
  const Configuration leader = configurations_[alive_.front()];
  for (std::size_t place = block.size(), first = place; place < count; ++place) {
    const Configuration lowest = surfaces_.lowest(
        place == first ? model_->weights() : model_->draw(random_), leader, random_);
    Configuration point = lowest;
    // Where that cannot run or is in the block already, ever further points near it and the leader
    // stand in.
    for (int draw = 1; draw <= most_draws && !add_new(enter(point), block); ++draw) {
      point = random_.chance(0.5) ? lowest : leader;
      for (std::size_t i = 0; i < point.positions.size(); ++i)
        point.positions[i] = spec_.dimensions(point.entry)[i].near(
            point.positions[i], 0.5 * draw / most_draws, random_);
    }
  }
  return block;
}

bool Tuner::plan_round() {
  double total = committed();
  const double start = total;
  const double price =
      result_.runs == 0 ? 1 : std::max(1e-6, result_.spent / static_cast<double>(result_.runs));
  const double all_runs = budget_.amount / price;
  double wanted =
      std::max({std::ceil(all_runs / most_rounds),
                std::min(least_runs_in_a_round, std::ceil(all_runs / fewest_rounds)), 2.0});
  // Before many runs are timed, the prices are guesses that a slow machine exceeds many times over.
  if (budget_.is_cpu_time)
    wanted = result_.runs == 0 ? 2 : std::min(wanted, 2.0 * static_cast<double>(result_.runs));
  Round round;
  for (auto left = static_cast<std::size_t>(wanted); left > 0 && total < budget_.amount;
       ++blocks_) {
    const std::size_t blocks = (left + largest_block - 1) / largest_block;
    const std::size_t count = std::max<std::size_t>(2, (left + blocks - 1) / blocks);
    const bool is_early = alive_.empty() || start < share_spread_evenly * budget_.amount;
    const std::size_t before = round.size();
    for (const std::size_t one :
         is_early ? spread_evenly(count) : from_the_model(count, start / budget_.amount)) {
      if (total + price_of(one) > budget_.amount) continue;
      total += price_of(one);
      const PlannedRun run = run_of(round.emplace_back(Trial{one, blocks_}));
      plan_.study.setups[one].only.emplace_back(run.case_index, run.replicate);
      plan_.study.replicates = std::max(plan_.study.replicates, run.replicate);
    }
    if (round.size() == before) break;
    left -= std::min(left, round.size() - before);
  }
  if (round.empty()) return false;
  rounds_.push_back(std::move(round));
  return true;
}

void Tuner::plan_ahead() {
  while (rounds_.size() < 2 && plan_round()) {
  }
  const auto plan = std::make_shared<const Plan>(plan_);
  jobs_.clear();
  next_jobs_.clear();
  for (const Round& round : rounds_) {
    for (const Trial& trial : round)
      (&round == &rounds_.front() ? jobs_ : next_jobs_)
          .push_back({plan, run_of(trial), contenders_[trial.configuration].effort});
  }
}

void Tuner::settle(const Round& round) {
  for (Trial trial : round) {
    const RunResult& run = *results().find(run_of(trial).key);
    Contender& contender = contenders_[trial.configuration];
    trial.cost = run.cost;
    if (!run.is_ok()) trial.cost = unlimited;
    trials_.push_back(trial);
    // A run that fails at once must still cost something, or a race of such runs would never end.
    const double seconds = std::max(run.cpu_seconds, run.is_ok() ? 1e-6 : contender.effort);
    ++contender.runs;
    contender.failures += run.is_ok() ? 0 : 1;
    contender.cpu_seconds += seconds;
    effort_spent_ += contender.effort;
    ++result_.runs;
    result_.failures += run.is_ok() ? 0 : 1;
    result_.spent += budget_.is_cpu_time ? seconds : 1;
  }
  model_.emplace(surfaces_, configurations_, trials_);
  alive_ = still_in_the_race(trials_, model_->estimates(), plan_.study.max_failure_rate);
  result_.winner = configurations_[alive_.empty() ? 0 : alive_.front()];
}

bool Tuner::advance() {
  const auto lacks = [this](const Job& job) { return is_to_do(job.run.key); };
  const auto line_number = [this] {
    return std::floor(lines_in_the_log * result_.spent / budget_.amount);
  };
  bool has_advanced = false;
  while (!rounds_.empty() && std::ranges::none_of(jobs_, lacks)) {
    const double last_line = line_number();
    settle(rounds_.front());
    rounds_.pop_front();
    plan_ahead();
    has_advanced = true;
    if (log_ &&
        (rounds_.empty() || (line_number() > last_line && line_number() < lines_in_the_log)))
      log_(fmt::format("{} used; best: {}", budget_.text(result_.spent),
                       printable(spec_.describe(result_.winner))));
  }
  return has_advanced;
}

std::optional<TuningResult> Tuner::result() const {
  return rounds_.empty() ? std::optional(result_) : std::nullopt;
}

/// The rest of the budget is taken to buy runs at the price so far.
Course::Outlook Tuner::outlook() const {
  if (rounds_.empty()) return {};
  const double price =
      result_.runs == 0 ? price_of(0) : result_.spent / static_cast<double>(result_.runs);
  return {
      std::max(0.0, (budget_.amount - result_.spent) / price - static_cast<double>(jobs_.size())),
      alive_.empty() ? "" : "So far, " + spec_.describe(result_.winner) + " leads."};
}

std::span<const Plan> Tuner::plans() {
  record_ = plan_;
  Study& study = record_.study;
  for (std::size_t i = study.setups.size(); i-- > 0;) {
    if (!study.setups[i].only.empty()) continue;
    study.setups.erase(study.setups.begin() + static_cast<std::ptrdiff_t>(i));
    record_.solvers.erase(record_.solvers.begin() + static_cast<std::ptrdiff_t>(i));
  }
  const std::string used = budget_.text(result_.spent);
  study.notes.push_back(
      rounds_.empty() ? fmt::format("The race has ended, with {} used.", used)
                      : fmt::format("The tuning is under way, or was stopped, with {} used of {}.",
                                    used, budget_.text(budget_.amount)));
  for (std::size_t place = 0; place < std::min(alive_.size(), places_shown); ++place) {
    const Contender& one = contenders_[alive_[place]];
    study.notes.push_back(
        fmt::format("Place {} in the race, after {}{}: {}", place + 1, counted(one.runs, "run"),
                    one.failures == 0 ? "" : fmt::format(" ({} failed)", one.failures),
                    spec_.describe(configurations_[alive_[place]])));
  }
  return {&record_, 1};
}

}  // namespace clrip
