#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <vector>

namespace clrip::bench {

/// Prints what Google Benchmark does, and then a table of the decoders' times.
class SummaryReporter final : public benchmark::ConsoleReporter {
 public:
  SummaryReporter() : ConsoleReporter(OO_None) {}

  bool ReportContext(const Context& context) override;
  void ReportRuns(const std::vector<Run>& runs) override;
  void Finalize() override;

 private:
  std::map<std::int64_t, std::string> names_;  ///< In the order in which they were registered.
  std::map<std::string, std::vector<double>> figures_;  ///< Of each repetition, by name.
};

}  // namespace clrip::bench
