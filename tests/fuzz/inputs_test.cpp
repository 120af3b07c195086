#include "engine/support/text_file.hpp"
#include "tests/fuzz/readers.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// The fuzzer's starting points and its findings. Those named `bad-*` must be refused.
TEST(Readers, TakeOrRefuseEachKeptInput) {
  for (const auto& reader : readers()) {
    for (const auto& input :
         std::filesystem::directory_iterator(source("tests/data/fuzz/" + reader.first))) {
      const std::string error = error_of([&] { reader.second(read_bytes(input)); });
      EXPECT_EQ(error != "no error", input.path().filename().string().starts_with("bad-"))
          << input << error;
    }
  }
}

TEST(Readers, SurviveEachInputCutShortAnywhere) {
  for (const auto& reader : readers()) {
    for (const auto& input :
         std::filesystem::directory_iterator(source("tests/data/fuzz/" + reader.first))) {
      const std::string bytes = read_bytes(input);
      for (std::size_t size = 0; size < bytes.size(); size += 1 + bytes.size() / 100) {
        EXPECT_NO_THROW(error_of([&] { reader.second(bytes.substr(0, size)); })) << input << size;
      }
    }
  }
}

}  // namespace
}  // namespace clrip::test
