#include <set>

#include "engine/support/crew.hpp"
#include "engine/support/portable_math.hpp"
#include "engine/support/random.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

TEST(PortableMath, AgreesWithTheStandardLibrary) {
  Random random(1);
  EXPECT_EQ(portable_log(1), 0);
  EXPECT_EQ(portable_exp(0), 1);
  for (int trial = 0; trial < 2000; ++trial) {
    const double power = (2 * random.unit() - 1) * (trial % 2 == 0 ? 700 : 1);
    const double number = std::exp(power);
    EXPECT_NEAR(portable_exp(power), number, 1e-12 * number);
    EXPECT_NEAR(portable_log(number), std::log(number), 1e-12 * std::abs(power));
  }
}

TEST(Crew, DoesEachTaskOnceAndKeepsEachMemberOnOneThread) {
  Crew crew(4);
  std::vector<std::set<std::thread::id>> threads(crew.size());
  for (const std::size_t count : {2U, 0U, 100U, 1U, 7U}) {
    std::vector<int> done(count);
    crew.run(count, [&](std::size_t task, std::size_t member) {
      ++done[task];
      threads.at(member).insert(std::this_thread::get_id());
      std::this_thread::yield();
    });
    EXPECT_EQ(done, std::vector<int>(count, 1));
  }
  for (const auto& of_member : threads) EXPECT_LE(of_member.size(), 1U);
}

TEST(Crew, ThrowsTheErrorOfTheFirstTaskThatFailedAndWorksOn) {
  Crew crew(3);
  std::atomic<int> done = 0;
  const auto work = [&](std::size_t task, std::size_t /*member*/) {
    ++done;
    if (task >= 4) throw std::runtime_error(std::to_string(task));
  };
  try {
    crew.run(9, work);
    ADD_FAILURE();
  } catch (const std::runtime_error& error) {
    EXPECT_STREQ(error.what(), "4");
  }
  crew.run(3, work);
  EXPECT_EQ(done, 12);
}

}  // namespace
}  // namespace clrip::test
