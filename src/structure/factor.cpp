#include "structure/factor.hpp"

#include <Eigen/Cholesky>
#include <Eigen/OrderingMethods>
#include <algorithm>

namespace graze::structure {
namespace {

constexpr int kWidestPanel = 96;
constexpr double kMostPadding = 0.05;  // The part of a panel that may be zeros.

}  // namespace

// Row k of L has the nodes on the paths up the elimination tree from the entries of column k of the
// upper triangle (Liu). So the count takes one step for each entry.
Factor::Factor(const Sparse& pattern, std::int64_t most) {
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), order_);
  order_ = decltype(order_)(order_.inverse());
  Sparse upper(pattern.rows(), pattern.cols());
  upper.selfadjointView<Eigen::Upper>() = pattern.selfadjointView<Eigen::Lower>().twistedBy(order_);

  std::vector<int> parents(upper.rows(), -1);
  std::vector<int> counts(upper.rows(), 1);
  std::vector<int> last_visit(upper.rows());
  for (int k = 0; k < upper.cols(); ++k) {
    last_visit[k] = k;
    ++entries_;
    for (Sparse::InnerIterator entry(upper, k); entry; ++entry) {
      for (int node = entry.index(); last_visit[node] != k; node = parents[node]) {
        if (parents[node] < 0) parents[node] = k;
        last_visit[node] = k;
        ++counts[node];
        ++entries_;
      }
    }
    if (entries_ > most) return;
  }
  form_panels(parents, counts);
  find_rows(upper);
}

// A column's rows are among its parent's, so a panel that is a path in the tree has those of its
// last column.
void Factor::form_panels(const std::vector<int>& parents, const std::vector<int>& counts) {
  double nonzeros = 0;
  for (int k = 0; k < std::ssize(parents); ++k) {
    const int width = panels_.empty() ? 0 : panels_.back().width;
    const double padded = (width + 1) * (counts[k] + width / 2.0);
    if (k == 0 || parents[k - 1] != k || width == kWidestPanel ||
        nonzeros + counts[k] < (1 - kMostPadding) * padded) {
      panels_.push_back({k});
      nonzeros = 0;
    }
    nonzeros += counts[k];
    ++panels_.back().width;
    panels_.back().rows.push_back(k);
    panel_of_.push_back(static_cast<int>(panels_.size()) - 1);
  }
}

// The same walk, from panel to panel. A panel's parent holds the first row below it.
void Factor::find_rows(const Sparse& upper) {
  for (int k = 0; k < upper.cols(); ++k) {
    for (Sparse::InnerIterator entry(upper, k); entry; ++entry) {
      for (Panel* panel = &panels_[panel_of_[entry.index()]]; panel->rows.back() < k;
           panel = &panels_[panel_of_[panel->rows[panel->width]]])
        panel->rows.push_back(k);
    }
  }
}

void Factor::fill(const Sparse& lower) {
  for (Panel& panel : panels_) panel.values.setZero(std::ssize(panel.rows), panel.width);
  for (Index j = 0; j < lower.cols(); ++j) {
    for (Sparse::InnerIterator entry(lower, j); entry; ++entry) {
      const auto [column, row] = std::minmax(order_.indices()[j], order_.indices()[entry.row()]);
      Panel& panel = panels_[panel_of_[column]];
      const Index place = std::ranges::lower_bound(panel.rows, row) - panel.rows.begin();
      panel.values(place, column - panel.first) = entry.value();
    }
  }
}

// Takes the finished panel's outer product from each later panel that has some of its rows as
// columns.
void Factor::update_later(const Panel& done) {
  const Index height = std::ssize(done.rows);
  std::vector<Index> places(height);
  Matrix buffer(done.below(), std::min<Index>(done.below(), kWidestPanel));
  for (Index start = done.width, end = start; start < height; start = end) {
    Panel& later = panels_[panel_of_[done.rows[start]]];
    while (end < height && done.rows[end] < later.first + later.width) ++end;
    for (Index i = start, place = 0; i < height; places[i++] = place) {
      while (later.rows[place] < done.rows[i]) ++place;
    }
    auto product = buffer.topLeftCorner(height - start, end - start);
    product.noalias() = done.values.bottomRows(height - start) *
                        done.values.middleRows(start, end - start).transpose();
    for (Index j = start; j < end; ++j) {
      auto column = later.values.col(places[j]);
      for (Index i = j; i < height; ++i) column[places[i]] -= product(i - start, j - start);
    }
  }
}

bool Factor::compute(const Sparse& lower) {
  fill(lower);
  for (Panel& panel : panels_) {
    const Eigen::LLT<Matrix> top(panel.values.topRows(panel.width));
    if (top.info() != Eigen::Success) return false;
    panel.values.topRows(panel.width) = top.matrixLLT();
    top.matrixU().solveInPlace<Eigen::OnTheRight>(panel.values.bottomRows(panel.below()));
    update_later(panel);
  }
  return true;
}

Vector Factor::response_to(const Vector& forces) const {
  Vector energy = order_ * forces;
  Vector buffer(energy.size());
  for (const Panel& panel : panels_) {
    auto own = energy.segment(panel.first, panel.width);
    panel.values.topRows(panel.width).triangularView<Eigen::Lower>().solveInPlace(own);
    buffer.head(panel.below()).noalias() = panel.values.bottomRows(panel.below()) * own;
    for (Index i = 0; i < panel.below(); ++i) energy[panel.rows[panel.width + i]] -= buffer[i];
  }
  return energy;
}

Vector Factor::deflection(Vector energy) const {
  Vector buffer(energy.size());
  for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel) {
    auto own = energy.segment(panel->first, panel->width);
    for (Index i = 0; i < panel->below(); ++i) buffer[i] = energy[panel->rows[panel->width + i]];
    own.noalias() -=
        panel->values.bottomRows(panel->below()).transpose() * buffer.head(panel->below());
    panel->values.topRows(panel->width)
        .triangularView<Eigen::Lower>()
        .transpose()
        .solveInPlace(own);
  }
  return order_.transpose() * energy;
}

}  // namespace graze::structure
