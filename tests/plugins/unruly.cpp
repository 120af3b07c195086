// An algorithm that goes wrong in the way that it is told to, on instances with three retailers.

#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <clrip/plugin.hpp>
#include <cstdlib>
#include <iostream>
#include <thread>

using namespace clrip;

namespace {

std::vector<std::string> hoard;
int runs_here = 0;

void spin(double seconds) {
  for (const Stop stop(seconds, nullptr, true); !stop.reached();) {
  }
}

void misbehave(const std::string& fault, const Instance& instance, const Stop& stop) {
  std::cout << "about to " << fault << '\n';
  if (fault == "crash") std::abort();
  if (fault == "exit") std::exit(0);
  if (fault == "throw") throw std::runtime_error("out of luck");
  if (fault == "hang") std::this_thread::sleep_for(std::chrono::hours(1));
  if (fault == "spin") spin(unlimited);
  if (fault == "thread") std::thread(spin, 0.05).join();
  if (fault == "fork" && fork() == 0) {
    spin(0.05);
    runs_here = 7;  // It goes on to return a plan too.
  }
  if (fault == "fork") wait(nullptr);
  if (fault == "delegate" && fork() == 0) spin(unlimited);
  while (fault == "delegate" && !stop.reached()) usleep(1000);
  if (fault == "leak") hoard.emplace_back(std::size_t{100} << 20U, 'x');
  if (fault == "age" && runs_here > 1) std::abort();
  while (fault == "swell" && hoard.size() < 100 * instance.retailers.size()) {
    hoard.emplace_back(std::size_t{10} << 20U, 'x');
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

/// Its evaluations are the runs that its process has done, and its cache hits the CPUs it may use.
SearchResult search(const Instance& instance, const Settings& settings, Random& /*random*/,
                    const Stop& stop, Trace& /*trace*/) {
  ++runs_here;
  const std::string& fault = settings.choice("fault");
  const bool is_due = instance.retailers.size() == 3;
  if (is_due) misbehave(fault, instance, stop);
  SearchResult result;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i)
    result.solution.routes.push_back({0, {i}});
  result.cost = evaluate(instance, result.solution).cost.total();
  if (is_due && fault == "forget") result.solution.routes.pop_back();
  result.evaluations = static_cast<std::uint64_t>(runs_here);
  cpu_set_t cpus;
  sched_getaffinity(0, sizeof cpus, &cpus);
  result.cache_hits = static_cast<std::uint64_t>(CPU_COUNT(&cpus));
  return result;
}

}  // namespace

CLRIP_PLUGIN(plugin) {
  plugin.algorithms.push_back(
      {.name = "unruly",
       .parameters = {{.name = "fault",
                       .type = SettingSpec::Type::choice,
                       .fallback = "behave",
                       .choices = {"behave", "crash", "exit", "throw", "hang", "spin", "thread",
                                   "fork", "delegate", "leak", "age", "swell", "forget"}}},
       .search = search});
  plugin.operators.push_back(
      {"fatal", "crashes", OrderMutation{[](auto&&... /*arguments*/) { std::abort(); }}});
}
