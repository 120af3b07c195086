#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// An author makes a report, and a reader runs its commands in another folder.
class HowToRerun : public testing::Test {
 protected:
  void shell_in(const std::string& folder, const std::string& script) const {
    std::filesystem::create_directories(scratch / folder);
    const std::string function = "clrip() { " + shell_command({CLRIP_PROGRAM}) + " \"$@\"; }\n";
    const ProcessResult result =
        run_process({"/bin/sh", "-ec", function + script}, {.folder = scratch / folder});
    ASSERT_TRUE(result.succeeded()) << script << result.output;
  }

  [[nodiscard]] std::string section() const {
    const std::string report = read_text(scratch / "author/out/report.md");
    return report.substr(report.find("## How to rerun"));
  }

  [[nodiscard]] std::string commands() const {
    std::string script;
    for (const std::string& line : split(section(), '\n')) {
      if (line.starts_with("    ")) script += line.substr(4) + '\n';
    }
    return script;
  }

  /// The title and notes of a report, the names of its files, and its runs with their costs.
  [[nodiscard]] std::string content_of(const std::string& folder) const {
    const std::string report = read_text(scratch / (folder + "/report.md"));
    std::string content = report.substr(0, report.find('\n'));
    for (const std::string& line : split(report, '\n')) {
      if (has(line, "Changed from the spec")) content += '\n' + line;
    }
    for (const std::string& file : split(read_text(scratch / (folder + "/.report-files")), '\n')) {
      if (file.starts_with("tables/")) content += '\n' + file;
    }
    for (const Row& row : parse_csv(clrip({"export", scratch / folder}).out))
      content += '\n' + row.at("study") + ' ' + row.at("run") + ' ' + row.at("cost");
    return content;
  }

  void expect_the_same_report(const std::string& preparation = "") const {
    EXPECT_FALSE(has(section(), scratch / "")) << section();
    shell_in("a reader", preparation + commands());
    EXPECT_EQ(content_of("a reader/rerun"), content_of("author/out"));
  }

  Scratch scratch;
};

TEST_F(HowToRerun, SeveralChangedStudiesNeedNoFileOfTheirAuthors) {
  const std::string first =
      scratch.write("author/it's a $tudy.yaml",
                    "title: \"$HOME `date` \\\\n\"\n\n# END\nnotes:\n- |\n  END\n"
                    "instances: {generate: {depots: 2, retailers: 6, count: 6}}\n"
                    "algorithms: [hm, {name: eea, generations: 3}]\n"
                    "claims: {better: {algorithm: eea}, than: {algorithm: hm}}");
  scratch.write("author/more/second.yaml",
                "{instances: {generate: {depots: 2, retailers: 5, count: 4}}, tune: {runs: 30},\n"
                " algorithms: {name: eea, generations: 2, grid: [3, 4, 5]}}\n");
  shell_in("author", shell_command({"clrip", "run", first, "--out", "out", "--set",
                                    "eea.grid=[3, 4]", "--set", "source=O'Neil & co"}) +
                         "\nclrip tune more/second.yaml --out out --set seed=7\nrm -r more *.yaml");
  expect_the_same_report();
}

TEST_F(HowToRerun, ThePapersTablesTakeOneCommand) {
  const std::string command =
      "clrip reproduce --quick --set eea.generations=1 --set optimum=false --set "
      "samples_for_claims=1";
  shell_in("author", "PATH=/nonexistent\n" + command + " --out out");
  EXPECT_EQ(commands(), command + " --out rerun\n");
  expect_the_same_report("PATH=/nonexistent\n");
}

TEST_F(HowToRerun, ASpecThatNamesFilesIsRunWhereItLies) {
  const std::string spec = scratch.write(
      "author/specs/s.yaml",
      "instances: {files: ../a.yaml}\nalgorithms: [hm, {name: lns, iterations: 9}]\n");
  shell_in(
      "author",
      "clrip generate --depots 2 --retailers 5 >a.yaml\nclrip generate --depots 2 --retailers 7 "
      ">b.yaml\n" +
          shell_command({"clrip", "run", spec, "--out", "out", "--set", "files=[a.yaml, b.yaml]"}));
  EXPECT_TRUE(has(section(), "set SPECS to the folder in which to find specs/s.yaml"));
  expect_the_same_report("SPECS=../author\n");
}

TEST_F(HowToRerun, ItNamesTheSystemAndTheDayOfTheRuns) {
  scratch.write("author/s.yaml", "instances: {generate: {retailers: 5}}\nalgorithms: hm\n");
  shell_in("author", "clrip run s.yaml --out out\nuname -m >machine");
  const Row run = parse_csv(clrip({"export", scratch / "author/out"}).out).at(0);
  EXPECT_TRUE(has(section(), "on " + run.at("finished_at").substr(0, 10) + " (UTC)"));
  EXPECT_TRUE(has(replace_all(section(), "\\", ""),
                  std::string(trim(read_text(scratch / "author/machine")))));
}

}  // namespace
}  // namespace clrip::test
