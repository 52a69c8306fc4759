// One run at a time works in a checkpoint. Its coordinator holds a lock on a file, which the system
// releases however that process ends. But a file server may keep the lock of a lost node until the
// node boots again. So the holder also writes its name and a heartbeat into the file, and a lock
// whose holder is dead is left behind on a file that is removed.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <thread>

#include "formats/binary_file.hpp"

namespace graze::parallel {

class CheckpointPaths;

class CheckpointLock {
 public:
  struct Patience {
    /// The coordinator of a launcher that has just been killed takes a moment to follow it.
    double with_the_living = 3;
    /// A holder on another machine is dead after so many seconds without a heartbeat.
    double with_the_silent = 20;
    std::function<void(const std::string&)> say = [](const std::string&) {};
  };

  /// Creates the checkpoint's folder. Throws if a live run holds it.
  CheckpointLock(const CheckpointPaths& paths, const Patience& patience);

  /// Whether another run has taken this one for dead, as after a long suspension. It is as of the
  /// last heartbeat, unless `look` is set.
  [[nodiscard]] bool is_lost(bool look = false) const;

  /// Whether a run holds the lock and, as far as one look can tell, is alive.
  static bool is_held(const CheckpointPaths& paths);

 private:
  bool try_to_lock(const CheckpointPaths& paths);
  void sign();
  void beat(const std::stop_token& stop);

  std::filesystem::path path_;
  std::optional<formats::BinaryFile> file_;
  std::atomic<bool> lost_ = false;
  std::jthread heart_;  // So that it beats during long calls too.
};

/// Of this machine, in one word.
std::string host_name();

}  // namespace graze::parallel
