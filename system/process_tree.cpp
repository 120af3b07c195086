#include "system/process_tree.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <optional>
#include <set>
#include <sstream>
#include <utility>

#include "clrip/stop.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Empty where the process has gone.
std::string proc_file(pid_t pid, std::string_view name) {
  std::ostringstream text;
  text << std::ifstream(fmt::format("/proc/{}/{}", pid, name)).rdbuf();
  return text.str();
}

std::set<pid_t> pids_in(const std::string& folder) {
  std::set<pid_t> pids;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (const auto pid = parse_number(entry->path().filename().string()))
      pids.insert(static_cast<pid_t>(*pid));
  }
  return pids;
}

struct ProcessState {
  char code = 0;
  pid_t parent = 0;
  double own_seconds = 0;
  double reaped_seconds = 0;  ///< Of the children that it has waited for.
  bool ignores_children = false;
};

std::optional<ProcessState> state_of(pid_t pid) {
  static const auto ticks_a_second = static_cast<double>(sysconf(_SC_CLK_TCK));
  const std::string line = proc_file(pid, "stat");
  const std::vector<std::string> after_name = split(line.substr(line.rfind(')') + 1), ' ');
  // proc(5) numbers the fields from 1, and the name is field 2.
  const auto field = [&](std::size_t number) {
    return parse_number(after_name[number - 2]).value_or(0);
  };
  if (after_name.size() < 32) return std::nullopt;
  return ProcessState{after_name[1].front(), static_cast<pid_t>(field(4)),
                      (field(14) + field(15)) / ticks_a_second,
                      (field(16) + field(17)) / ticks_a_second,
                      (static_cast<std::uint64_t>(field(33)) >> (SIGCHLD - 1U) & 1U) != 0};
}

/// Every process's parent. All trees share it, since each reading all of /proc for itself would
/// take time by the square of the runs under way.
class Census {
 public:
  /// A parent comes before its children. Unless `must_be_fresh`, the last count serves until twenty
  /// times its own duration has passed.
  std::vector<pid_t> descendants_of(pid_t ancestor, bool must_be_fresh) {
    constexpr double gap_to_count_ratio = 20;
    constexpr double longest_gap = 0.05;
    const std::lock_guard lock(mutex_);
    if (must_be_fresh ||
        since_count_.elapsed() >= std::min(gap_to_count_ratio * took_, longest_gap))
      count();
    std::vector<pid_t> found = {ancestor};
    for (std::size_t next = 0; next < found.size() && next <= parents_.size(); ++next) {
      const auto [first, last] = children_.equal_range(found[next]);
      for (auto child = first; child != last; ++child) found.push_back(child->second);
    }
    found.erase(found.begin());
    return found;
  }

 private:
  void count() {
    // Within a second, no pid is given out twice.
    if (since_count_.elapsed() > 1) parents_.clear();
    const Stop clock;
    const std::set<pid_t> alive = pids_in("/proc");
    // A process gets a new parent only when its own has gone.
    std::erase_if(parents_, [&](const auto& entry) {
      return !alive.contains(entry.first) || (entry.second != 0 && !alive.contains(entry.second));
    });
    children_.clear();
    for (const pid_t pid : alive) {
      if (!parents_.contains(pid)) {
        const std::optional<ProcessState> state = state_of(pid);
        if (!state) continue;
        parents_[pid] = state->parent;
      }
      children_.emplace(parents_[pid], pid);
    }
    took_ = clock.elapsed();
    since_count_ = Stop();
  }

  std::mutex mutex_;
  std::map<pid_t, pid_t> parents_;
  std::multimap<pid_t, pid_t> children_;
  Stop since_count_;
  double took_ = 0;
};

std::vector<pid_t> descendants_of(pid_t ancestor, bool must_be_fresh) {
  static Census census;
  return census.descendants_of(ancestor, must_be_fresh);
}

/// The sum of the lines such as "Pss: 120 kB" that start with this key.
double megabytes_in(const std::string& text, const std::string& key) {
  double kilobytes = 0;
  for (std::size_t at = text.find('\n' + key); at != std::string::npos;
       at = text.find('\n' + key, at + 1))
    kilobytes += static_cast<double>(std::strtoull(&text[at + 1 + key.size()], nullptr, 10));
  return kilobytes / 1024;
}

