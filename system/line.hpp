#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace clrip {

/// The descriptor on which a program finds its line to clrip.
inline constexpr int line_descriptor = 3;

/// Whole messages over a stream socket, which it does not own. Each goes as its length and its
/// bytes.
class Line {
 public:
  explicit Line(int socket) : socket_(socket) {}

  /// The socket, or -1 once the other end has gone.
  [[nodiscard]] int socket() const { return socket_; }

  /// These two wait as long as it takes. `receive` is empty once the other end has gone.
  void send(std::string_view message);
  std::optional<std::string> receive();

  /// These never wait. `exchange` sends what it can of the posted messages, and returns the next
  /// message if that has come whole.
  void post(std::string_view message);
  [[nodiscard]] bool has_unsent() const { return sent_ < outbox_.size(); }
  std::optional<std::string> exchange();

 private:
  void send_some(int flags);
  [[nodiscard]] std::size_t bytes_missing() const;
  /// Returns whether any bytes came.
  bool receive_some(int flags);
  std::optional<std::string> take_message();

  int socket_;
  std::string outbox_;
  std::size_t sent_ = 0;
  std::string inbox_;
};

}  // namespace clrip
