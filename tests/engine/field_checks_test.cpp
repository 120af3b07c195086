#include "clrip/pricer.hpp"
#include "engine/model/fleet.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

// An instance that a program filled in, with values that no file could hold.

namespace clrip::test {
namespace {

struct SweptField {
  std::string name;
  std::function<double&(Instance&)> in;
  bool is_limit = false;
  bool may_be_negative = false;
};

std::vector<SweptField> swept_fields() {
  const auto of_model = [](double Model::*member) {
    return [member](Instance& instance) -> double& { return instance.model.*member; };
  };
  const auto of_lead = [](double LeadTimeDemand::*member) {
    return [member](Instance& one) -> double& { return one.model.lead_time_demand.*member; };
  };
  std::vector<SweptField> fields = {
      {"order_cost", of_model(&Model::order_cost)},
      {"holding_cost", of_model(&Model::holding_cost)},
      {"shortage_cost", of_model(&Model::shortage_cost)},
      {"budget", of_model(&Model::budget), true},
      {"lead_time_demand.min", of_lead(&LeadTimeDemand::min)},
      {"lead_time_demand.max", of_lead(&LeadTimeDemand::max)},
      {"lead_time_demand.mean", of_lead(&LeadTimeDemand::mean)},
      {"lead_time_demand.sd", of_lead(&LeadTimeDemand::sd)},
      {"'D2': x", [](Instance& one) -> double& { return one.depots[1].at.x; }, false, true},
      {"'D2': y", [](Instance& one) -> double& { return one.depots[1].at.y; }, false, true},
      {"'D2': opening_cost", [](Instance& one) -> double& { return one.depots[1].opening_cost; }},
      {"'D2': capacity", [](Instance& one) -> double& { return one.depots[1].capacity; }, true},
      {"'R3': x", [](Instance& one) -> double& { return one.retailers[2].at.x; }, false, true},
      {"'R3': y", [](Instance& one) -> double& { return one.retailers[2].at.y; }, false, true},
      {"'R3': demand", [](Instance& one) -> double& { return one.retailers[2].demand; }},
      {"'R3': lead_time_mean",
       [](Instance& one) -> double& { return one.retailers[2].lead_time_mean.emplace(); }},
      {"'R3': lead_time_sd",
       [](Instance& one) -> double& { return one.retailers[2].lead_time_sd.emplace(); }}};
  for (const VehicleKey& key : vehicle_keys) {
    const std::string name = key.name;
    const bool is_limit = !name.ends_with("cost");
    fields.push_back({name, of_model(key.of_model), is_limit});
    const auto of_van = [&key](Instance& one) -> double& {
      return (one.model.fleet.emplace_back(VehicleType{"van"}).*key.of_type).emplace();
    };
    fields.push_back({"vehicle 'van': " + name, of_van, is_limit});
  }
  return fields;
}

const Solution all_on_a_route = {{{0, {0, 1, 2}}}};

void expect_refused(const Instance& instance, const std::string& words) {
  EXPECT_THROW(solve(instance, {"exact"}), InputError) << words;
  EXPECT_THROW(evaluate(instance, all_on_a_route), InputError) << words;
  EXPECT_TRUE(has(error_of([&] { solve(instance, {"lns"}); }), words));
  EXPECT_TRUE(has(error_of([&] { evaluate(instance, all_on_a_route); }), words));
}

void expect_solved(const Instance& instance) {
  const double optimum = brute_force_optimum(instance);
  EXPECT_TRUE(close(cost_of(solve(instance, {"exact", 1, {{"start_effort", "0"}}})), optimum));
  EXPECT_TRUE(close(cost_of(solve(instance, {"lns", 1, {{"iterations", "300"}}})), optimum));
  if (FleetPricer::is_needed_for(instance.model)) return;
  EXPECT_GE(cost_of(solve(instance, {"hm"})), optimum - 1e-6);
  EXPECT_GE(cost_of(solve(instance, {"eea", 1, {{"generations", "2"}}})), optimum - 1e-6);
}

TEST(Fields, AnOddNumberIsRefusedByNameOrSolvedRightly) {
  std::vector<Instance> plain(3, generated(2, 3));
  plain[1].model.lead_time_demand.distribution = Distribution::normal;
  plain[2].model.objective = Objective::distance;
  for (const SweptField& field : swept_fields()) {
    for (const double value : {std::nan(""), unlimited, -unlimited, -1.0, 1e300}) {
      SCOPED_TRACE(field.name + " = " + std::to_string(value));
      for (Instance instance : plain) {
        field.in(instance) = value;
        if ((field.is_limit && value > 0) || (field.may_be_negative && value == -1)) {
          expect_solved(instance);
        } else {
          expect_refused(instance, field.name + " must be");
        }
      }
    }
  }
}

TEST(Fields, ZeroIsRefusedOnlyWhereTheModelDividesByIt) {
  for (const auto& [name, member] : {std::pair("vehicle_capacity", &Model::vehicle_capacity),
                                     std::pair("holding_cost", &Model::holding_cost)}) {
    Instance instance = generated(2, 3);
    instance.model.*member = 0;
    expect_refused(instance, std::string(name) + " must be above 0");
    instance.model.objective = Objective::distance;
    expect_solved(instance);
  }
}

TEST(Fields, DistancesNeedTheRightSizeAndAmounts) {
  Instance instance = generated(2, 3);
  for (const std::size_t size : {0, 9, 24, 26}) {
    instance.distances = std::make_shared<const std::vector<double>>(size);
    expect_refused(instance, "the distances must be 5 by 5");
  }
  for (const double way : {std::nan(""), -unlimited, -1.0}) {
    std::vector<double> matrix(25);
    matrix[3] = way;
    instance.distances = std::make_shared<const std::vector<double>>(matrix);
    expect_refused(instance, "the distance from 'R1' to 'D1' cannot be");
  }
  instance.distances = nullptr;
  instance.has_positions = false;
  expect_refused(instance, "neither positions nor distances");
  expect_refused({}, "at least one depot and one retailer");
}

TEST(Fields, ASolutionMustNameTheInstancesSites) {
  const Instance instance = generated(2, 3);
  for (const std::size_t far : {std::size_t{3}, ~std::size_t{0}}) {
    EXPECT_EQ(error_of([&] {
                evaluate(instance, {{{far, {0, 1, 2}}}});
              }),
              "route 1 starts at an unknown depot");
    EXPECT_EQ(error_of([&] {
                evaluate(instance, {{{0, {0, 1, 2}}, {1, {far}}}});
              }),
              "route 2 visits an unknown retailer");
  }
}

}  // namespace
}  // namespace clrip::test
