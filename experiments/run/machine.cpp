#include "experiments/run/machine.hpp"

#include <tbb/info.h>

#include <fstream>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

}  // namespace

std::size_t default_thread_count() {
  return static_cast<std::size_t>(tbb::info::default_concurrency());
}

Provenance this_build_and_machine(std::size_t threads) {
#ifdef __clang__
  const char* compiler = "clang " __clang_version__;
#else
  const char* compiler = "gcc " __VERSION__;
#endif
  return {build_version(), build_commit(), std::string(trim(compiler)), cpu_name(), threads};
}

}  // namespace clrip
