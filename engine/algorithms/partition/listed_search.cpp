#include "engine/algorithms/partition/listed_search.hpp"

#include <array>
#include <cassert>
#include <cmath>
#include <map>
#include <numeric>

#include "clrip/detail/limits.hpp"
#include "engine/model/invariants.hpp"
#include "engine/support/order.hpp"

namespace clrip {
namespace {

/// A share this near to 0 or 1 is not worth a split. This guides the search, and decides nothing.
constexpr double nearly_whole = 1e-6;
/// Before a selection is split, at most so many new questions are tried out on it.
constexpr int most_trials = 4;
/// Loading and bounding a selection takes about as long as so many pivots.
constexpr double pivots_a_selection = 40;

/// A question about one retailer's route, whose answers split a selection in two.
struct Question {
  enum class Kind {
    depot,      ///< Does it start at depot `other`?
    vehicle,    ///< Has it the type of vehicle `other`?
    companion,  ///< Does it also visit retailer `other`?
    route,      ///< Is it the route at place `other` in the list?
  };

  Kind kind = Kind::depot;
  std::size_t retailer = 0;
  std::size_t other = 0;

  auto operator<=>(const Question&) const = default;
};

/// The answers no and yes.
using Halves = std::array<Selection, 2>;

/// A depth-first search. It drops a selection only for its bound, or because its routes cannot
/// serve everyone. So Clp's solutions merely choose the questions.
class ListedSearch {
 public:
  ListedSearch(const Instance& instance, const ListedRoutes& listed,
               const std::function<double()>& ceiling, const std::function<void(Solution)>& offer,
               PivotBudget& budget)
      : instance_(instance),
        columns_(listed.columns),
        further_cost_(listed.further_cost),
        ceiling_(ceiling),
        offer_(offer),
        budget_(budget),
        do_vehicles_compete_(vehicles_compete(instance)),
        program_(instance, listed, budget) {}

  bool run(const std::function<void()>& between_splits) {
    std::vector<Selection> stack(1);
    stack[0].routes.resize(columns_.size());
    std::iota(stack[0].routes.begin(), stack[0].routes.end(), 0U);
    examine(stack[0]);
    while (!stack.empty() && !budget_.is_spent()) {
      const Selection selection = std::move(stack.back());
      stack.pop_back();
      if (selection.bound >= ceiling_()) continue;
      Halves halves = best_split(selection);
      assert(std::ranges::all_of(halves, [&](const Selection& half) {
        return half.bound >= selection.bound && half.routes.size() < selection.routes.size();
      }));
      if (halves[0].bound < halves[1].bound) std::swap(halves[0], halves[1]);
      for (Selection& half : halves) stack.push_back(std::move(half));
      between_splits();
    }
    return stack.empty();
  }

 private:
  /// What a selection's routes leave open to one retailer.
  struct Prospect {
    std::size_t routes = 0;
    std::uint32_t a_route = 0;
    bool has_one_depot = true;
  };

  /// How far an answer has raised the bound, for each unit by which it moved the share.
  struct Experience {
    std::array<double, 2> gains = {};
    double count = 0;
  };

  [[nodiscard]] const Route& route_at(std::size_t place) const { return columns_[place].route; }

  [[nodiscard]] bool visits(std::size_t place, std::size_t retailer) const {
    return std::ranges::count(route_at(place).retailers, retailer) > 0;
  }

  [[nodiscard]] std::vector<Prospect> prospects_in(const Selection& selection) const {
    std::vector<Prospect> prospects(instance_.retailers.size());
    for (const std::uint32_t place : selection.routes) {
      for (const std::size_t retailer : route_at(place).retailers) {
        Prospect& prospect = prospects[retailer];
        if (prospect.routes++ == 0) prospect.a_route = place;
        prospect.has_one_depot &= route_at(prospect.a_route).depot == route_at(place).depot;
      }
    }
    return prospects;
  }

