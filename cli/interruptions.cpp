#include "cli/interruptions.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <string_view>

#include "cli/command.hpp"

namespace clrip::cli {
namespace {

/// Time for the runner to store what has finished and to end external solvers.
constexpr itimerval grace = {{0, 0}, {0, 700'000}};

std::atomic<bool> is_interrupted = false;
std::atomic<bool> is_resumable = false;

void end_now(int /*signal*/) {
  const std::string_view message =
      is_resumable ? "\nInterrupted. Run the same command to resume.\n" : "\nInterrupted.\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(Exit::interrupted));
}

void ask_to_end(int /*signal*/) {
  if (!is_interrupted.exchange(true) && is_resumable) setitimer(ITIMER_REAL, &grace, nullptr);
}

void handle_with(void (*handler)(int)) {
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, handler));
  // nohup asks that a closed terminal be ignored.
  struct sigaction hangup {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) static_cast<void>(std::signal(SIGHUP, handler));
}

}  // namespace

void end_on_interruption(bool can_resume) {
  is_resumable = can_resume;
  handle_with(end_now);
}

const std::atomic<bool>& catch_interruptions() {
  static_cast<void>(std::signal(SIGALRM, end_now));
  handle_with(ask_to_end);
  return is_interrupted;
}

bool was_interrupted() {
  return is_interrupted;
}

}  // namespace clrip::cli
