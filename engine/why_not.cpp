#include "engine/why_not.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "clrip/error.hpp"
#include "engine/algorithms/algorithm.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/roads.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/model/start.hpp"
#include "engine/model/terms.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_limits_named = 6;
constexpr std::size_t most_remedies = 4;
constexpr double most_seconds_of_inquiry = 10;
/// With more pairs of a depot and a retailer, exact takes seconds before it looks at the clock.
constexpr std::size_t most_pairs_for_a_proof = 10'000'000;

/// One search may take this share of the time, and the search for a conflict the second.
constexpr double share_of_a_search = 0.05;
constexpr double share_of_the_conflict = 0.4;

/// A limit on an amount is loosened by at most so many steps, each about a hundredth of it or less.
constexpr std::size_t most_steps_of_an_amount = 1 << 20;

/// An instance, and how far a solution may be from the start.
struct Problem {
  Instance instance;
  std::optional<std::size_t> max_moved;
};

/// Something that can stand in the way of a solution, and that can be loosened in steps.
struct Limit {
  std::string words;  ///< Such as "the budget of 500".
  std::size_t most_steps = 1;
  /// Loosens it, and returns the words for that, such as "a budget of 620". The most steps take it
  /// away.
  std::function<std::string(Problem&, std::size_t steps)> loosen;
};

/// Lists the limits of a problem, with those first that a planner is likeliest to change.
class LimitLister {
 public:
  LimitLister(const Problem& problem, const Start* start) : instance_(problem.instance) {
    if (start != nullptr && problem.max_moved)
      origins_.emplace(instance_, *start, *problem.max_moved);
  }

  std::vector<Limit> list() && {
    const SideRows rows(instance_, origins_ ? &*origins_ : nullptr);
    std::vector<std::vector<SideRow>> at_depots(instance_.depots.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (const std::optional<std::size_t> depot = rows[row].depot) {
        at_depots[*depot].push_back(rows[row]);
      } else {
        add_row(rows[row]);
      }
    }
    add_vehicles();
    const Model& model = instance_.model;
    add_amount("budget", "", model.budget,
               [](Problem& one, double to) { one.instance.model.budget = to; });
    add_count("max_open_depots", "", model.max_open_depots.value_or(any_number),
              [](Problem& one, double to) {
                one.instance.model.max_open_depots = static_cast<std::size_t>(to);
              });
    if (const std::size_t least = model.min_open_depots; least > 1) {
      limits_.push_back({fmt::format("the min_open_depots of {}", least), least - 1,
                         [least](Problem& one, std::size_t steps) {
                           one.instance.model.min_open_depots = least - steps;
                           return fmt::format("a min_open_depots of {}", least - steps);
                         }});
    }
    for (std::size_t depot = 0; depot < at_depots.size(); ++depot) {
      for (const SideRow& row : at_depots[depot]) add_row(row);
      add_status(depot);
    }
    return std::move(limits_);
  }

 private:
  /// Gives a limit a value, in any copy of the problem.
  using Setter = std::function<void(Problem&, double)>;

  void add_row(const SideRow& row) {
    const RowWords words = words_for(row, instance_);
    const Setter set = [row](Problem& one, double to) {
      set_limit(row, to, one.instance, one.max_moved);
    };
    if (row.is_whole())
      return add_count(words.key, words.owner, static_cast<std::size_t>(row.limit), set);
    add_amount(words.key, words.owner, row.limit, set);
  }

  void add_count(const std::string& key, const std::string& owner, std::size_t value,
                 const Setter& set) {
    const std::size_t enough = std::max(instance_.retailers.size(), instance_.depots.size());
    if (value >= enough) return;
    limits_.push_back({fmt::format("the {} of {}{}", key, value, owner), enough - value,
                       [=](Problem& one, std::size_t steps) {
                         set(one, static_cast<double>(value + steps));
                         return fmt::format("a {} of {}{}", key, value + steps, owner);
                       }});
  }

