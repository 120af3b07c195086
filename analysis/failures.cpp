#include "analysis/failures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_causes = 10;

struct Cause {
  std::string first_run;  ///< With its status and message.
  Digest key;
  std::size_t runs = 0;
};

/// Messages that differ only in their figures, such as the megabytes used, have one cause.
std::string cause_of(const Setup& setup, const RunResult& result) {
  std::string words = result.message;
  std::erase_if(words, [](char c) { return c >= '0' && c <= '9'; });
  return fmt::format("{} {} {}", setup.label, statuses.of(result.status), words);
}

}  // namespace

std::size_t list_failures(const Results& results, const std::vector<std::string>& studies,
                          const std::filesystem::path& folder, std::ostream& out) {
  std::map<std::string, Cause> by_key;
  std::set<Digest> failed;
  std::set<Digest> disturbed;
  for (const std::string& name : studies) {
    const Study& study = results.study_named(name);
    for (const PlannedRun& run : study.runs()) {
      const RunResult* result = results.find(run.key);
      if (result != nullptr && result->disturbed) disturbed.insert(run.key);
      if (result == nullptr || result->is_ok() || !failed.insert(run.key).second) continue;
      Cause& cause = by_key[cause_of(study.setups[run.setup_index], *result)];
      if (cause.runs++ > 0) continue;
      cause.key = run.key;
      cause.first_run = fmt::format("{}: {}: {}: {}", statuses.of(result->status), printable(name),
                                    study.describe(run), printable(result->message));
    }
  }
  std::vector<Cause> causes;
  causes.reserve(by_key.size());
  for (auto& entry : by_key) causes.push_back(std::move(entry.second));
  sort_falling(causes, &Cause::runs);
  std::size_t unlisted = failed.size();
  for (const Cause& cause : std::span(causes).first(std::min(causes.size(), most_causes))) {
    out << cause.first_run
        << (cause.runs == 1 ? "" : fmt::format(" (and {} like it)", counted(cause.runs - 1, "run")))
        << "; to repeat it: "
        << printable(shell_command({"clrip", "rerun", folder, cause.key.hex().substr(0, 12)}))
        << '\n';
    unlisted -= cause.runs;
  }
  if (unlisted > 0)
    out << fmt::format("{} failed in other ways; 'clrip export' has every message.\n",
                       counted(unlisted, "run"));
  if (!disturbed.empty()) {
    out << fmt::format(
        "Warning: {} paused or short of CPU time under a time limit. To do such runs again:\n  "
        "{}\n",
        counted(disturbed.size(), "run") + (disturbed.size() == 1 ? " was" : " were"),
        printable(shell_command({"clrip", "forget", folder, "--where", "disturbed=true"})));
  }
  return failed.size();
}

}  // namespace clrip