  /// Drops the routes that do not fit their depot beside the retailers who have no other. Returns
  /// false if that leaves no choice.
  bool drop_what_cannot_fit(Selection& selection) const {
    for (;;) {
      const std::vector<Prospect> prospects = prospects_in(selection);
      // These sums are in the order of `checked_load`, so the check's own limit applies to them.
      std::vector<double> loads(instance_.depots.size());
      for (std::size_t i = 0; i < prospects.size(); ++i) {
        if (prospects[i].routes == 0) return false;
        if (!prospects[i].has_one_depot) continue;
        const std::size_t depot = route_at(prospects[i].a_route).depot;
        loads[depot] += instance_.retailers[i].demand;
        if (loads[depot] > checked_limit(instance_.depots[depot].capacity)) return false;
      }
      const auto is_too_much = [&](std::uint32_t place) {
        const Route& route = route_at(place);
        double load = loads[route.depot];
        for (const std::size_t i : route.retailers)
          load += prospects[i].has_one_depot ? 0 : instance_.retailers[i].demand;
        return load > outer_limit(instance_.depots[route.depot].capacity);
      };
      if (std::erase_if(selection.routes, is_too_much) == 0) return true;
    }
  }

  /// Each retailer's depot, or nothing while some have a choice.
  [[nodiscard]] std::vector<std::size_t> settled_depots(const Selection& selection) const {
    std::vector<std::size_t> depots;
    for (const Prospect& prospect : prospects_in(selection)) {
      if (!prospect.has_one_depot) return {};
      depots.push_back(route_at(prospect.a_route).depot);
    }
    return depots;
  }

  /// The further cost counts once the depots are settled.
  void tighten(Selection& selection) {
    const std::vector<std::size_t> depots =
        further_cost_ ? settled_depots(selection) : std::vector<std::size_t>();
    if (depots.empty()) return program_.tighten(selection, ceiling_());
    const double further = further_cost_(depots);
    const double known = std::exchange(selection.bound, -unlimited);
    if (further == unlimited) {
      selection.bound = unlimited;
      return;
    }
    program_.tighten(selection, ceiling_() - further);
    selection.bound = std::max(known, selection.bound + further);
  }

  /// Narrows and bounds a new selection, and offers its relaxation's solution if that looks whole.
  void examine(Selection& selection) {
    if (drop_what_cannot_fit(selection)) {
      tighten(selection);
      budget_.pivots -= pivots_a_selection;
      if (selection.bound >= ceiling_()) return;
      Solution whole;
      std::size_t served = 0;
      for (const auto& [place, share] : selection.basis) {
        if (share < 1 - nearly_whole) continue;
        whole.routes.push_back(route_at(place));
        served += route_at(place).retailers.size();
      }
      if (served == instance_.retailers.size()) offer_(std::move(whole));
      if (drop_what_cannot_fit(selection)) return;
    }
    selection.bound = unlimited;
  }

  [[nodiscard]] bool agrees(std::uint32_t place, const Question& question, bool answer) const {
    const bool has_retailer = visits(place, question.retailer);
    if (question.kind == Question::Kind::companion) {
      const bool has_other = visits(place, question.other);
      return answer ? has_retailer == has_other : !(has_retailer && has_other);
    }
    std::size_t own = place;
    if (question.kind == Question::Kind::depot) own = route_at(place).depot;
    if (question.kind == Question::Kind::vehicle) own = columns_[place].vehicle;
    return !has_retailer || (own == question.other) == answer;
  }

  /// Returns nothing unless each answer rules out a route, so every split comes nearer to an end.
  std::optional<Halves> split(const Selection& selection, const Question& question) {
    Halves halves = {selection, selection};
    for (const bool answer : {false, true}) {
      const auto disagrees = [&](std::uint32_t place) { return !agrees(place, question, answer); };
      if (std::erase_if(halves.at(answer ? 1 : 0).routes, disagrees) == 0) return std::nullopt;
    }
    for (Selection& half : halves) examine(half);
    return halves;
  }

  /// The questions that the relaxation answers with a fraction, the most doubtful first.
  [[nodiscard]] std::vector<std::pair<Question, double>> doubts_of(
      const Selection& selection) const {
    std::map<Question, double> shares;
    for (const auto& [place, share] : selection.basis) {
      if (!(share > nearly_whole && share < 1 - nearly_whole)) continue;
      const Route& route = route_at(place);
      for (const std::size_t retailer : route.retailers) {
        shares[{Question::Kind::depot, retailer, route.depot}] += share;
        if (do_vehicles_compete_)
          shares[{Question::Kind::vehicle, retailer, columns_[place].vehicle}] += share;
        for (const std::size_t other : route.retailers) {
          if (retailer < other) shares[{Question::Kind::companion, retailer, other}] += share;
        }
      }
    }
    std::vector<std::pair<Question, double>> doubts(shares.begin(), shares.end());
    std::erase_if(doubts, [](const auto& doubt) { return doubt.second >= 1 - nearly_whole; });
    sort_rising(doubts, [](const auto& doubt) { return std::abs(doubt.second - 0.5); });
    return doubts;
  }

