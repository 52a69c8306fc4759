#include "parallel/reporter.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "formats/wording.hpp"
#include "parallel/status.hpp"

namespace graze::parallel {

namespace {

double fraction_done(const Standing& standing) {
  return double(standing.progress.sections_done) /
         double(std::max<std::int64_t>(standing.progress.sections, 1));
}

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void show(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

Reporter::Reporter(const RunContext& context, const TaskTable& tasks, int workers)
    : context_(context),
      tasks_(tasks),
      workers_(workers),
      terminal_(::isatty(STDERR_FILENO) != 0) {}

Reporter::~Reporter() { erase_line(); }

void Reporter::tick() {
  if (!redraw_.due()) return;
  const double now = elapsed_.seconds();
  if (terminal_) {
    // A line that wrapped could not be redrawn.
    show("\r" + progress_line().substr(0, terminal_width() - 1) + "\033[K");
    line_drawn_ = true;
  } else if (now >= next_log_line_) {
    say(fmt::format("[{}] {}", formats::duration_text(now), progress_line()));
    next_log_line_ = now + std::clamp(now / 5, 5.0, 300.0);
  }
  if (!post_.due() && posted_) return;
  posted_ = true;
  post_status(context_.paths, true, status_text());
  warn_of_small_disk();
}

void Reporter::say(const std::string& line) {
  erase_line();
  show(line + "\n");
}

void Reporter::post_stop(const std::string& cause) const {
  post_status(context_.paths, false, status_text() + "  " + cause + "\n");
}

std::string Reporter::progress_line() const {
  if (!activity_.empty()) return activity_;
  const Standing standing = tasks_.standing();
  const study::Progress& progress = standing.progress;
  const double fraction = fraction_done(standing);
  std::string line =
      fmt::format("{} of {} ({}%)", progress.sections_done,
                  formats::counted(progress.sections, "section"), int(100 * fraction));
  if (progress.loci_done > 0) line += ", " + formats::counted(progress.loci_done, "locus");
  if (standing.troubled > 0) line += ", " + formats::counted(standing.troubled, "failed curve");
  if (fraction == 0) return line + ", time left unknown";
  if (fraction >= 1) return line + ", only loci, searches and checks left";
  const double left = standing.seconds * (1 - fraction) / fraction / workers_;
  return line + ", about " + formats::duration_text(left) + " left";
}

std::string Reporter::status_text() const {
  const Standing standing = tasks_.standing();
  std::string text = fmt::format("  {}\n  {}\n  Computing on {}; {:.3g} core-hours so far\n",
                                 context_.identity.description, progress_line(),
                                 formats::counted(workers_, "rank"), standing.seconds / 3600);
  text += fmt::format("  Failed curves so far: {}\n", standing.troubled);
  for (const std::string& trouble : standing.troubles) text += "    " + trouble + "\n";
  return text;
}

void Reporter::warn_of_small_disk() {
  constexpr double kLeastEvidence = 0.01;
  const Standing standing = tasks_.standing();
  const double fraction = fraction_done(standing);
  if (warned_of_disk_ || !activity_.empty() || fraction < kLeastEvidence) return;
  // The rest of the checkpoint, and then all the result.
  const auto found =
      results::RowSizes(context_.studies, context_.source.derived).bytes(standing.rows);
  const double needed = (double(standing.bytes) * (1 - fraction) + double(found)) / fraction;
  std::error_code unknown;
  const auto free = double(std::filesystem::space(context_.paths.folder(), unknown).available);
  if (unknown || needed <= free) return;
  warned_of_disk_ = true;
  say(fmt::format("warning: this run needs about {} more for {}, but only {} is free there",
                  formats::size_text(needed), context_.paths.result().string(),
                  formats::size_text(free)));
}

void Reporter::erase_line() {
  if (std::exchange(line_drawn_, false)) show("\r\033[K");
}

}  // namespace graze::parallel
