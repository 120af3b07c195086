#include "system/server.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cstring>

#include "system/supervision.hpp"

namespace clrip {
namespace {

/// A message goes as its length and then its bytes.
using Length = std::uint64_t;

std::string framed(std::string_view message) {
  const Length length = message.size();
  return std::string(reinterpret_cast<const char*>(&length), sizeof length).append(message);
}

/// Collects the one message that is on its way.
class Inbox {
 public:
  /// Takes in what one read gives. Returns false once the other end has gone.
  bool receive(int socket, int flags) {
    std::array<char, 1U << 16U> block;
    const ssize_t size = recv(socket, block.data(), block.size(), flags);
    if (size > 0) bytes_.append(block.data(), static_cast<std::size_t>(size));
    return size > 0 || (size < 0 && (errno == EAGAIN || errno == EINTR));
  }

  [[nodiscard]] std::optional<std::string> message() const {
    Length length = 0;
    if (bytes_.size() < sizeof length) return std::nullopt;
    std::memcpy(&length, bytes_.data(), sizeof length);
    if (bytes_.size() - sizeof length < length) return std::nullopt;
    return bytes_.substr(sizeof length);
  }

 private:
  std::string bytes_;
};

/// Drops what was sent from `unsent`, or all of it if the other end has gone.
void send_some(int socket, std::string_view& unsent, int flags) {
  const ssize_t size = send(socket, unsent.data(), unsent.size(), flags | MSG_NOSIGNAL);
  if (size >= 0) {
    unsent.remove_prefix(static_cast<std::size_t>(size));
  } else if (errno != EAGAIN && errno != EINTR) {
    unsent = {};
  }
}

}  // namespace

Server::Server(std::vector<std::string> command) : command_(std::move(command)) {}

Server::~Server() {
  if (supervision_) supervision_->end(ProcessResult::End::interrupted);
}

Server::Answer Server::ask(std::string_view request, const ProcessOptions& limits,
                           double cpu_before) {
  const auto ended = [this](ProcessResult process) {
    supervision_.reset();
    return Answer{std::nullopt, std::move(process)};
  };
  if (!supervision_) {
    supervision_ = std::make_unique<Supervision>(
        ProcessOptions{.is_measured = true, .interrupt = limits.interrupt},
        Supervision::Life::many_tasks);
    if (std::optional<ProcessResult> failure = supervision_->start(command_))
      return ended(std::move(*failure));
  }
  supervision_->begin_task(limits, cpu_before);
  const std::string frame = framed(request);
  std::string_view unsent = frame;
  Inbox inbox;
  for (int socket = supervision_->socket();;) {
    if (!unsent.empty()) send_some(socket, unsent, MSG_DONTWAIT);
    const auto events = static_cast<short>(unsent.empty() ? POLLIN : POLLIN | POLLOUT);
    if (std::optional<ProcessResult> end = supervision_->step({socket, events, 0}))
      return ended(std::move(*end));
    if (!inbox.receive(socket, MSG_DONTWAIT)) socket = -1;
    if (std::optional<std::string> reply = inbox.message())
      return {std::move(reply), supervision_->finish_task()};
  }
}

Client::Client() : socket_(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)) {
  const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
  dup2(nothing, STDIN_FILENO);
  close(nothing);
}

Client::~Client() {
  close(socket_);
}

std::optional<std::string> Client::next_request() const {
  for (Inbox inbox; inbox.receive(socket_, 0);) {
    if (std::optional<std::string> request = inbox.message()) return request;
  }
  return std::nullopt;
}

void Client::reply(std::string_view message) const {
  const std::string frame = framed(message);
  for (std::string_view unsent = frame; !unsent.empty();) send_some(socket_, unsent, 0);
}

}  // namespace clrip
