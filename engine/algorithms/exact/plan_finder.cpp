#include "engine/algorithms/exact/plan_finder.hpp"

#include "engine/algorithms/algorithm.hpp"
#include "engine/algorithms/lns/race.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/start.hpp"
#include "engine/model/validation.hpp"

namespace clrip::exact {
namespace {

/// A hard instance gets a thorough run of lns, with so many times the iterations of the first, and
/// at most this share of the time limit. An instance is hard if it is large, or once the search has
/// explored so many paths for each of those iterations.
constexpr double thorough_effort = 30;
constexpr double thorough_share = 0.25;
constexpr std::size_t large_from = 300;
constexpr double paths_an_iteration = 2;
/// A search that has no proof after this share of its time limit gives lns the whole thorough
/// share. So does one that gives up sooner.
constexpr double patient_share = 0.15;

/// The first run of a small instance may take this share.
constexpr double quick_share = 0.5;

}  // namespace

PlanFinder::PlanFinder(const Instance& instance, const Settings& settings, Random& random,
                       Stop& stop)
    : instance_(instance),
      settings_(settings),
      random_(random),
      stop_(stop),
      quick_iterations_(settings.real("start_effort") *
                        static_cast<double>(instance.retailers.size())) {}

SearchResult PlanFinder::first_plan(Trace& trace) {
  const bool is_large = instance_.retailers.size() > large_from;
  SearchResult first = run(is_large || quick_iterations_ == 0 ? Run::thorough : Run::quick, trace);
  // A start may keep to the limits only by the rounding that lns does not forgive.
  if (first.solution.routes.empty() && settings_.start()) {
    if (const std::optional<double> cost = cost_in_use(instance_, {settings_.start()->solution}))
      return {settings_.start()->solution, *cost};
  }
  return first;
}

std::optional<Solution> PlanFinder::another_plan(std::uint64_t paths, bool is_giving_up) {
  Run due = Run::quick;
  if (static_cast<double>(paths) >= paths_an_iteration * thorough_effort * quick_iterations_)
    due = Run::thorough;
  // Without a time limit, no share of it is ever used.
  if (stop_.share_used() > (is_giving_up ? 0 : patient_share)) due = Run::whole_share;
  if (due <= longest_ || quick_iterations_ == 0 || stop_.reached()) return std::nullopt;

  Trace unused(stop_);
  SearchResult found = run(due, unused);
  later_time_ += found.crew_time;
  return std::move(found.solution);
}

/// A run goes by the clock where its iterations would not fit its share of the time.
SearchResult PlanFinder::run(Run length, Trace& trace) {
  const bool is_quick = length == Run::quick;
  const double share = is_quick ? quick_share : thorough_share;
  const double iterations = quick_iterations_ * (is_quick ? 1 : thorough_effort);
  const bool is_counted =
      length != Run::whole_share &&
      lns::rough_seconds_an_iteration * iterations <=
          share * time_limit_in(settings_).seconds_for(instance_.retailers.size());
  longest_ = is_quick || is_counted ? length : Run::whole_share;
  if (!suits_heuristics(instance_)) return {};

  lns::Parameters parameters{.threads = settings_.count("threads"),
                             .start = settings_.start().get()};
  if (is_counted) parameters.iterations = std::max(iterations, 1.0);
  try {
    SearchResult result = lns::race(instance_, parameters, random_,
                                    stop_.from_now(std::min(share, 1 - stop_.share_used())), trace);
    stop_.count_cpu_seconds(result.crew_time.cpu_seconds);
    result.cost = price_solution(instance_, result.solution).cost.total();
    return result;
  } catch (const SearchGaveUp&) {
    return {};
  }
}

}  // namespace clrip::exact
