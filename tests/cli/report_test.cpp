#include <fmt/format.h>

#include <csignal>

#include "analysis/tables/latex.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

namespace fs = std::filesystem;

class Reports : public testing::Test {
 protected:
  Scratch scratch;
  std::string out = scratch / "out";
  std::string spec = scratch.write(
      "s.yaml",
      "optimum: true\nreplicates: 2\n"
      "instances: {generate: {depots: 3, retailers: [6, 9], count: 3}}\n"
      "algorithms: [hm, {name: eea, generations: 9, grid: [4, 5], mutation_rate: [0, 1]}]\n");
};

TEST_F(Reports, AGridGetsEachKindOfFigureWithItsSources) {
  const Finished run = clrip({"run", spec, "--out", out, "--set", "grid=[4, 5, 6]"});
  ASSERT_EQ(run.exit, 0) << run.err;
  EXPECT_FALSE(
      fs::exists(out + "/figures/s-cost-by-mutation_rate.svg"));  // It would have two points.
  for (const std::string name :
       {"cost-by-grid", "heat-grid-mutation_rate", "gap-by-size", "profile", "convergence", "map",
        "cost-against-time", "time-to-target", "race"}) {
    for (const char* extension : {".svg", ".pdf", ".gp", ".dat"}) {
      EXPECT_TRUE(fs::exists(fs::path(out) / "figures" / ("s-" + name + extension)))
          << name << run.err;
    }
  }
  EXPECT_EQ(parse_csv(read_text(out + "/tables/s-effects-eea.csv")).size(), 3U);
  const std::string html = read_text(out + "/report.html");
  EXPECT_LT(html.find("How sure"), html.find("<table"));
  EXPECT_TRUE(has(html, "above the proven optimum"));
  EXPECT_EQ(html.find("://"), std::string::npos);
  EXPECT_EQ(clrip({"run", out + "/s-recommended.yaml", "--dry-run"}).exit, 0);

  scratch.write("out/figures/mine.svg", "kept");
  clrip({"run", spec, "--out", out, "--set", "grid=4"});
  EXPECT_FALSE(fs::exists(out + "/figures/s-cost-by-grid.svg"));
  EXPECT_TRUE(fs::exists(out + "/figures/mine.svg"));
}

TEST_F(Reports, TheAxisOfRanksReachesTheBestSetting) {
  // Both searches find the optimum, so they share the ranks 1 and 2.
  ASSERT_EQ(clrip({"run", spec, "--out", out, "--set", "count=6", "--set",
                   "algorithms=[hm, {name: lns, iterations: [500, 600]}]"})
                .exit,
            0);
  EXPECT_TRUE(has(read_text(out + "/figures/s-ranks.dat"), "\n1.5000 0\n"));
  EXPECT_TRUE(has(read_text(out + "/figures/s-ranks.gp"), "set xrange [1:"));
}

TEST_F(Reports, WithoutGnuplotTheTablesAreStillWritten) {
  const Finished run = Program({"run", spec, "--out", out}, "export PATH=/nonexistent").finish();
  EXPECT_EQ(run.exit, 0);
  EXPECT_TRUE(has(run.err, "install the package gnuplot-nox"));
  EXPECT_TRUE(has(read_text(out + "/tables/s.tex"), "\\toprule"));
  EXPECT_TRUE(has(read_text(out + "/report.html"), "gnuplot-nox"));
}

TEST_F(Reports, NamesStayText) {
  const std::string marker = scratch / "ran";
  const std::vector<std::string> names = {"a_b & <i>50%</i>", "=1+1", "서울",
                                          "x\\'`touch " + marker + "`\"\ny\\", "&#x3c;%s @a {"};
  std::string text = "name: " + yaml_scalar("../" + names[0]) +
                     "\ninstances: {generate: {depots: 2, retailers: [14, 15]}}\nalgorithms:\n";
  for (const std::string& name : names)
    text += fmt::format("  - {{name: eea, generations: {}, label: {}}}\n", name.size(),
                        yaml_scalar(name));
  const Finished run = clrip({"run", scratch.write("n.yaml", text), "--out", out});
  ASSERT_EQ(run.exit, 0) << run.err;
  EXPECT_EQ(run.err.find("gnuplot"), std::string::npos) << run.err;
  EXPECT_FALSE(fs::exists(marker));
  const std::string html = read_text(out + "/report.html");
  EXPECT_EQ(html.find("<i>"), std::string::npos);
  EXPECT_TRUE(has(html, "a_b &#38; &#60;i&#62;50%&#60;/i&#62;"));
  for (const std::string figure : {"race", "convergence", "cost-against-time"}) {
    const std::string svg = read_text(out + "/figures/a_b-i-50-i-" + figure + ".svg");
    EXPECT_TRUE(has(svg, "a_b &amp; &lt;i>50%&lt;/i>"));
    EXPECT_TRUE(has(svg, "서울"));
    EXPECT_TRUE(has(svg, "%s @a {"));
    EXPECT_EQ(svg.find("<i>"), std::string::npos);
  }
  const std::vector<Row> rows = parse_csv(clrip({"export", out}).out);
  EXPECT_EQ(rows.at(1).at("label"), "'=1+1");
  EXPECT_EQ(rows.at(3).at("label"), names[3]);
  EXPECT_TRUE(has(to_latex({.header = {"[" + names[0]}, .rows = {{{"서"}}}}),
                  "{[}a\\_b \\& \\textless{}i\\textgreater{}50\\%\\textless{}/i\\textgreater{} "
                  "\\\\\n\\midrule\n\\clripchar{서}{C11C}"));
}

TEST_F(Reports, WorkWhileARunIsWriting) {
  Program program({"run", spec, "--out", out, "--set", "generations=1e12"});
  program.await("to do");
  const Finished report = clrip({"report", out});
  program.signal(SIGINT);
  EXPECT_EQ(program.finish().exit, 130);
  EXPECT_EQ(report.exit, 0) << report.err;
  EXPECT_TRUE(has(report.out, "missing"));
}

TEST_F(Reports, AStoredRunCanBeTakenOutCheckedAndDrawn) {
  Program({"run", spec, "--out", out}, "export PATH=/nonexistent").finish();
  const Row row = parse_csv(clrip({"export", out}).out).at(3);
  const auto part = [&](const char* flag) {
    return clrip({"export", out, flag, row.at("run").substr(0, 10)}).out;
  };
  const std::string instance = scratch.write("i.yaml", part("--instance"));
  EXPECT_TRUE(has(clrip({"check", instance, scratch.write("p.json", part("--solution"))}).out,
                  std::to_string(std::stod(row.at("cost")))));
  EXPECT_EQ(parse_csv(part("--trace")).back().at("cost"), row.at("cost"));
  EXPECT_EQ(clrip({"export", out, "--trace", "zz"}).exit, 2);
  EXPECT_EQ(clrip({"solve", instance, "--algorithm", "hm", "--map", scratch / "m.svg"}).exit, 0);
  EXPECT_TRUE(has(read_text(scratch / "m.svg"), "</svg>"));
}

}  // namespace
}  // namespace clrip::test
