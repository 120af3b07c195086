#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <utility>

namespace clrip {

/// Owns a file descriptor, or -1.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

/// A pipe or a pair of sockets. One end is ours, and the other goes to another process.
struct Channel {
  enum class Kind { pipe, messages, stream };

  Channel() = default;
  /// Throws Shortage.
  explicit Channel(Kind kind);

  Descriptor ours;
  Descriptor theirs;
};

/// Sends one or two descriptors, with one byte. Returns false if the other end has gone.
bool send_descriptors(int socket, std::span<const int> descriptors);

/// Waits for such a message, and skips any other. Returns false once the other end has gone.
bool receive_descriptors(int socket, std::span<int> descriptors);

}  // namespace clrip
