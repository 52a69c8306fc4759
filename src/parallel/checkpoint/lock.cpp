#include "parallel/checkpoint/lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <condition_variable>
#include <csignal>
#include <ctime>
#include <fstream>
#include <mutex>
#include <sstream>
#include <system_error>
#include <utility>

#include "formats/input_error.hpp"
#include "parallel/checkpoint/checkpoint.hpp"
#include "parallel/ranks/clock.hpp"

namespace graze::parallel {

namespace fs = std::filesystem;

namespace {

constexpr std::chrono::seconds kBetweenBeats{1};
/// For one look, which has to compare the clocks of two machines.
constexpr double kAgeOfTheDead = 60;

struct flock whole_file_lock() {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  return lock;
}

// Opened anew, which makes NFS ask the server.
std::string first_line(const fs::path& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

// Processes with the same text here know each other's numbers.
std::string this_machine() {
  std::error_code unknown;
  return fmt::format("{}/{}/{}", host_name(), first_line("/proc/sys/kernel/random/boot_id"),
                     fs::read_symlink("/proc/self/ns/pid", unknown).string());
}

// When a process started, which tells it from a later one of its number. Empty if it has ended, or
// cannot be seen.
std::string birth_of(pid_t process) {
  constexpr int kFieldsFromStateToStart = 19;
  const std::string line = first_line(fmt::format("/proc/{}/stat", process));
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  std::string field;
  if (!(fields >> field) || field == "Z") return "";
  for (int k = 0; k < kFieldsFromStateToStart; ++k) fields >> field;
  return field;
}

// The lock file's line. An older graze leaves the file empty.
struct Holder {
  std::time_t time = 0;
  std::string machine;
  pid_t process = 0;
  std::string birth;

  explicit Holder(const std::string& line) {
    std::istringstream(line) >> time >> machine >> process >> birth;
  }
  static std::string own_line() {
    return fmt::format("{} {} {} {}\n", std::time(nullptr), this_machine(), ::getpid(),
                       birth_of(::getpid()));
  }

  /// None unless it is of this machine. A suspended process has no heartbeat, yet is alive.
  [[nodiscard]] std::optional<bool> is_alive() const {
    if (birth.empty() || machine != this_machine()) return std::nullopt;
    const std::string now = birth_of(process);
    // Another user's process may be hidden.
    if (now.empty() && ::kill(process, 0) != 0 && errno == EPERM) return std::nullopt;
    return now == birth;
  }
};

// An older graze has no heartbeat, but reports its progress as often.
std::string signs_of_life(const CheckpointPaths& paths) {
  return first_line(paths.lock()) + "\n" + first_line(paths.status());
}

bool has_name(const formats::BinaryFile& file, const fs::path& path) {
  struct stat own {};
  struct stat named {};
  const auto is_gone = [] { return errno == ENOENT || errno == ESTALE; };
  if (::fstat(file.descriptor(), &own) != 0 || ::stat(path.c_str(), &named) != 0) return !is_gone();
  return own.st_ino == named.st_ino;
}

}  // namespace

std::string host_name() {
  std::array<char, 256> name{};
  return ::gethostname(name.data(), name.size() - 1) == 0 && name[0] != 0 ? name.data() : "unknown";
}

CheckpointLock::CheckpointLock(const CheckpointPaths& paths, const Patience& patience)
    : path_(paths.lock()) {
  std::string signs = signs_of_life(paths);
  bool announced = false;
  for (Stopwatch waited; !try_to_lock(paths);) {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    if (waited.seconds() < patience.with_the_living) continue;
    const std::string now = signs_of_life(paths);
    const Holder holder(now.substr(0, now.find('\n')));
    const std::string host = holder.machine.substr(0, holder.machine.find('/'));
    const std::string where = host.empty() ? "" : " on " + host;
    const std::optional<bool> alive = holder.is_alive();
    if (now != signs || alive.value_or(false)) {
      throw std::runtime_error(fmt::format(
          "another run is writing {0}{1}; wait for it (graze status {0}) or choose another output",
          paths.result().string(), where));
    }
    if (!alive && waited.seconds() < patience.with_the_silent) {
      if (std::exchange(announced, true)) continue;
      patience.say(fmt::format("{} is locked by a run{}; waiting {} s for a sign of its life",
                               paths.folder().string(), where, patience.with_the_silent));
      continue;
    }
    patience.say(fmt::format("The run{} that locked {} is dead; taking over", where,
                             paths.folder().string()));
    fs::remove(path_);
    signs = signs_of_life(paths);
    waited = {};
  }
  heart_ = std::jthread([this](const std::stop_token& stop) { beat(stop); });
}

bool CheckpointLock::try_to_lock(const CheckpointPaths& paths) {
  std::ignore = paths.create_folder();
  try {
    file_.emplace(path_, O_RDWR | O_CREAT);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::no_such_file_or_directory) return false;
    throw formats::InputError(error.what());
  }
  struct flock wanted = whole_file_lock();
  // Any other failure means that the file system has no locks.
  const bool held = ::fcntl(file_->descriptor(), F_OFD_SETLK, &wanted) != 0 &&
                    (errno == EAGAIN || errno == EACCES);
  // A run that has just finished may have removed the file that was opened.
  if (held || !has_name(*file_, path_)) return false;
  sign();
  return true;
}

void CheckpointLock::sign() try {
  const std::string line = Holder::own_line();
  file_.value().write(0, std::as_bytes(std::span(line)));
  file_.value().publish();
} catch (const std::system_error&) {
  return;  // The run meets a full disk soon enough, and says so.
}

void CheckpointLock::beat(const std::stop_token& stop) {
  std::mutex mutex;
  std::condition_variable_any woken;
  std::unique_lock guard(mutex);
  while (!woken.wait_for(guard, stop, kBetweenBeats, [&] { return stop.stop_requested(); })) {
    sign();
    if (is_lost(true)) lost_ = true;
  }
}

bool CheckpointLock::is_lost(bool look) const {
  return lost_ || (look && !has_name(file_.value(), path_));
}

bool CheckpointLock::is_held(const CheckpointPaths& paths) try {
  const formats::BinaryFile file(paths.lock(), O_RDONLY);
  struct flock lock = whole_file_lock();
  if (::fcntl(file.descriptor(), F_OFD_GETLK, &lock) != 0 || lock.l_type == F_UNLCK) return false;
  const Holder holder(first_line(paths.lock()));
  return holder.is_alive().value_or(std::difftime(std::time(nullptr), holder.time) < kAgeOfTheDead);
} catch (const std::system_error&) {
  return false;
}

}  // namespace graze::parallel
