#pragma once

#include <atomic>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

struct ProcessOptions {
  std::filesystem::path folder = ".";
  double wall_seconds = unlimited;
  double memory_mb = unlimited;  ///< Resident, over the whole process group.
  const std::atomic<bool>* interrupt = nullptr;
  std::size_t kept_output = 4096;
};

struct ProcessResult {
  enum class End { exited, signalled, not_started, timed_out, out_of_memory, interrupted };

  End end = End::exited;
  int code = 0;        ///< The exit status, the signal, or why it could not start (errno).
  std::string output;  ///< The end of standard output and error together.
  double wall_seconds = 0;
  double cpu_seconds = 0;
  double peak_memory_mb = 0;

  [[nodiscard]] bool succeeded() const { return end == End::exited && code == 0; }
};

/// A name with a slash is taken from `folder`, and any other from PATH.
std::optional<std::filesystem::path> find_program(const std::string& name,
                                                  const std::filesystem::path& folder = ".");

/// Runs a program without a shell, in a process group of its own, and leaves none of it running.
ProcessResult run_process(std::vector<std::string> arguments, const ProcessOptions& options = {});

/// The words as a shell command that gives back exactly those words.
std::string shell_command(const std::vector<std::string>& words);

}  // namespace clrip