/// The proportional set size divides each page among the processes that share it.
double shared_out_memory(const std::vector<pid_t>& pids) {
  static const bool has_rollup = !proc_file(getpid(), "smaps_rollup").empty();  // From Linux 4.14.
  double total = 0;
  for (const pid_t pid : pids)
    total += megabytes_in(proc_file(pid, has_rollup ? "smaps_rollup" : "smaps"), "Pss:");
  return total;
}

}  // namespace

void ProcessTree::begin(pid_t first, double reaped_seconds) {
  ProcessTree fresh(keeper_);
  fresh.first_ = first;
  fresh.reaped_before_ = reaped_seconds;
  *this = std::move(fresh);
}

const ProcessTree::Usage& ProcessTree::sample() {
  members_ = descendants_of(keeper_, false);
  // The last count may be from before this tree's start.
  if (sightings_.empty() && std::ranges::count(members_, first_) == 0)
    members_ = descendants_of(keeper_, true);
  measure_cpu_time();
  measure_memory();
  measure_waiting();
  return usage_;
}

void ProcessTree::measure_cpu_time() {
  // Parents are read first, so a child that is reaped meanwhile is missed and not counted twice.
  double cpu_seconds =
      std::max(0.0, state_of(keeper_).value_or(ProcessState()).reaped_seconds - reaped_before_);
  usage_.is_stopped = false;
  std::map<pid_t, Sighting> now;
  for (const pid_t pid : members_) {
    const std::optional<ProcessState> state = state_of(pid);
    if (!state) continue;
    // One that has ended has handed its children on.
    now[pid] = {state->parent, state->own_seconds + state->reaped_seconds,
                state->ignores_children && state->code != 'Z'};
    cpu_seconds += now[pid].cpu_seconds;
    if (pid == first_) usage_.first_cpu_seconds = state->own_seconds;
    usage_.has_ignored_children = usage_.has_ignored_children || state->ignores_children;
    usage_.is_stopped = usage_.is_stopped || state->code == 'T';
  }
  for (const auto& [pid, last] : sightings_) {
    // Had the parent gone too, the keeper might have adopted the child, and counted it.
    const auto parent = now.find(last.parent);
    if (!now.contains(pid) && parent != now.end() && parent->second.ignores_children)
      unwaited_seconds_ += last.cpu_seconds;
  }
  sightings_ = std::move(now);
  usage_.cpu_seconds = std::max(usage_.cpu_seconds, cpu_seconds + unwaited_seconds_);
}

void ProcessTree::signal_all(int signal) {
  for (const pid_t pid : descendants_of(keeper_, true)) kill(pid, signal);
}

void ProcessTree::measure_memory() {
  double resident = 0;
  for (const pid_t pid : members_) {
    const std::string status = proc_file(pid, "status");
    resident += megabytes_in(status, "VmRSS:");
    // The kernel keeps each process's own peak, so one between two samples is not missed.
    usage_.peak_memory_mb = std::max(usage_.peak_memory_mb, megabytes_in(status, "VmHWM:"));
  }
  // Sharing the pages out is slow, and can only lower the sum.
  if (resident <= usage_.peak_memory_mb) return;
  const double first = shared_out_memory(members_);
  // A process that starts or ends during one reading inflates it, so a new peak must be seen twice.
  if (first > usage_.peak_memory_mb)
    usage_.peak_memory_mb =
        std::max(usage_.peak_memory_mb, std::min(first, shared_out_memory(members_)));
}

void ProcessTree::measure_waiting() {
  for (const pid_t pid : members_) {
    for (const pid_t thread : pids_in(fmt::format("/proc/{}/task", pid))) {
      // The file has the nanoseconds on a core, and then those spent waiting for one.
      const std::vector<std::string> fields =
          split(proc_file(pid, fmt::format("task/{}/schedstat", thread)), ' ');
      if (fields.size() < 2) continue;
      const double waited = 1e-9 * parse_number(fields[1]).value_or(0);
      usage_.waited_seconds += std::max(0.0, waited - std::exchange(waits_[thread], waited));
    }
  }
}

}  // namespace clrip
