#include "analysis/tables/tabulate.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/support/text.hpp"
#include "experiments/spec/json_schema.hpp"
#include "tests/support/studies.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

TEST(RunFields, EachGoesThroughTheStoreIntoATableAndTheSchema) {
  std::vector<std::string> columns;
  RunRecord record;
  double next = 1;
  for (const RunField& field : run_fields()) {
    std::visit(
        [&]<class Type>(Type RunResult::*member) {
          if constexpr (std::is_same_v<Type, std::string>) {
            record.result.*member = field.name;
          } else if constexpr (!std::is_same_v<Type, Status>) {
            record.result.*member = static_cast<Type>(++next);
            columns.push_back("{value: " + field.name + '}');
          }
        },
        field.member);
  }
  const Plan plan = make_plan({"s.yaml",
                               "instances: {generate: {retailers: 1}}\nalgorithms: hm\n"
                               "tables: {rows: algorithm, columns: [" +
                                   join(columns, ", ") + "]}"});
  record.key = plan.study.runs().at(0).key;
  const Scratch scratch;
  StoreWriter(scratch / store_file_name).add_runs({&record, 1});
  const Results results = Results::of_folder(scratch / "");
  const Row row = parse_csv(to_csv(tabulate(Observations(plan.study, results)).at(0))).at(0);
  const std::string schema = spec_schema();
  for (const RunField& field : run_fields()) {
    EXPECT_EQ(field.text_in(*results.find(record.key)), field.text_in(record.result));
    if (field.unit == Unit::text) continue;
    EXPECT_EQ(parse_number(row.at("mean " + field.name)), field.number_in(record.result).value());
    EXPECT_TRUE(has(schema, '"' + field.name + '"'));
  }
}

std::string first_keys(std::span<const SettingSpec> specs) {
  std::vector<std::string> names;
  for (const SettingSpec& spec : specs) {
    if (!spec.is_later_addition) names.push_back(spec.name);
  }
  return join(names, " ");
}

/// These lists never grow. A key that is missing from one must set `is_later_addition`.
TEST(Identity, OnlyReleasedKeysCountAtTheirDefaults) {
  EXPECT_EQ(first_keys(model_settings()),
            "objective metric budget budget_share order_cost_in_quantity "
            "lead_time_demand.distribution vehicle_capacity route_capacity dispatch_cost "
            "distance_cost order_cost holding_cost shortage_cost lead_time_demand.min "
            "lead_time_demand.max lead_time_demand.mean lead_time_demand.sd");
  const std::map<std::string, std::string> released = {
      {"hm", "time_limit"},
      {"eea",
       "heuristic_rate crossover_rate mutation_rate neighborhood grid steps_per_generation "
       "generations decoder cache time_limit"},
      {"lns", "iterations removed start_temperature end_temperature scouting recombine time_limit"},
      {"exact", "start_effort time_limit"}};
  for (const auto& [name, keys] : released)
    EXPECT_EQ(first_keys(all_parameters(find_algorithm(name, {}))), keys);
}

TEST(Identity, ALaterKeyCountsOnlyAwayFromItsDefault) {
  const std::vector<SettingSpec> specs = {
      {.name = "old", .fallback = 1.0},
      {.name = "new", .fallback = 1.0, .is_later_addition = true}};
  EXPECT_EQ(stated_values(Settings(specs).values(), specs), (Settings::Values{{"old", 1.0}}));
  EXPECT_EQ(stated_values(Settings(specs, {{"new", 2.0}}).values(), specs).size(), 2U);
  const auto key_of = [](const std::string& entry) {
    return make_plan({"s.yaml", "instances: {generate: {retailers: 1}}\nalgorithms: " + entry})
        .study.runs()
        .at(0)
        .key;
  };
  EXPECT_EQ(key_of("{name: hm, split: false, restarts: 1}"), key_of("hm"));
  EXPECT_NE(key_of("{name: hm, split: true}"), key_of("hm"));
}

TEST(Algorithms, NeedOnlyANameAndASearch) {
  const std::vector<Algorithm> bare = {
      {.name = "bare",
       .search = [](const Instance& instance, const Settings& /*none*/, Random& random,
                    const Stop& stop, Trace& trace) {
         const Algorithm& hm = find_algorithm("hm", {});
         return hm.search(instance, Settings(all_parameters(hm)), random, stop, trace);
       }}};
  const Scratch scratch;
  Catalogue catalogue;
  catalogue.add({bare});
  const Plan plan = make_plan(
      {"s.yaml", "instances: {generate: {retailers: [3, 9]}}\nalgorithms: bare"}, catalogue);
  EXPECT_TRUE(has(plan.study.describe(jobs_of({&plan, 1}).front().run), "retailers=9"));
  EXPECT_TRUE(run_plan(plan, scratch / "out").find(plan.study.runs().at(0).key)->is_ok());
}

TEST(TimeLimits, HaveOneSpellingEach) {
  const auto spelt = [](const std::string& typed) {
    return make_plan({"s.yaml",
                      "instances: {generate: {retailers: 1}}\nalgorithms: {name: hm, time_limit: " +
                          typed + '}'})
        .study.setups.at(0)
        .parameter_text();
  };
  EXPECT_EQ(spelt("30.0 seconds"), "time_limit=30");
  EXPECT_EQ(spelt("3e1 CPU seconds"), "time_limit=30 cpu");
  EXPECT_EQ(spelt("0.50 s  per retailer"), "time_limit=0.5 per retailer");
  for (const char* wrong : {"30 minutes", "cpu", "1 per depot"})
    EXPECT_TRUE(has(error_of([&] { spelt(wrong); }),
                    "s.yaml:2: time_limit: expected seconds above 0, such as"));
  EXPECT_TRUE(
      has(error_of([&] { spelt("0 cpu"); }), "s.yaml:2: time_limit: expected a number above 0"));
}

}  // namespace
}  // namespace clrip::test
