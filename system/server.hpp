#pragma once

// A program that stays to answer one request after another, over a socket that is its standard
// input.

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "system/process.hpp"

namespace clrip {

class Supervision;

/// Our end. The program runs as under `run_process`, from the first request until this is
/// destroyed.
class Server {
 public:
  struct Answer {
    /// Empty if the program has ended, or was ended at a limit. It then takes no further request.
    std::optional<std::string> reply;
    ProcessResult process = {};  ///< What it printed and used on this request.
  };

  explicit Server(std::vector<std::string> command);
  ~Server();

  /// The limits hold for this request alone. `cpu_before` is the CPU time of all earlier ones,
  /// which the program knows better than our samples do.
  Answer ask(std::string_view request, const ProcessOptions& limits, double cpu_before);

 private:
  std::vector<std::string> command_;
  std::unique_ptr<Supervision> supervision_;
};

/// The program's end. It takes the socket away from standard input, which then reads as empty.
class Client {
 public:
  Client();
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client();

  /// Waits for one. Empty once the other end has gone.
  [[nodiscard]] std::optional<std::string> next_request() const;
  void reply(std::string_view message) const;

 private:
  int socket_;
};

}  // namespace clrip
