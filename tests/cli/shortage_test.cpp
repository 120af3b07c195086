#include "engine/support/text.hpp"
#include "tests/support/solvers.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

class FewDescriptors : public ScriptedSolver {
 protected:
  /// Programs and plug-ins that sleep, on more threads than the limit has descriptors for.
  Finished run_under(const std::string& limit) {
    scratch.write("solver.sh", "sleep 0.05; " + plan_from());
    const std::string spec = scratch.write(
        "s.yaml",
        "plugins: [" CLRIP_PLUGIN_DIR "/libunruly.so, " CLRIP_PLUGIN_DIR
        "/libmine.so]\n"
        "instances: {generate: {depots: 2, retailers: 2}}\nreplicates: 16\n"
        "algorithms: [unruly, mine, {name: script, command: [sh, solver.sh, '{output}']}]");
    return Program({"run", spec, "--out", out, "--threads", "16"}, "ulimit " + limit).finish();
  }
};

TEST_F(FewDescriptors, ASoftLimitIsRaised) {
  const Finished finished = run_under("-Sn 24");
  EXPECT_EQ(finished.exit, 0) << finished.err;
  EXPECT_FALSE(has(finished.err, "ulimit"));
  EXPECT_EQ(rows().size(), 48U);
}

TEST_F(FewDescriptors, UnderAHardOneFewerRunsGoAtOnce) {
  const Finished finished = run_under("-n 48");
  EXPECT_EQ(finished.exit, 0) << finished.err;
  EXPECT_TRUE(has(finished.err, "Went on with"));
  EXPECT_EQ(rows().size(), 48U);
}

TEST_F(FewDescriptors, WithTooFewForOneRunTheStudyEndsWithTheCause) {
  const Finished finished = run_under("-n 19");
  EXPECT_NE(finished.exit, 0);
  EXPECT_TRUE(has(finished.err, "ulimit -n is 19"));
  for (const Row& row : parse_csv(clrip({"export", out}).out)) EXPECT_EQ(row.at("status"), "ok");
}

}  // namespace
}  // namespace clrip::test
