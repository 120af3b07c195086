#pragma once

// The fixed numbers of lns, by purpose: first the phases in their order, then one cooling. Each
// comment says what a number trades off, not that its value is the best. docs/lns.md names the
// instances that helped to choose them. A change that alters solutions needs a new revision of lns.

#include <array>
#include <cstddef>

namespace clrip::lns {

// ---- The default effort

/// Without a limit, a run has the first number of iterations, and the second for each retailer. It
/// then takes about a second at 100 retailers, and longer on more.
inline constexpr double default_iterations = 50'000;
inline constexpr double default_iterations_a_retailer = 1000;
/// For ordering a study's runs, and for telling whether some iterations fit a time limit.
inline constexpr double rough_seconds_an_iteration = 6e-6;

// ---- Dividing the budget among the phases

/// Estimates only choose what scouting tries, so they get no more than this share.
inline constexpr double estimating_share = 0.1;
/// Nothing later can start without a feasible solution, so scouting may go on to this share while
/// it has none.
inline constexpr double latest_scouting = 0.6;
/// The halving gets this share of what scouting leaves. The larger part stays for the winner.
inline constexpr double halving_share = 0.3;
/// The final ends at the first share, and set partitioning gets the second. The rest is for the
/// polish.
inline constexpr double final_until = 0.94;
inline constexpr double partitioning_share = 0.045;

// ---- A first plan for a large instance

/// Above so many retailers, inserting them one by one gives a plan that a cooling has no time to
/// mend, and that may not fit the depots.
inline constexpr std::size_t most_retailers_to_insert = 1000;

/// With more open depots than this, a short cooling of the whole plan cannot tell what one depot
/// changes. No sets are scouted then, and each part of a cooling sees only its own depots.
inline constexpr std::size_t most_depots_to_scout = 32;

/// A route pays for the way out and back in any case, so good routes are narrow and point at their
/// depot. Plain savings make round ones, which a cooling is slow to stretch. So a link is ranked as
/// if it were so many times as long, but for this share of its progress towards or away from the
/// depot.
inline constexpr double weight_of_a_link = 5;
inline constexpr double free_share_of_progress = 0.75;

/// The auction groups the retailers until there are about this many pairs of a group and a depot.
inline constexpr std::size_t pairs_in_an_auction = 300'000;

/// A depot counts as full when it has room for less than a share of an average retailer. That share
/// is the cost of carrying over that of opening, within these limits: routes need some freedom, and
/// can have more where depots are cheap.
inline constexpr double least_unfilled_retailers = 0.1;
inline constexpr double most_unfilled_retailers = 1.5;

/// Where the retailers then do not fit, the auction is repeated with so many times that room left,
/// and up to so many auctions in all.
inline constexpr double unfilled_growth = 4;
inline constexpr int most_auctions = 3;

/// Fitting the retailers is given up after looking at so many depots for each open one.
inline constexpr std::size_t looks_a_depot = 300;

/// The offers move for so many rounds, by steps that fall to this share of the first.
inline constexpr int bidding_rounds = 400;
inline constexpr double last_bidding_step = 0.02;

/// Then this share of the depots that are still wanted is fixed, every so many rounds. Those
/// rounds have steps of `fixing_step`.
inline constexpr double fixing_step = 0.04;
inline constexpr double fixed_share = 0.1;
inline constexpr int rounds_between_fixings = 10;

/// The latest round has these weights in a depot's openness, and in a shortfall or an overload.
/// Single rounds swing wildly, since all depots want the same offers.
inline constexpr double openness_memory = 0.05;
inline constexpr double shortfall_memory = 0.3;

/// A surplus counts as at most so many times the whole, or one round could undo hundreds.
inline constexpr double most_surplus = 3;

/// A depot from which no route reaches a retailer counts as so many times further.
inline constexpr double ways_out_of_reach = 10;

/// A retailer may go to so many of its cheapest depots.
inline constexpr std::size_t options_of_a_retailer = 12;

/// The depots' prices then settle for so many rounds. The steps are shares of what a retailer's
/// last option costs more than its first.
inline constexpr int pricing_rounds = 300;
inline constexpr double first_pricing_step = 0.3;
inline constexpr double last_pricing_step = 0.01;

/// A chain of moves that has yet to hand on a unit of demand is expected to pay this share of that
/// difference for it.
inline constexpr double price_of_handing_on = 0.3;

// ---- Long routes

/// A tour with more stops is long. It looks for a better depot only in this share of its changes.
inline constexpr std::size_t most_stops_of_short_tour = 40;
inline constexpr double chance_to_rehome_long_tour = 0.1;

/// In a tour with more stops, an insertion tries only the places beside so many near ones and the
/// depot. That misses long links which pass close by, so it pays only on very long tours. Great
/// circles are slow to work out, so with them it pays on any long tour.
inline constexpr std::size_t most_stops_to_scan = 200;
inline constexpr std::size_t near_places = 8;

/// Working out four distances at a time pays from so many stops.
inline constexpr std::size_t least_stops_for_vectors = 8;

/// Before a ruin in a long tour, its centre tries a link to each of so many near retailers.
inline constexpr std::size_t relinked_neighbours = 8;

// ---- Missing roads

/// A missing road counts as the way round, plus so many usual legs. A cooling takes these fines in
/// turn, and has the true distances from the last share of its progress on.
inline constexpr std::array<double, 3> road_fines = {1, 2, 4};
inline constexpr double soft_until = 0.8;
/// That pays where at least this share of the legs is shorter for it. On very few sites a search
/// gets everywhere as it is, and on very many it takes too long to find the ways round.
inline constexpr double least_share_of_missing_roads = 0.2;
inline constexpr std::size_t least_sites_to_soften = 15;
inline constexpr std::size_t most_sites_to_soften = 600;
/// Most of the gain then comes from set partitioning, which may take so many times its pivots.
inline constexpr double pivots_on_few_roads = 20;

// ---- Estimating sets of depots

/// A set has thousands of neighbours where there are many depots. Only this many of the best are
/// followed.
inline constexpr std::size_t kept_neighbour_sets = 60;
/// The search ends after some sets in a row without a better one. Rating a set's neighbours takes a
/// step for each pair of a retailer and a depot. So their number is what fits in these steps,
/// within the two limits.
inline constexpr std::size_t patience_steps = 2'000'000;
inline constexpr std::size_t least_patience = 5;
inline constexpr std::size_t most_patience = 100;
/// While no set holds the demand, giving up would fail the run. The search then tries this many.
inline constexpr std::size_t patience_without_a_set = 10'000;
/// Allowing for capacities keeps a cost for each pair of a depot and a retailer. Above this many
/// pairs, the estimates ignore capacities.
inline constexpr std::size_t most_pairs_with_capacities = 500'000;

// ---- Pricing the capacity of full depots, within an estimate

/// The prices need not settle, since any prices give a lower bound. They change at most this often.
inline constexpr int most_price_changes = 40;
/// A price's first step, as a share of the mean cost of serving a unit of demand.
inline constexpr double first_price_step = 0.05;
/// A step grows while the price keeps its direction, and shrinks when it has overshot.
inline constexpr double price_step_growth = 1.3;
inline constexpr double price_step_shrinkage = 0.5;

// ---- Walking over sets of depots, where capacities are tight

/// Good sets then have few depots in common, so one move may close this many.
inline constexpr std::size_t most_closed_in_a_move = 3;
/// A move may open a depot that the demand does not need, and may close those that it can do
/// without. Together these let a set grow and shrink.
inline constexpr double chance_of_one_more_depot = 0.5;
inline constexpr double chance_of_trimming = 0.5;
/// A walk's length, for each candidate depot.
inline constexpr double moves_a_depot = 1000;
/// A walk first accepts a set that is up to this share dearer, so that it can leave a dead end. At
/// its end it accepts none that is dearer.
inline constexpr double first_walk_tolerance = 0.04;
/// Estimates are rough, so a set within this share of the best is rated in full and kept, even
/// where the walk refuses it.
inline constexpr double margin_of_interest = 0.015;
/// The best sets that go on to scouting. This is more than it usually has time for.
inline constexpr std::size_t kept_sets = 200;
/// Every move is held against the bounds that last ruled a set out. Keeping only this many keeps
/// that quick.
inline constexpr std::size_t kept_bounds = 200;
/// Walks go in pairs, so that two threads have work. They end after this many waves in a row
/// without a better set.
inline constexpr std::size_t walks_a_wave = 2;
inline constexpr int idle_waves_of_walks = 6;
/// Reading the clock is slow beside a move, so it waits for this many.
inline constexpr std::size_t moves_a_round = 16;
/// A walk's work is counted in iterations, so that no clock decides a result. One iteration takes
/// about as long as this many steps of an estimate, or moves that a bound rules out.
inline constexpr double steps_an_iteration = 2500;
inline constexpr double moves_an_iteration = 1.5;
/// The steps that making a bound takes, for each pair of a depot and a retailer.
inline constexpr std::size_t bounding_steps = 6;

// ---- Scouting: a short cooling for each promising set

/// The scouting budget is divided among about this many sets.
inline constexpr double scouted_sets = 70;
/// Each wave's results choose the next sets, so a wave has only this many.
inline constexpr std::size_t sets_a_wave = 4;
/// A set is judged only once its routes have settled. That takes at least the first number of
/// iterations for each retailer, plus the second for the sake of tiny instances.
inline constexpr double least_settling_effort = 20;
inline constexpr double least_settling_iterations = 100;
/// Where the budget allows, it gets so many to find a way to fit the depots or the roads.
inline constexpr double packing_iterations = 1000;
/// The estimates leave out the routing, so a change in them shows only in part in the routes' cost.
/// That part, the trust, is fitted to the sets tried so far. It starts at the first value, which
/// weighs as much as a set whose estimate is the second share above the others.
inline constexpr double first_trust = 0.8;
inline constexpr double weight_of_first_trust = 0.01;
/// A fit to a few short coolings can be far off, so it stays within these.
inline constexpr double least_trust = 0.4;
inline constexpr double most_trust = 1.1;
/// A set that is this share dearer than its parent is unlikely to be tried, so a rough estimate
/// does.
inline constexpr double lead_margin = 0.02;
/// Once this many sets have been tried, scouting skips those expected to be this share dearer than
/// the best. Their effort goes to the race.
inline constexpr std::size_t least_tried_sets = 8;
inline constexpr double hopeless_margin = 0.05;
/// A depot that opens for no more than this many detours is in every set. A cooling can open and
/// close it unaided.
inline constexpr double cheap_detours = 1;

// ---- The race between the best sets

/// A shorter cooling says little about a set. So the first round has only as many runners as can
/// each get this many iterations a retailer, and no more than the second number.
inline constexpr double first_round_effort = 150;
inline constexpr std::size_t most_runners = 32;
/// A set stays in the race while it is within this share of the leader's cost, times the root of
/// the number of runners. Early rounds have many runners and short coolings, so their costs say
/// less.
inline constexpr double contender_margin = 0.005;
/// The last cooling starts at this share of the usual temperature, so that it polishes the winner
/// and does not melt it.
inline constexpr double polishing_heat = 0.1;

// ---- Relocating: trials of opening, closing and swapping one depot

/// The first trials may go on until so many times the share for scouting is used. They get at least
/// the second multiple of it, and so do those after the final.
inline constexpr double relocating_until = 2;
inline constexpr double least_relocating = 0.1;
/// Only so many swaps of each open depot are rated further.
inline constexpr std::size_t swaps_a_depot = 5;
/// The fuller the other depots, the further a closed one's retailers must be passed on. Its loss is
/// divided by the root of their spare room, but by no less than this.
inline constexpr double least_freedom = 0.1;
/// A move is not tried if it is expected to cost this share of an open depot's part of the plan.
inline constexpr double hopeless_share_of_a_depot = 0.15;
/// A trial's region has the retailers of about so many depots, and at least the second number.
inline constexpr std::size_t depots_a_trial = 3;
inline constexpr std::size_t least_retailers_a_trial = 100;
/// Its cooling starts at this share of the usual temperature, so that most routes survive.
inline constexpr double trial_heat = 0.3;
/// Its iterations for each retailer: at first, how they grow, and at most.
inline constexpr double first_trial_effort = 15;
inline constexpr double trial_effort_growth = 3;
inline constexpr double most_trial_effort = 500;
/// A round has a trial for each open depot, or at least so many. The effort stays as it is while
/// more than one in `trials_a_win` pays.
inline constexpr std::size_t least_trials_a_round = 4;
inline constexpr std::size_t trials_a_win = 20;
/// The trials end after so many rounds in a row without a move.
inline constexpr int idle_rounds_of_trials = 3;
/// A plan that was only built first gets a cooling, with this part of the trials' share.
inline constexpr double settling_share = 0.15;
/// A trial that looks for room far off takes time in proportion to the instance. Such trials end
/// once those that were lost add up to so many retailers.
inline constexpr std::size_t retailers_in_lost_far_trials = 4000;
/// A wave has so many trials, and takes at most this part of what all the waves may.
inline constexpr std::size_t trials_a_wave = 8;
inline constexpr double most_share_of_a_wave = 0.3;
/// A start's depots are as promising as the leader's if their estimate is within this share.
inline constexpr double margin_of_a_start = 0.005;

// ---- Breeding

/// A population beats one long cooling only from this many iterations for each pair of a retailer
/// and a route.
inline constexpr double least_breeding_effort = 400;
/// The founders should be good and unlike. So this share of the final goes to this many whole
/// coolings, dealt among this many of the best sets.
inline constexpr double founding_share = 0.25;
inline constexpr std::size_t founding_coolings = 8;
inline constexpr std::size_t founding_sets = 4;
/// The solutions that survive a wave, and the children that a wave adds. Fewer children than
/// survivors let a good child become a parent soon.
inline constexpr std::size_t population_size = 20;
inline constexpr std::size_t children_a_wave = 8;
/// A child is mostly good already, so its cooling is short: this many iterations a retailer. It
/// gets more where the budget would otherwise make more than `most_children`.
inline constexpr double child_effort = 20;
inline constexpr double most_children = 4000;
/// A child's cooling starts at this share of the usual temperature, so that it keeps what it
/// inherited.
inline constexpr double child_heat = 0.35;
/// This share of the children keep the depots that their routes came with, which makes new sets.
inline constexpr double chance_of_mixed_depots = 0.5;
/// At first, two survivors must differ in this share of their links. The share falls evenly to
/// nothing, so the population converges just as the budget ends.
inline constexpr double first_difference = 0.25;

// ---- Set partitioning

/// Beyond this, the integer program would not fit its small share of the budget.
inline constexpr std::size_t most_retailers_to_partition = 1000;
/// Routes are collected only after this share of a cooling, since hot solutions have poor ones.
inline constexpr double collecting_from = 0.4;
/// A program gets at most this many routes, those of the best solutions.
inline constexpr std::size_t kept_routes = 8000;
/// Where vehicles have counts, a route is offered with at most this many of its cheapest types.
inline constexpr std::size_t types_of_a_column = 3;

/// Programs go in pairs. Where both are for one set, the second has only this many routes, and is
/// more likely to be finished.
inline constexpr std::size_t routes_of_quick_program = 1500;
/// Only this many of the best sets get a program, since a set far behind would not overtake the
/// leader.
inline constexpr std::size_t partitioned_sets = 8;
/// Given a number of iterations, the clock cannot limit a program, so its simplex pivots do. A
/// pivot takes as long as one iteration for every `stops_an_iteration` stops on all the routes.
/// Even a tiny budget allows the second number of pivots.
inline constexpr double stops_an_iteration = 600;
inline constexpr double least_pivots = 1000;

// ---- Splitting one cooling among threads

/// A change needs routes all round it, so smaller parts would be nearly all border.
inline constexpr std::size_t least_retailers_a_part = 140;
inline constexpr std::size_t least_routes_a_part = 8;
/// Each stretch moves the borders, but dividing takes time. A cooling has this many stretches,
/// unless one would then have fewer than the second number of iterations a retailer.
inline constexpr double most_stretches = 400;
inline constexpr double least_stretch_effort = 8;

// ---- The scale of a cooling, whose temperatures are in detours

/// A detour is the way to the neighbour of this rank. Measuring it on about this many retailers
/// keeps that quick on a large instance.
inline constexpr std::size_t detour_neighbour = 8;
inline constexpr std::size_t detour_samples = 200;
/// A way is left out of that at so many times the longest that a retailer must take.
inline constexpr double far_in_shortest_ways = 100;
/// This share of a retailer's cost is added, so that there is a scale where distance costs nothing.
inline constexpr double cost_share_in_detour = 0.1;

// ---- The pace of a cooling

/// A watched cooling is looked at so many times.
constexpr double glimpses_a_cooling = 32;
/// A round is this many iterations at one temperature and penalty, so that the clock is seldom
/// read.
inline constexpr int iterations_a_round = 32;
/// Adding up the totals again takes time in proportion to the instance. So it waits one round
/// longer for every this many retailers.
inline constexpr std::size_t retailers_a_recount = 20;
/// A trial is given up once it is this many detours dearer than could pass. Further insertions only
/// add cost, but moving a route to another depot may take some off.
inline constexpr double hopeless_detours = 1;

// ---- Ruining

/// A ruin walks a retailer's list of neighbours until it has met enough routes, so a list spans
/// several.
inline constexpr std::size_t most_neighbours = 80;
/// A string has at most this many times the stops that a ruin removes on average. So most ruins cut
/// several routes, which can then trade stops.
inline constexpr double longest_string = 1.2;
/// This share of the strings spare a piece in their middle, so that both ends of it can be joined
/// anew.
inline constexpr double chance_to_spare = 0.5;
/// This share of the ruins are large: the stops of `routes_in_large_ruin` routes, up to
/// `largest_ruin` times the usual size. That can dissolve a long route, or exchange the ends of
/// two, as small ones never do.
inline constexpr double chance_of_large_ruin = 0.2;
inline constexpr double routes_in_large_ruin = 1.7;
inline constexpr double largest_ruin = 4;

// ---- Recreating

/// An insertion tries the tours of this many near retailers, and at most this many that the ruin
/// did not touch. So its time does not grow with the instance.
inline constexpr std::size_t surveyed_retailers = 40;
inline constexpr std::size_t most_untouched_tours = 8;
/// An insertion overlooks one place in `places_a_blink`, so that the greedy rule does not rebuild
/// the same routes. These are Christiaens and Vanden Berghe's "blinks". It overlooks at most one
/// place in a tour, and in at most one tour in `tours_a_blink`.
inline constexpr std::size_t places_a_blink = 50;
inline constexpr std::size_t tours_a_blink = 5;
/// In this share of the iterations, the first retailer to go back starts a new route. Greedy
/// insertion seldom does, since that retailer would pay for the whole route.
inline constexpr double chance_of_new_route = 0.05;
// ---- Bold trials

/// The shares of the trials that risk much. They find what small steps cannot, but are slow and
/// seldom pass.
struct Boldness {
  /// Where a good route may have no good parts, the trial is finished however dear it gets on the
  /// way.
  double unpruned;
  /// The tours' types follow their loads, so a ruined tour shrinks and must pay to grow again.
  /// Otherwise the tours keep their types while they are ruined and recreated.
  double free_types;
  /// A tour plans for another type.
  double other_type;
};
/// A small instance has time for many, and one on a user's roads may need them to be feasible.
inline constexpr Boldness bold = {0.2, 0.2, 0.2};
inline constexpr Boldness wary = {0.05, 0.1, 0.02};
inline constexpr std::size_t most_retailers_to_be_bold = 100;

/// This share of the unpruned trials start with several retailers on a new route.
inline constexpr double chance_of_bundle = 0.5;
/// This share of the changes of type try to trade types between two tours.
inline constexpr double chance_of_trade = 0.5;

// ---- Overloaded depots and overlong routes

/// A depot's penalty adapts until it is overloaded for this share of the time, at a cooling's start
/// and at its end. A search that is always feasible could hardly move between full depots.
inline constexpr double first_overloaded_share = 0.3;
inline constexpr double last_overloaded_share = 0.01;
/// A penalty stays within these multiples of its first value. Beyond them, the way back would take
/// too many rounds.
inline constexpr double least_penalty = 1e-2;
inline constexpr double greatest_penalty = 1e6;
/// A smaller overload counts as this share of a retailer's mean demand.
inline constexpr double least_overload_share = 0.01;
/// A penalty is for each unit of a row. A term's `max_total` has as many units as there are
/// retailers, and its `max_each` so many. No amount counts as more units than the second figure.
inline constexpr double units_in_a_max_each = 30;
inline constexpr double most_units_of_an_amount = 1e6;
/// Under a `max_total`, the best vehicles are sought for a solution within this share of the best.
inline constexpr double most_gain_by_vehicles = 0.01;
/// With fewer retailers, what a depot's `max_each` allows depends too much on who they are.
inline constexpr std::size_t least_retailers_for_a_mix = 30;
/// A feasible solution is urgent while a cooling has none. Once the run has one, that waits until
/// this share of the cooling.
inline constexpr double overloaded_until = 0.6;
/// While it is urgent, each round changes a penalty by this share, which is otherwise the most.
inline constexpr double urgent_change = 0.4;
/// In this share of the iterations, no insertion may overload a depot. Under a mild penalty each
/// would otherwise take a small overload, though together they may have found a way without.
inline constexpr double chance_of_strictness = 0.05;
/// A penalty that has risen this many times shows that strings cannot relieve the depot. The second
/// value is the share of its iterations that then look for a pair to exchange, and the third is
/// that share while it is urgent.
inline constexpr double penalty_to_relieve = 4;
inline constexpr double chance_to_relieve = 0.1;
inline constexpr double urgent_chance_to_relieve = 0.5;
/// A route that is too long costs this many times the dearest allowed one, so that no saving
/// elsewhere pays for it.
inline constexpr double fine_in_dearest_routes = 1000;

// ---- Vehicles

/// With more types, a floor over all of them takes longer than the cost with one.
inline constexpr std::size_t most_types_for_floors = 2;

/// A hired tour pays for so many average retailers beside its own, so that even one without demand
/// is worth getting rid of.
inline constexpr double retailers_in_a_hire = 1.5;

// ---- Squeezing the retailers into one route fewer

/// A squeeze is tried while the routes' unused room adds up to between one route and this many.
/// With less it cannot succeed, and with more the ordinary moves do.
inline constexpr double most_spare_routes = 2;
/// The strength that works depends on the instance, so it is drawn, up to this many times the mean
/// cost of a route.
inline constexpr double strongest_squeeze = 4;
/// A route fewer may be dearer, so only this share of the children are squeezed.
inline constexpr double chance_of_squeeze = 0.4;
/// A squeeze ends after this share of its cooling. The rest then works with the true costs.
inline constexpr double squeezing_until = 0.5;

// ---- Rounding

/// In detours. A smaller change in a solution's cost is rounding.
inline constexpr double least_change = 1e-9;
/// A share of a route's cost. Moving a route for a smaller saving could go on for ever.
inline constexpr double least_rehoming_saving = 1e-12;
/// A share of the best cost. A partition that gains less is only that solution again.
inline constexpr double least_partition_gain = 1e-9;
/// A share of the whole demand. A depot's running sum is off by less between two recounts.
inline constexpr double most_drift = 1e-9;
/// Keeps a divisor above zero, and is too small to change any other.
inline constexpr double tiny = 1e-100;

}  // namespace clrip::lns
