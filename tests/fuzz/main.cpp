#include <cstdint>
#include <cstdlib>

#include "clrip/error.hpp"
#include "tests/fuzz/readers.hpp"

/// libFuzzer's entry point. CLRIP_READER names the reader.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("CLRIP_READER");
  static const auto read = clrip::test::readers().at(name == nullptr ? "instance" : name);
  try {
    read({data, data + size});
  } catch (const clrip::InputError&) {
  } catch (const clrip::InfeasibleSolution&) {
  }
  return 0;
}
