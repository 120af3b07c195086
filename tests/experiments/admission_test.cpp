#include "experiments/run/admission.hpp"

#include <thread>

#include "system/shortage.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

TEST(Admission, DoesEveryRunOnceWhateverTheSystemHasRoomFor) {
  for (const int room : {1, 3, 12}) {
    Admission admission([](bool /*is_alone*/) {});
    std::atomic<int> going = 0;
    std::atomic<int> done = 0;
    const auto work = [&]() -> std::string {
      const bool fits = ++going <= room;
      if (fits) std::this_thread::sleep_for(std::chrono::milliseconds(1));
      --going;
      // Some fail at their start, and some later.
      if (!fits && done % 2 == 0) throw Shortage("no room");
      done += fits ? 1 : 0;
      return fits ? "" : "no room";
    };
    {
      std::vector<std::jthread> threads(12);
      for (std::jthread& thread : threads) {
        thread = std::jthread([&] {
          for (int i = 0; i < 10; ++i) admission.run(work);
        });
      }
    }
    EXPECT_EQ(done, 120);
    EXPECT_TRUE(room < 12 || admission.report().empty());
  }
}

TEST(Admission, GivesUpOnARunThatRunsShortAlone) {
  int tries = 0;
  Admission admission([](bool /*is_alone*/) {});
  admission.run([&] { return std::to_string(++tries); });
  EXPECT_EQ(tries, 2);
  EXPECT_THROW(admission.run([]() -> std::string { throw Shortage("no room"); }), Shortage);
}

}  // namespace
}  // namespace clrip::test
