#include <cstdlib>

#include "analysis/tables/settings_table.hpp"
#include "engine/algorithms/algorithm.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/features.hpp"
#include "experiments/run_fields.hpp"
#include "generators/generator.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

std::vector<SettingSpec> settings_named(const std::string& name) {
  if (name == "model") return {model_settings().begin(), model_settings().end()};
  if (name != "generate") return find_algorithm(name, {}).parameters;
  std::vector<SettingSpec> specs(generator_settings().begin(), generator_settings().end());
  std::erase_if(specs, [](const auto& spec) { return spec.name.starts_with("depot_coordinates"); });
  return specs;
}

Table table_named(const std::string& name) {
  if (name == "features") {
    Table table{.header = {"Feature", "Meaning"}};
    for (const auto& [feature, help] : instance_features)
      table.rows.push_back({{std::string(feature)}, {std::string(help)}});
    return table;
  }
  if (name != "fields") return settings_table(settings_named(name));
  Table table{.header = {"Field", "Meaning"}};
  for (const RunField& field : run_fields()) table.rows.push_back({{field.name}, {field.help}});
  return table;
}

void expect_content(const std::filesystem::path& page, const std::string& text) {
  const std::string written = read_text(page);
  if (std::getenv("CLRIP_UPDATE_DOCS") != nullptr) write_atomically(page, text);
  EXPECT_EQ(written, text) << "CLRIP_UPDATE_DOCS=1 makes this test rewrite " << page;
}

TEST(Docs, TheCommandReferenceIsTheProgramsOwn) {
  expect_content(source("docs/commands.md"), clrip({"--manual"}).out);
}

TEST(Docs, TablesOfKeysMatchTheDeclarations) {
  const std::string opening = "<!-- keys: ";
  std::size_t tables = 0;
  for (const auto& page : std::filesystem::directory_iterator(source("docs"))) {
    if (page.path().extension() != ".md") continue;
    std::string text = read_text(page);
    for (std::size_t at = text.find(opening); at != std::string::npos;
         at = text.find(opening, at)) {
      at += opening.size();
      const std::string name = text.substr(at, text.find(' ', at) - at);
      at = text.find('\n', at) + 1;
      text.replace(at, text.find("<!-- end", at) - at, to_markdown(table_named(name)) + '\n');
      ++tables;
    }
    expect_content(page, text);
  }
  EXPECT_GE(tables, 3U);
}

}  // namespace
}  // namespace clrip::test
