#include "experiments/run/provenance.hpp"

#include "engine/support/text.hpp"
#include "system/cores.hpp"

namespace clrip {

Provenance this_build_and_machine(std::size_t threads) {
#ifdef __clang__
  const char* compiler = "clang " __clang_version__;
#else
  const char* compiler = "gcc " __VERSION__;
#endif
  return {build_version(), build_commit(), std::string(trim(compiler)), cpu_name(), threads};
}

}  // namespace clrip
