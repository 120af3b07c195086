#include "system/line.hpp"

#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <utility>

namespace clrip {
namespace {

using Length = std::uint64_t;

}  // namespace

void Line::send(std::string_view message) {
  post(message);
  while (has_unsent()) send_some(0);
}

std::optional<std::string> Line::receive() {
  std::optional<std::string> message = take_message();
  for (; !message && socket_ >= 0; message = take_message()) receive_some(0);
  return message;
}

void Line::post(std::string_view message) {
  const Length length = message.size();
  outbox_.append(reinterpret_cast<const char*>(&length), sizeof length).append(message);
}

std::optional<std::string> Line::exchange() {
  if (has_unsent()) send_some(MSG_DONTWAIT);
  std::optional<std::string> message = take_message();
  while (!message && receive_some(MSG_DONTWAIT)) message = take_message();
  return message;
}

void Line::send_some(int flags) {
  const ssize_t size =
      ::send(socket_, &outbox_[sent_], outbox_.size() - sent_, flags | MSG_NOSIGNAL);
  if (size < 0 && (errno == EAGAIN || errno == EINTR)) return;
  sent_ = size < 0 ? outbox_.size() : sent_ + static_cast<std::size_t>(size);
  if (has_unsent()) return;
  outbox_.clear();
  sent_ = 0;
}

std::size_t Line::bytes_missing() const {
  Length length = 0;
  if (inbox_.size() >= sizeof length) std::memcpy(&length, inbox_.data(), sizeof length);
  return sizeof length + length - inbox_.size();
}

bool Line::receive_some(int flags) {
  // What follows the message stays in the socket, since it may carry descriptors.
  std::array<char, 1U << 14U> block;
  const ssize_t size = recv(socket_, block.data(), std::min(block.size(), bytes_missing()), flags);
  if (size > 0) inbox_.append(block.data(), static_cast<std::size_t>(size));
  if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) socket_ = -1;
  return size > 0;
}

std::optional<std::string> Line::take_message() {
  if (bytes_missing() > 0) return std::nullopt;
  inbox_.erase(0, sizeof(Length));
  return std::exchange(inbox_, {});
}

}  // namespace clrip
