#include "parallel/ranks/world.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <vector>

#include "formats/input_error.hpp"

namespace graze::parallel {

namespace {

constexpr int kLetterTag = 7001;
constexpr int kExchangeTag = 7002;

/// Sleeps until MPI_Wait would not block.
void await(MPI_Request request) {
  Backoff backoff;
  for (int done = 0; MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE), done == 0;) {
    backoff.pause();
  }
}

}  // namespace

int world_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int world_size() {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string whole = text.data();
  return whole.substr(0, whole.find_first_of(",\n"));
}

std::uint64_t bits_of_any_rank(std::uint64_t bits) {
  MPI_Allreduce(MPI_IN_PLACE, &bits, 1, MPI_UINT64_T, MPI_BOR, MPI_COMM_WORLD);
  return bits;
}

bool ranks_agree_on(std::uint64_t value) {
  std::array<std::uint64_t, 2> common = {value, ~value};
  MPI_Allreduce(MPI_IN_PLACE, common.data(), 2, MPI_UINT64_T, MPI_BAND, MPI_COMM_WORLD);
  return common[0] == ~common[1];
}

std::vector<std::string> exchange(const std::vector<std::string>& outgoing) {
  const int ranks = world_size();
  std::vector<int> sizes(ranks);
  for (int rank = 0; rank < ranks; ++rank) sizes[rank] = static_cast<int>(outgoing[rank].size());
  // The blocking call takes log(ranks) steps, but spins, so the ranks meet first.
  std::vector<MPI_Request> requests(1);
  MPI_Ibarrier(MPI_COMM_WORLD, requests.data());
  await(requests[0]);
  MPI_Alltoall(std::vector(sizes).data(), 1, MPI_INT, sizes.data(), 1, MPI_INT, MPI_COMM_WORLD);

  std::vector<std::string> incoming(ranks);
  for (int rank = 0; rank < ranks; ++rank) {
    incoming[rank].resize(sizes[rank]);
    if (sizes[rank] > 0) {
      MPI_Irecv(incoming[rank].data(), sizes[rank], MPI_BYTE, rank, kExchangeTag, MPI_COMM_WORLD,
                &requests.emplace_back());
    }
    if (!outgoing[rank].empty()) {
      MPI_Isend(outgoing[rank].data(), static_cast<int>(outgoing[rank].size()), MPI_BYTE, rank,
                kExchangeTag, MPI_COMM_WORLD, &requests.emplace_back());
    }
  }
  std::ranges::for_each(requests, await);
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return incoming;
}

void Backoff::pause() {
  constexpr int kLongest = 2000;
  microseconds_ = std::min(microseconds_ + microseconds_ / 8 + 10, kLongest);
  std::this_thread::sleep_for(std::chrono::microseconds(microseconds_));
}

struct Post::Outbox {
  std::vector<std::string> bytes = std::vector<std::string>(world_size());
  std::vector<MPI_Request> requests = std::vector<MPI_Request>(world_size(), MPI_REQUEST_NULL);
};

Post::Post() : outbox_(std::make_unique<Outbox>()) {}

Post::~Post() {
  std::ranges::for_each(outbox_->requests, await);
  MPI_Waitall(world_size(), outbox_->requests.data(), MPI_STATUSES_IGNORE);
}

void Post::send(int rank, std::string bytes) {
  MPI_Request* request = &outbox_->requests[rank];
  MPI_Waitall(1, request, MPI_STATUSES_IGNORE);
  const std::string& kept = outbox_->bytes[rank] = std::move(bytes);
  MPI_Isend(kept.data(), static_cast<int>(kept.size()), MPI_BYTE, rank, kLetterTag, MPI_COMM_WORLD,
            request);
}

std::optional<Post::Letter> Post::poll() {
  int found = 0;
  MPI_Status status;
  // A probe looks first and then takes in what has arrived, so only a second one sees that.
  for (int look = 0; look < 2 && found == 0; ++look) {
    MPI_Iprobe(MPI_ANY_SOURCE, kLetterTag, MPI_COMM_WORLD, &found, &status);
  }
  if (found == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Letter letter{status.MPI_SOURCE, std::string(size, '\0')};
  MPI_Recv(letter.bytes.data(), size, MPI_BYTE, letter.sender, kLetterTag, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return letter;
}

Post::Letter Post::wait() {
  for (Backoff backoff;; backoff.pause()) {
    if (std::optional<Letter> letter = poll()) return std::move(*letter);
  }
}

int on_first_rank(const std::function<int()>& work) {
  enum Ending : int { returned, bad_input, failed };
  struct {
    Ending ending = returned;
    int value = 0;
    int message_size = 0;
  } head;
  std::string message;
  try {
    if (world_rank() == 0) head.value = work();
  } catch (const std::exception& error) {
    head.ending = dynamic_cast<const formats::InputError*>(&error) != nullptr ? bad_input : failed;
    message = error.what();
    head.message_size = static_cast<int>(message.size());
  }
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&head, sizeof head, MPI_BYTE, 0, MPI_COMM_WORLD, &request);
  await(request);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  if (head.ending == returned) return head.value;

  message.resize(head.message_size);
  MPI_Bcast(message.data(), head.message_size, MPI_CHAR, 0, MPI_COMM_WORLD);
  if (head.ending == bad_input) throw formats::InputError(message);
  throw std::runtime_error(message);
}

std::string bytes_from_first_rank(const std::function<std::string()>& work) {
  std::string bytes;
  const int size = on_first_rank([&] {
    bytes = work();
    return static_cast<int>(bytes.size());
  });
  bytes.resize(size);
  MPI_Bcast(bytes.data(), size, MPI_BYTE, 0, MPI_COMM_WORLD);
  return bytes;
}

}  // namespace graze::parallel
