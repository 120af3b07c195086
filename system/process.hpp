#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

/// Where a program's output goes.
enum class Output {
  kept,      ///< Into its result. Its input is empty.
  shown,     ///< To our own output and errors. It has our input too, and so the terminal.
  as_errors  ///< The same, but all goes to our standard error.
};

struct ProcessOptions {
  std::filesystem::path folder = ".";
  /// The limits hold for all of the program's processes together.
  double wall_seconds = unlimited;
  double cpu_seconds = unlimited;
  double memory_mb = unlimited;
  /// At a time limit they get SIGTERM, and after so many more seconds SIGKILL.
  double seconds_to_stop = 0;
  /// Whether to follow their CPU time and memory as they run, which the limits on those need.
  bool is_measured = false;
  const std::atomic<bool>* interrupt = nullptr;
  Output output = Output::kept;
  std::size_t kept_output = 4096;
  /// The program does not see the environment variables whose names start with one of these.
  std::vector<std::string> hidden_variables = {};
  /// A folder to remove if this process dies before the program ends.
  std::filesystem::path scratch = {};
  /// Called every few milliseconds with the seconds since the start.
  std::function<void(double)> meanwhile = {};
};

struct ProcessResult {
  enum class End { exited, signalled, not_started, timed_out, out_of_memory, interrupted };

  End end = End::exited;
  int code = 0;             ///< The exit status, the signal, or why it could not start (errno).
  std::string output = {};  ///< The end of standard output and error together.
  double wall_seconds = 0;
  double cpu_seconds = 0;
  /// The part of that which is neither the first process's, nor of a child that it waited for.
  double stray_cpu_seconds = 0;
  double peak_memory_mb = 0;
  double waited_seconds = 0;   ///< Summed over threads that were ready to run, but had no core.
  double stopped_seconds = 0;  ///< While a signal such as SIGSTOP held one of its processes.

  [[nodiscard]] bool succeeded() const { return end == End::exited && code == 0; }
};

/// A name with a slash is taken from `folder`, and any other from PATH.
std::optional<std::filesystem::path> find_program(const std::string& name,
                                                  const std::filesystem::path& folder = ".");

/// Runs a program without a shell. It ends when its first process does, and none of its descendants
/// outlives it, even if this process is killed meanwhile. Throws Shortage.
ProcessResult run_process(std::vector<std::string> arguments, const ProcessOptions& options = {});

}  // namespace clrip
