#include "parallel/dispatcher.hpp"

#include <ctime>
#include <set>
#include <stdexcept>
#include <utility>

#include "parallel/ranks/clock.hpp"
#include "parallel/ranks/signals.hpp"

namespace graze::parallel {

namespace {

/// Beyond this many ranks, one more worker is worth less than prompt answers.
constexpr int kMostRanksSharingCoordinator = 32;
constexpr double kSecondsBetweenLooks = 250e-6;
constexpr double kSecondsBetweenWorkersLooks = 0.1;
/// Shorter than any job. The empty message dismisses a rank.
constexpr std::string_view kGiveUp = "!";

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return double(time.tv_sec) + 1e-9 * double(time.tv_nsec);
}

}  // namespace

Dispatcher::Dispatcher(const RunContext& context)
    : executor_(context),
      others_(world_size() - 1),
      takes_part_(world_size() <= kMostRanksSharingCoordinator) {
  for (int rank = others_; rank > 0; --rank) idle_.push_back(rank);
}

Dispatcher::~Dispatcher() {
  for (const int rank : idle_) post_.send(rank, "");
}

bool Dispatcher::signalled() const { return signalled_ || stop_signalled(); }

void Dispatcher::run(const Stage& stage) {
  grace_ = {};
  giving_up_ = false;
  Interval look(kSecondsBetweenLooks);
  const std::function<bool()> attend = [&] {
    if (look.due()) serve(stage);
    return giving_up_;
  };
  for (bool working = true; working;) {
    std::optional<Job> own;
    account([&] {
      hand_out(stage);
      if (takes_part_) own = next_job(stage);
    });
    working = own || std::ssize(idle_) < others_;
    if (own) {
      Reply reply = executor_.execute(*own, attend);
      account([&] { accept(stage, std::move(reply)); });
      serve(stage);
    } else if (working) {
      for (Backoff backoff; !serve(stage);) backoff.pause();
    }
  }
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Dispatcher::run_on_every_rank(const Job& job, const std::function<void(Reply)>& take) {
  const std::string order = encode(job);
  for (const int rank : std::exchange(idle_, {})) post_.send(rank, order);
  const Stage stage{[] { return std::optional<Job>(); }, take};
  Reply own = executor_.execute(job, [] { return false; });
  account([&] { accept(stage, std::move(own)); });
  run(stage);
}

bool Dispatcher::serve(const Stage& stage) {
  bool any = false;
  for (std::optional<Post::Letter> letter; (letter = Post::poll()); any = true) {
    idle_.push_back(letter->sender);
    account([&] {
      accept(stage, decode<Reply>(std::move(letter->bytes)));
      hand_out(stage);
    });
    stage.tick();
  }
  stage.tick();
  watch_grace(stage);
  return any;
}

void Dispatcher::watch_grace(const Stage& stage) {
  if (giving_up_ || !grace_.is_over(stage.stopping() || failure_)) return;
  giving_up_ = true;
  const std::set<int> idle(idle_.begin(), idle_.end());
  for (int rank = 1; rank <= others_; ++rank) {
    if (!idle.contains(rank)) post_.send(rank, std::string(kGiveUp));
  }
}

void Dispatcher::hand_out(const Stage& stage) {
  while (!idle_.empty()) {
    const std::optional<Job> job = next_job(stage);
    if (!job) return;
    post_.send(idle_.back(), encode(*job));
    if (giving_up_) post_.send(idle_.back(), std::string(kGiveUp));
    idle_.pop_back();
  }
}

std::optional<Job> Dispatcher::next_job(const Stage& stage) {
  return failure_ ? std::nullopt : stage.next();
}

void Dispatcher::accept(const Stage& stage, Reply reply) {
  signalled_ = signalled_ || reply.signalled;
  if (!reply.error.empty()) throw std::runtime_error(reply.error);
  stage.accept(std::move(reply));
}

void Dispatcher::account(const std::function<void()>& action) {
  const double start = thread_seconds();
  try {
    action();
  } catch (const std::exception&) {
    if (!failure_) failure_ = std::current_exception();
  }
  busy_seconds_ += thread_seconds() - start;
}

void work_for_dispatcher(const RunContext& context) {
  Executor executor(context);
  Post post;
  for (std::string order; !(order = Post::wait().bytes).empty();) {
    if (order == kGiveUp) continue;  // It came too late.
    Interval look(kSecondsBetweenWorkersLooks);
    Grace grace;
    bool give_up = false;
    const auto attend = [&] {
      if (!give_up && look.due()) give_up = Post::poll() || grace.is_over(stop_signalled());
      return give_up;
    };
    post.send(0, encode(executor.execute(decode<Job>(std::move(order)), attend)));
  }
}

}  // namespace graze::parallel
