#include "parallel/ranks/signals.hpp"

#include <atomic>
#include <csignal>

namespace graze::parallel {

namespace {

std::atomic<bool> stop_requested = false;

}  // namespace

void stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_requested = true; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGUSR1, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  action.sa_flags |= static_cast<int>(SA_RESETHAND);
  sigaction(SIGINT, &action, nullptr);
  // A limit on the size of files then shows as a failed write, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_signalled() { return stop_requested; }

}  // namespace graze::parallel
