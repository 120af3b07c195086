#include "system/channel.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "system/shortage.hpp"

namespace clrip {
namespace {

/// A message of one byte, with room for two descriptors.
struct Parcel {
  Parcel() {
    header.msg_iov = &body;
    header.msg_iovlen = 1;
    header.msg_control = control.data();
    header.msg_controllen = control.size();
  }
  Parcel(const Parcel&) = delete;
  Parcel& operator=(const Parcel&) = delete;

  char byte = 0;
  iovec body{&byte, 1};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(2 * sizeof(int))> control{};
  msghdr header{};
};

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

Channel::Channel(Kind kind) {
  std::array<int, 2> ends{};
  const int type = kind == Kind::messages ? SOCK_SEQPACKET : SOCK_STREAM;
  const int status = kind == Kind::pipe ? pipe2(ends.data(), O_CLOEXEC)
                                        : socketpair(AF_UNIX, type | SOCK_CLOEXEC, 0, ends.data());
  if (status != 0) {
    throw_if_shortage(errno);
    throw std::system_error(errno, std::generic_category(), "cannot start a program");
  }
  ours = Descriptor(ends[0]);
  theirs = Descriptor(ends[1]);
  leave_descriptors_above(ends[1]);
}

bool send_descriptors(int socket, std::span<const int> descriptors) {
  Parcel parcel;
  cmsghdr* rights = CMSG_FIRSTHDR(&parcel.header);
  rights->cmsg_level = SOL_SOCKET;
  rights->cmsg_type = SCM_RIGHTS;
  rights->cmsg_len = CMSG_LEN(descriptors.size_bytes());
  std::memcpy(CMSG_DATA(rights), descriptors.data(), descriptors.size_bytes());
  if (sendmsg(socket, &parcel.header, MSG_NOSIGNAL) > 0) return true;
  // Descriptors on their way count against the sender's limit.
  throw_if_shortage(errno == ETOOMANYREFS ? EMFILE : errno);
  return false;
}

bool receive_descriptors(int socket, std::span<int> descriptors) {
  for (;;) {
    Parcel parcel;
    const ssize_t size = recvmsg(socket, &parcel.header, MSG_CMSG_CLOEXEC);
    if (size < 0 && errno == EINTR) continue;
    if (size <= 0 || (parcel.header.msg_flags & MSG_CTRUNC) != 0) return false;
    const cmsghdr* rights = CMSG_FIRSTHDR(&parcel.header);
    if (rights == nullptr || rights->cmsg_len != CMSG_LEN(descriptors.size_bytes())) continue;
    std::memcpy(descriptors.data(), CMSG_DATA(rights), descriptors.size_bytes());
    return true;
  }
}

}  // namespace clrip
