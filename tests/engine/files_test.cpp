#include "engine/files/documents/json.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string clean =
    "model: {budget: 2500}\n"
    "depots:\n"
    "  - {id: no, x: 1, y: 2, opening_cost: 10}\n"
    "retailers:\n"
    "  - {id: 007, x: 3, y: 4, demand: 10000}\n"
    "  - {id: R2, x: 5, y: 6, demand: 0.5}\n";

Instance parse(const std::string& bytes) {
  const Location file("in.yaml");
  return instance_from(parse_yaml(decode_text(bytes, file), file));
}

std::string changed(const char* from, const char* to) {
  return replace_all(clean, from, to);
}

TEST(InstanceFile, WhatIsWrittenReadsBackBitForBit) {
  Random random(9);
  for (int trial = 0; trial < 20; ++trial) {
    Instance instance = random_instance(random, 2, 3);
    instance.name = instance.retailers[0].id = "a: \"b\" \\ # [서울]\n`c`\t'";
    instance.depots[0].id = "null";
    instance.depots[1].at.x = 1e-7;
    const Instance again = parse(instance_to_yaml(instance));
    EXPECT_EQ(instance_to_yaml(again), instance_to_yaml(instance));
    EXPECT_EQ(again.retailers[0].id, instance.name);
    EXPECT_EQ(cost_of(solve(again, {"hm"})), cost_of(solve(instance, {"hm"})));
  }
}

TEST(InstanceFile, AsPeopleSaveAndTypeItGivesTheCleanResult) {
  std::string utf16 = "\xff\xfe";
  for (const char c : clean) utf16 += {c, '\0'};
  for (const std::string& variant :
       {changed("\n", "\r\n"), changed("\n", "\r"), "\ufeff" + clean, utf16,
        "---\n" + clean + "---\n", changed("10000", "1e4"), changed("10000", "10_000"),
        changed("cost: 10", "cost: 010"), changed(", ", ",\t"), changed("0.5", "'+.5'"),
        changed("{budget: 2500}", "{<<: {budget: 1, order_cost: 20}, budget: 2500}")}) {
    EXPECT_EQ(instance_to_yaml(parse(variant)), instance_to_yaml(parse(clean))) << variant;
  }
  EXPECT_EQ(parse(clean).depots[0].id, "no");
  EXPECT_EQ(parse(clean).retailers[0].id, "007");
}

TEST(InstanceFile, ErrorsNameTheFileTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {changed("budget", "budgte"), "in.yaml:1: unknown key 'budgte'; did you mean 'budget'?"},
      {changed("2500", "[1, 2]"), "in.yaml:1: budget: expected a single value, found a list"},
      {changed("0.5", "-1"), "in.yaml:6: demand: expected a number from 0, found '-1'"},
      {changed("0.5", ".nan"), "in.yaml:6: demand: expected a finite number, found '.nan'"},
      {changed("0.5", "12,5"), "in.yaml:6: '12,5' is ambiguous"},
      {changed("R2", "007"), "in.yaml:6: id: '007' is already used on line 5"},
      {changed("y: 6", "x: 6"), "in.yaml:6: duplicate key 'x'"},
      {changed("y: 6, ", ""), "in.yaml:6: this site has no y"},
      {changed("y: 6", "y: 6, lead_time_sd: 1"), "in.yaml:6: lead_time_sd: needs"},
      {changed("budget: 2500", "lead_time_demand: {mean: 4}"), "in.yaml:1: lead_time_demand.mean"},
      {changed("  - {id: R2", "\t- {id: R2"), "in.yaml:6: YAML indents with spaces, not tabs"},
      {changed("R2", "\xc5rhus"), "in.yaml:6: not UTF-8"},
      {"name: \"north\n" + clean, "a quotation mark is not closed"},
      {clean + "name: 'nor\n\n", "in.yaml:7: a quotation mark is not closed"},
      {changed("budget: 2500", "vehicle_capacity: 5e-324"),
       "in.yaml:1: vehicle_capacity: 5e-324 is past"},
      {clean + "---\n" + clean, "in.yaml:8: a second YAML document"},
      {clean.substr(0, clean.size() - 3), "cut short"},
      {"", "in.yaml: the file is empty"}};
  for (const auto& one : cases) EXPECT_TRUE(has(error_of([&] { parse(one.first); }), one.second));
}

TEST(SolutionFile, TheBestKnownSolutionsCostWhatAnIndependentCheckerFound) {
  for (const Row& row : parse_csv(read_text(source("tests/data/instances/best.csv")))) {
    const Instance instance = sample_instance(row.at("instance"));
    const Node document = parse_json(
        read_text(source("tests/data/instances/" + row.at("instance") + ".solution.json")), {});
    const double cost = evaluate(instance, solution_from(document, instance)).cost.total();
    EXPECT_TRUE(close(cost, document.at("total_cost").number(), 1e-12));
    EXPECT_FALSE(find_misstated_cost(document, cost));
    EXPECT_TRUE(find_misstated_cost(document, cost + 0.001));
  }
}

TEST(SolutionFile, AStatedCostIsRightToItsLastDigitInAnyNotation) {
  const auto is_accepted = [](const std::string& stated) {
    return !find_misstated_cost(parse_json("{\"total_cost\": " + stated + '}', {}), 7778.0249);
  };
  for (const char* right : {"7778.02", "7778", "7.77802e+03", "7.77802E3", "7.78e3", "777802e-2",
                            "0.777802e4", "\" 7778.02 \""})
    EXPECT_TRUE(is_accepted(right)) << right;
  for (const char* wrong : {"7778.03", "7.77803e+03", "7.77e3", "777803e-2", "0e9"})
    EXPECT_FALSE(is_accepted(wrong)) << wrong;
}

TEST(InstanceFile, EveryEscapeOfYamlGivesItsCharacterInUtf8) {
  const auto id_of = [](const std::string& quoted) {
    return parse(changed("R2", quoted.c_str())).retailers[1].id;
  };
  EXPECT_EQ(id_of(R"("a\_b\Nc\Ld\Pe\xa0f\xe9\u00a0g")"),
            "a\u00a0b\u0085c\u2028d\u2029e\u00a0f\u00e9\u00a0g");
  // The same bytes also occur inside other characters, and must stay as they are there.
  EXPECT_EQ(id_of("\"\u00e0\\_\u0145\u2820\U0001f605\""), "\u00e0\u00a0\u0145\u2820\U0001f605");
}

TEST(SolutionFile, ErrorsNameTheLine) {
  const auto error = [](const std::string& json) {
    return error_of([&] { solution_from(parse_json(json, Location("s.json")), parse(clean)); });
  };
  EXPECT_TRUE(has(error("{\"routes\": [\n{\"depot\": \"no\",\n\"retailers\": [7\n]}]}"),
                  "s.json:3: the instance has no retailer '7'"));
  EXPECT_TRUE(has(error("{\"routes\": [\n{\"depot\": \"no\"}]}"),
                  "s.json:2: the key 'retailers' is missing"));
  EXPECT_TRUE(has(error("{\"routes\": [\n{\"depot\""), "s.json:2: not valid JSON"));
}

}  // namespace
}  // namespace clrip::test