  /// Splits by the question that raises the product of the two bounds most. A new question is tried
  /// out, and a known one is judged by what it did before.
  Halves best_split(const Selection& selection) {
    if (further_cost_ && settled_depots(selection).empty()) return plain_split(selection);
    const double gap = ceiling_() - selection.bound;
    const auto score_of = [&](double if_no, double if_yes) {
      return std::clamp(if_no / gap, nearly_whole, 1.0) *
             std::clamp(if_yes / gap, nearly_whole, 1.0);
    };
    double best_score = 0;
    std::optional<Halves> best;
    const auto try_out = [&](const Question& question, double share) {
      std::optional<Halves> halves = split(selection, question);
      if (!halves) return;
      const double if_no = std::min((*halves)[0].bound - selection.bound, gap);
      const double if_yes = std::min((*halves)[1].bound - selection.bound, gap);
      Experience& experience = experiences_[question];
      experience.gains[0] += if_no / share;
      experience.gains[1] += if_yes / (1 - share);
      ++experience.count;
      if (best && score_of(if_no, if_yes) <= best_score) return;
      best_score = score_of(if_no, if_yes);
      best = std::move(halves);
    };

    std::vector<std::pair<Question, double>> untried;
    std::optional<std::pair<Question, double>> favourite;
    double expected = 0;
    for (const auto& [question, share] : doubts_of(selection)) {
      const auto known = experiences_.find(question);
      if (known == experiences_.end()) {
        if (std::ssize(untried) < most_trials) untried.emplace_back(question, share);
        continue;
      }
      const auto& [gains, count] = known->second;
      const double score = score_of(gains[0] * share / count, gains[1] * (1 - share) / count);
      if (score <= expected) continue;
      expected = score;
      favourite = {question, share};
    }
    if (favourite) try_out(favourite->first, favourite->second);
    for (const auto& [question, share] : untried) {
      if (best && std::max((*best)[0].bound, (*best)[1].bound) >= ceiling_()) break;
      try_out(question, share);
    }
    return best ? std::move(*best) : plain_split(selection);
  }

  /// For a relaxation that looks whole, though its bound is below the ceiling. It may break a
  /// capacity by less than Clp can see, so the largest retailers' depots are settled first. Where
  /// no retailer has two routes, the one choice left is offered.
  Halves plain_split(const Selection& selection) {
    const std::vector<Prospect> prospects = prospects_in(selection);
    const auto urgency = [&](std::size_t i) {
      return std::tuple(!prospects[i].has_one_depot, prospects[i].routes > 1,
                        instance_.retailers[i].demand);
    };
    std::size_t retailer = 0;
    for (std::size_t i = 1; i < prospects.size(); ++i)
      retailer = urgency(i) > urgency(retailer) ? i : retailer;
    const Prospect& prospect = prospects[retailer];
    const Question question =
        prospect.has_one_depot
            ? Question{Question::Kind::route, retailer, prospect.a_route}
            : Question{Question::Kind::depot, retailer, route_at(prospect.a_route).depot};
    if (std::optional<Halves> halves = split(selection, question)) return std::move(*halves);
    Solution last;
    for (const std::uint32_t place : selection.routes) last.routes.push_back(route_at(place));
    assert(serves_each_once(instance_, last.routes));
    offer_(std::move(last));
    return {Selection{{}, unlimited}, Selection{{}, unlimited}};
  }

  const Instance& instance_;
  std::span<const Column> columns_;
  const decltype(ListedRoutes::further_cost)& further_cost_;
  const std::function<double()>& ceiling_;
  const std::function<void(Solution)>& offer_;
  PivotBudget& budget_;
  bool do_vehicles_compete_;
  ListedProgram program_;
  std::map<Question, Experience> experiences_;
};

}  // namespace

bool search_listed(const Instance& instance, const ListedRoutes& listed,
                   const std::function<double()>& ceiling,
                   const std::function<void(Solution)>& offer, PivotBudget& budget,
                   const std::function<void()>& between_splits) {
  return ListedSearch(instance, listed, ceiling, offer, budget).run(between_splits);
}

}  // namespace clrip
