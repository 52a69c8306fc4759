#include "parallel/ranks/shared_jobs.hpp"

#include <cstring>
#include <string>

#include "parallel/ranks/world.hpp"

namespace graze::parallel {
namespace {

std::string bytes_of_numbers(std::span<const double> numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()};
}

std::vector<double> numbers_of_bytes(const std::string& bytes) {
  std::vector<double> numbers(bytes.size() / sizeof(double));
  if (!numbers.empty()) std::memcpy(numbers.data(), bytes.data(), bytes.size());
  return numbers;
}

/// Jobs are dealt like cards: neighbours cost about the same, so the hands do too. A rank's answers
/// travel as one list, each behind its length.
std::vector<double> play_hand(int count, const SharedJob& job, std::span<const double> request) {
  std::vector<double> hand;
  for (int index = world_rank(); index < count; index += world_size()) {
    const std::vector<double> answer = job(request, index);
    hand.push_back(static_cast<double>(answer.size()));
    hand.insert(hand.end(), answer.begin(), answer.end());
  }
  return hand;
}

std::vector<double> in_order_of_jobs(int count, const std::vector<std::vector<double>>& hands) {
  std::vector<std::span<const double>> unread(hands.begin(), hands.end());
  std::vector<double> answers;
  for (int index = 0; index < count; ++index) {
    std::span<const double>& hand = unread[index % unread.size()];
    const auto answer = hand.subspan(1, static_cast<std::size_t>(hand[0]));
    answers.insert(answers.end(), answer.begin(), answer.end());
    hand = hand.subspan(1 + answer.size());
  }
  return answers;
}

}  // namespace

void share_jobs(int count, const SharedJob& job, const std::function<void(const RunJobs&)>& lead) {
  Post post;
  if (world_rank() != 0) {
    for (auto letter = Post::wait(); !letter.bytes.empty(); letter = Post::wait()) {
      post.send(0, bytes_of_numbers(play_hand(count, job, numbers_of_bytes(letter.bytes))));
    }
    return;
  }
  // An empty request dismisses the other ranks.
  const auto send_to_all = [&](std::span<const double> request) {
    for (int rank = 1; rank < world_size(); ++rank) post.send(rank, bytes_of_numbers(request));
  };
  try {
    lead([&](std::span<const double> request) {
      send_to_all(request);
      std::vector<std::vector<double>> hands(world_size());
      hands[0] = play_hand(count, job, request);
      for (int waiting = world_size() - 1; waiting > 0; --waiting) {
        const Post::Letter letter = Post::wait();
        hands[letter.sender] = numbers_of_bytes(letter.bytes);
      }
      return in_order_of_jobs(count, hands);
    });
  } catch (...) {
    send_to_all({});
    throw;
  }
  send_to_all({});
}

}  // namespace graze::parallel
