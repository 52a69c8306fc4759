#include "structure/reducer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "structure/basis.hpp"

namespace graze::structure {
namespace {

// The rounding in a product with a term, over the sizes of the two vectors. It allows for entries
// that were printed with 14 digits.
constexpr double kProjectionNoise = 1e-13;

Matrix rows_of(const Matrix& matrix, const std::vector<int>& rows) {
  Matrix chosen(std::ssize(rows), matrix.cols());
  for (Index k = 0; k < chosen.rows(); ++k) chosen.row(k) = matrix.row(rows[k]);
  return chosen;
}

Projection project(const FurtherTerm& term, const Matrix& shapes, const std::vector<int>& points) {
  const Vector sizes = sizes_in(term, shapes);
  Matrix noise = kProjectionNoise * sizes * sizes.transpose();
  noise.diagonal() /= 10;
  const Matrix modal = without_noise(shapes.transpose() * (term.matrix * shapes), noise);
  Projection projection{term.term, term.symmetric, table_of(modal), {}};
  if (std::ranges::all_of(term.rows,
                          [&](int row) { return std::ranges::count(points, row) > 0; })) {
    Matrix own(std::ssize(points), std::ssize(points));
    for (Index i = 0; i < own.rows(); ++i) {
      for (Index j = 0; j < own.cols(); ++j) own(i, j) = term.matrix.coeff(points[i], points[j]);
    }
    projection.at_points = table_of(own);
  }
  return projection;
}

// Threshold pivoting on the columns of the points' deflections at equal energy. There a mode weighs
// as it adds to the points' flexibility, so a stiff one is chosen only where no other parts them.
std::vector<int> choose_pivots(Matrix points) {
  constexpr double kThreshold = 0.3;
  constexpr double kTied = 1e-6;
  points.rowwise().normalize();
  Span rows;
  for (Index k = 0; k < points.rows(); ++k) {
    if (rows.add(points.row(k), kTied)) continue;
    throw Fault(Fault::Part::point, k,
                "this point is tied so stiffly to those before it that it has no motion of its "
                "own; leave it out");
  }
  std::vector<int> pivots;
  while (std::ssize(pivots) < points.rows()) {
    const Vector sizes = points.colwise().norm();
    int pivot = 0;
    while (sizes[pivot] < kThreshold * sizes.maxCoeff()) ++pivot;
    const Vector direction = points.col(pivot) / sizes[pivot];
    points -= direction * (direction.transpose() * points).eval();
    pivots.push_back(pivot);
  }
  std::ranges::sort(pivots);
  return pivots;
}

}  // namespace

struct Reducer::State {
  explicit State(Problem problem)
      : assembly(assemble(std::move(problem))),
        pencil(assembly),
        statics(static_vectors(assembly, pencil)) {}

  // Where the static vectors make up the number, the true modes take their place.
  Basis basis_for(int& modes) {
    Basis basis = ritz_basis(assembly, pencil, statics, modes);
    const int rank = pencil.spectrum().rank();
    if (modes == rank || basis.inertias.size() < rank) return basis;
    modes = rank;
    return ritz_basis(assembly, pencil, statics, modes);
  }

  Reduction reduction_in(const Basis& basis, int modes) {
    const Matrix points = rows_of(basis.shapes, assembly.points);
    Reduction reduction;
    reduction.modes = modes;
    reduction.complete = modes == pencil.spectrum().rank();
    reduction.eigenvalues = basis.eigenvalues;
    reduction.shift = pencil.shift();
    reduction.points = table_of(points);
    reduction.loads = table_of(basis.shapes.transpose() * assembly.loads);
    reduction.shapes = table_of(rows_of(basis.shapes, assembly.shape_rows));
    reduction.pivots = choose_pivots(points * basis.inertias.cwiseSqrt().asDiagonal());
    for (const FurtherTerm& term : assembly.further) {
      (term.part == Fault::Part::damping ? reduction.damping : reduction.stiffness)
          .push_back(project(term, basis.shapes, assembly.points));
    }
    return reduction;
  }

  Assembly assembly;
  Pencil pencil;
  std::vector<StaticVector> statics;
};

Reducer::Reducer(Problem problem) : state_(std::make_unique<State>(std::move(problem))) {}

Reducer::~Reducer() = default;

int Reducer::most_modes() const { return std::min(state_->pencil.spectrum().rank(), kMostModes); }

bool Reducer::has_at_most(int modes) const { return state_->pencil.spectrum().rank() <= modes; }

Reductions Reducer::reduce(int modes) {
  Reductions all;
  modes = state_->pencil.whole(std::clamp(modes, 1, kMostModes));
  const Basis own = state_->basis_for(modes);
  all.own = state_->reduction_in(own, modes);
  if (!all.own.complete) {
    int more = state_->pencil.whole(std::max(2 * modes, modes + 2));
    if (more <= modes) {
      throw Fault(Fault::Part::modes, 0,
                  fmt::format("so many modes have one frequency that {} cannot be checked against "
                              "more, within the limit of {}",
                              modes, kMostFinerModes));
    }
    const Basis finer = state_->basis_for(more);
    all.finer = state_->reduction_in(finer, more);
    all.overlap = table_of(finer.inertias.cwiseSqrt().asDiagonal() *
                           Matrix(finer.energy.transpose() * own.energy) *
                           own.inertias.cwiseSqrt().cwiseInverse().asDiagonal());
  }
  all.most_modes = most_modes();
  return all;
}

int Reducer::modes_below(double eigenvalue) {
  Spectrum& spectrum = state_->pencil.spectrum();
  int count = 1;
  while (count < kMostModes && spectrum.find(count + 1) > count &&
         1 / spectrum.inertia(count) - state_->pencil.shift() < eigenvalue)
    ++count;
  return count;
}

}  // namespace graze::structure