  /// The steps go through the numbers of three digits: 1234 is followed by 1240 and 1250.
  void add_amount(const std::string& key, const std::string& owner, double value,
                  const Setter& set) {
    if (value == unlimited) return;
    const double unit = value > 0 ? std::pow(10.0, std::floor(std::log10(value)) - 2) : 1;
    limits_.push_back({fmt::format("the {} of {:.10g}{}", key, value, owner),
                       most_steps_of_an_amount, [=](Problem& one, std::size_t steps) {
                         const double units =
                             std::floor(value / unit + 1e-9) + static_cast<double>(steps);
                         const std::string text = steps == most_steps_of_an_amount
                                                      ? "none"
                                                      : fmt::format("{:.10g}", units * unit);
                         set(one, parse_number(text).value_or(unlimited));
                         return fmt::format("a {} of {}{}", key, text, owner);
                       }});
  }

  void add_vehicles() {
    const std::vector<VehicleType>& fleet = instance_.model.fleet;
    for (const VehicleKey& key : vehicle_keys) {
      if (key.of_model != &Model::route_capacity && key.of_model != &Model::max_route_length)
        continue;
      bool is_inherited = fleet.empty();
      for (std::size_t type = 0; type < fleet.size(); ++type) {
        const std::optional<double> own = fleet[type].*key.of_type;
        is_inherited = is_inherited || !own;
        add_amount(
            key.name, " for " + in_quotes(fleet[type].name), own.value_or(unlimited),
            [=](Problem& one, double to) { one.instance.model.fleet[type].*key.of_type = to; });
      }
      if (!is_inherited) continue;
      add_amount(key.name, "", instance_.model.*key.of_model,
                 [key](Problem& one, double to) { one.instance.model.*key.of_model = to; });
    }
  }

  void add_status(std::size_t index) {
    const Depot& depot = instance_.depots[index];
    const std::string name = in_quotes(depot.id);
    if (depot.status == DepotStatus::undecided) return;
    const std::string key = depot.status == DepotStatus::open ? "force_open" : "force_closed";
    limits_.push_back({name + " in " + key, 1, [=](Problem& one, std::size_t /*steps*/) {
                         one.instance.depots[index].status = DepotStatus::undecided;
                         return fmt::format("taking {} out of {}", name, key);
                       }});
  }

  const Instance& instance_;
  std::optional<Origins> origins_;
  std::vector<Limit> limits_;
};

/// Whether there is a solution does not depend on what a route costs, so this takes the quickest
/// objective. A term with a limit needs the real one.
Problem problem_of(Instance instance, const Settings& settings) {
  std::erase_if(instance.model.terms, std::not_fn(has_limit));
  if (instance.model.terms.empty()) instance.model.objective = Objective::distance;
  const bool limits_moves =
      settings.start() && settings.values().contains("max_moved") && settings.is_set("max_moved");
  return {std::move(instance),
          limits_moves ? std::optional(settings.count("max_moved")) : std::nullopt};
}

class Inquiry {
 public:
  Inquiry(const Instance& instance, const Settings& settings, double seconds,
          const std::atomic<bool>* interrupt)
      : problem_(problem_of(instance, settings)),
        start_(settings.start()),
        seconds_(seconds),
        interrupt_(interrupt),
        stop_(seconds, interrupt) {}

  Explanation explain() {
    std::vector<Limit> limits = LimitLister(problem_, start_.get()).list();
    const Answer answer = ask(problem_);
    if (answer == Answer::yes)
      return {answer, "\nA solution exists, so a longer search may find it."};

    std::string lines;
    if (answer == Answer::no) {
      Problem loosened = problem_;
      limits = needed_of(limits, loosened);
      lines = '\n' + words_on_conflict(limits);
    }
    std::vector<std::string> remedies;
    for (const Limit& limit : limits) {
      if (remedies.size() == most_remedies || stop_.reached()) break;
      if (const std::optional<std::string> change = least_change_to(limit))
        remedies.push_back(*change);
    }
    if (!remedies.empty())
      lines += (remedies.size() > 1 ? "\nAny one of these would be enough: "
                                    : "\nThis would be enough: ") +
               join(remedies, "; ") + '.';
    return {answer, lines};
  }

