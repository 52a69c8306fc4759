// The few uses of MPI_COMM_WORLD. A rank that waits here sleeps, where MPI's own waits would spin.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace graze::parallel {

int world_rank();
int world_size();
/// Such as "Open MPI v4.1.4".
std::string mpi_version();

/// Every rank calls this, and learns the bits that any of them gave.
std::uint64_t bits_of_any_rank(std::uint64_t bits);

/// Every rank calls this, and learns whether all gave the same value.
bool ranks_agree_on(std::uint64_t value);

/// Every rank calls this with a message for each rank, and gets one from each. Empty ones cost next
/// to nothing.
std::vector<std::string> exchange(const std::vector<std::string>& outgoing);

/// Pauses between looks for something. They grow with the wait, and stay a small part of it.
class Backoff {
 public:
  void pause();

 private:
  int microseconds_ = 0;
};

/// Messages between pairs of ranks.
class Post {
 public:
  struct Letter {
    int sender = 0;
    std::string bytes;
  };

  Post();
  /// Waits until all that was sent has left.
  ~Post();

  /// Returns at once, unless the previous message to `rank` is still on its way.
  void send(int rank, std::string bytes);
  /// A message from any rank, if one has come.
  static std::optional<Letter> poll();
  static Letter wait();

 private:
  struct Outbox;
  std::unique_ptr<Outbox> outbox_;
};

/// Every rank calls this, and the first runs `work`. All then return its value or throw what it
/// threw: a formats::InputError as such, and anything else as a std::runtime_error.
int on_first_rank(const std::function<int()>& work);
/// The same, for work that returns bytes.
std::string bytes_from_first_rank(const std::function<std::string()>& work);

}  // namespace graze::parallel
