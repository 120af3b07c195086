#include <set>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include "clrip/random.hpp"
#include "engine/support/crew.hpp"
#include "engine/support/order.hpp"
#include "engine/support/portable_math.hpp"
#include "engine/support/wide.hpp"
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

/// Boost's floats of 113 bits are the reference.
TEST(Wide, RoundsAsTheExactValueDoes) {
  using Quad = boost::multiprecision::cpp_bin_float_quad;
  const auto error = [](Wide value, const Quad& exact) {
    return static_cast<double>(abs((Quad(value.high) + value.low) / exact - 1));
  };
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const double x = 18 * random.unit() - 9;
    const double y = 18 * random.unit() - 9;
    EXPECT_LT(error(sine_and_cosine(x).sine, sin(Quad(x))), 1e-21) << x;
    EXPECT_LT(error(sine_and_cosine(x).cosine, cos(Quad(x))), 1e-21) << x;
    EXPECT_LT(error(atan2(Wide(y), Wide(x)), atan2(Quad(y), Quad(x))), 1e-21) << x;
    EXPECT_LT(error(exp(Wide(30 * x)), exp(Quad(30 * x))), 1e-21) << x;
    EXPECT_LT(error(log(Wide(x * x)), log(Quad(x * x))), 1e-21) << x;
    EXPECT_NEAR(normal_at(x).tail.high / (std::erfc(x / std::numbers::sqrt2) / 2), 1, 1e-13) << x;
    EXPECT_LT(error(normal_level(normal_at(-std::abs(x) / 2).tail), Quad(-std::abs(x) / 2)), 1e-17)
        << x;
    EXPECT_LT(error(normal_level(normal_at(std::abs(x)).tail), Quad(std::abs(x))), 1e-17) << x;
  }
  EXPECT_EQ(normal_level(0.5).high, 0);
  EXPECT_EQ(normal_at(1e30).tail.high, 0);
  EXPECT_EQ(atan2(Wide(0), Wide(0)).high, 0);
}

TEST(Order, TiesKeepTheirOrder) {
  std::vector<std::string> words = {"bb", "c", "aa", "d"};
  sort_rising(words, [](const std::string& word) { return word.size(); });
  EXPECT_EQ(words, (std::vector<std::string>{"c", "d", "bb", "aa"}));
  sort_falling(words, [](const std::string& word) { return word.size(); });
  EXPECT_EQ(words, (std::vector<std::string>{"bb", "aa", "c", "d"}));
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