 private:
  /// Whether the problem has a solution. Only a limit on moves is beyond a proof.
  [[nodiscard]] Answer ask(const Problem& problem) const {
    if (stop_.reached()) return Answer::unknown;
    if (find_flaw(problem.instance)) return Answer::no;
    const std::size_t retailers = problem.instance.retailers.size();
    const bool limits_moves = problem.max_moved.value_or(retailers) < retailers;
    Settings::Values values = {{"iterations", static_cast<std::int64_t>(5000 + 100 * retailers)}};
    if (limits_moves) values["max_moved"] = static_cast<std::int64_t>(problem.max_moved.value());
    if (search("lns", problem, values) == Answer::yes) return Answer::yes;
    if (stop_.reached() || retailers * problem.instance.depots.size() > most_pairs_for_a_proof)
      return Answer::unknown;
    const Answer proof = search("exact", problem, {{"start_effort", 0.0}});
    return proof == Answer::yes && limits_moves ? Answer::unknown : proof;
  }

  [[nodiscard]] Answer search(const char* name, const Problem& problem,
                              Settings::Values values) const try {
    const Algorithm& algorithm = find_algorithm(name, {});
    values["time_limit"] = share_of_a_search * seconds_;
    Settings settings(all_parameters(algorithm), std::move(values));
    settings.set_start(start_);
    run_algorithm(algorithm, problem.instance, settings, 1, interrupt_);
    return Answer::yes;
  } catch (const NoSolutionExists&) {
    return Answer::no;
  } catch (const SearchGaveUp&) {
    return Answer::unknown;
  } catch (const InputError&) {
    return Answer::unknown;  // More retailers must move than may.
  }

  /// Takes those of the limits out of the problem without which it still has no solution, and
  /// returns the others. It tries many at once, since most limits have no part in the conflict.
  std::vector<Limit> needed_of(std::span<const Limit> limits, Problem& problem) const {
    if (limits.empty() || stop_.share_used() > share_of_the_conflict)
      return {limits.begin(), limits.end()};
    Problem without = problem;
    for (const Limit& limit : limits) limit.loosen(without, limit.most_steps);
    if (ask(without) == Answer::no) {
      problem = std::move(without);
      return {};
    }
    if (limits.size() == 1) return {limits.front()};
    // The first limits are the likeliest for a planner to change, so they are the last to go.
    const std::vector<Limit> later = needed_of(limits.subspan(limits.size() / 2), problem);
    std::vector<Limit> needed = needed_of(limits.first(limits.size() / 2), problem);
    needed.insert(needed.end(), later.begin(), later.end());
    return needed;
  }

  [[nodiscard]] std::string words_on_conflict(const std::vector<Limit>& limits) const {
    std::vector<std::string> names(limits.size());
    std::ranges::transform(limits, names.begin(), &Limit::words);
    if (has_missing_roads(problem_.instance)) names.emplace_back("the missing roads");
    return "No solution keeps to " + listed(first_few(names, most_limits_named)) +
           (names.size() > 1 ? " together." : ".");
  }

  /// Doubles the steps until there is a solution, and then halves the interval.
  [[nodiscard]] std::optional<std::string> least_change_to(const Limit& limit) const {
    std::optional<std::string> words;
    const auto is_enough = [&](std::size_t steps) {
      Problem loosened = problem_;
      std::string change = limit.loosen(loosened, steps);
      if (ask(loosened) != Answer::yes) return false;
      words = std::move(change);
      return true;
    };
    if (!is_enough(limit.most_steps)) return std::nullopt;
    std::size_t too_few = 0;
    for (std::size_t enough = limit.most_steps; too_few + 1 < enough && !stop_.reached();) {
      const std::size_t steps = std::min(2 * too_few + 1, (too_few + enough) / 2);
      (is_enough(steps) ? enough : too_few) = steps;
    }
    return words;
  }

  Problem problem_;
  std::shared_ptr<const Start> start_;
  double seconds_;
  const std::atomic<bool>* interrupt_;
  Stop stop_;
};

}  // namespace

Explanation why_not(const Instance& instance, const Settings& settings,
                    const std::atomic<bool>* interrupt) {
  const double limit = time_limit_in(settings).seconds_for(instance.retailers.size());
  return Inquiry(instance, settings, std::min(limit, most_seconds_of_inquiry), interrupt).explain();
}

}  // namespace clrip
