// The Jacobian of every defining system against differences, and the structured solve against
// PETSc's LU of the assembled matrix.
#include <petscksp.h>

#include <random>

#include "continuation/beam_fixture.hpp"
#include "continuation/newton/petsc_error.hpp"
#include "continuation/newton/petsc_owner.hpp"
#include "model/typed/typed_text.hpp"
#include "orbit/collocation/condensed_solver.hpp"

namespace graze::continuation {
namespace {

using orbit::Vector;

Vector solve_by_lu(const orbit::Collocation& problem, Vector rhs) {
  const int size = problem.layout().size();
  PetscOwner<Mat, MatDestroy> matrix;
  check_petsc(MatCreateSeqDense(PETSC_COMM_SELF, size, size, nullptr, matrix.out()));
  double* entries = nullptr;
  check_petsc(MatDenseGetArray(matrix, &entries));
  Vector unit(size);
  for (int column = 0; column < size; ++column) {
    unit[column] = 1;
    problem.multiply(unit.data(), entries + column * size);
    unit[column] = 0;
  }
  check_petsc(MatDenseRestoreArray(matrix, &entries));
  check_petsc(MatLUFactor(matrix, nullptr, nullptr, nullptr));

  Vector solution(size);
  PetscOwner<Vec, VecDestroy> b;
  PetscOwner<Vec, VecDestroy> x;
  check_petsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, rhs.data(), b.out()));
  check_petsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, solution.data(), x.out()));
  check_petsc(MatSolve(matrix, b, x));
  return solution;
}

double relative_difference(const Vector& a, const Vector& b) {
  double difference = 0;
  double size = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    difference += (a[k] - b[k]) * (a[k] - b[k]);
    size += b[k] * b[k];
  }
  return std::sqrt(difference / size);
}

class Jacobian : public BeamFixture {
 protected:
  Vector random_vector(std::size_t size) {
    Vector values(size);
    for (double& value : values) value = std::uniform_real_distribution<double>(-1, 1)(random_);
    return values;
  }

  // With arbitrary variations and arbitrary closing rows.
  void check(const DefiningSystem& system, const std::vector<Range>& ranges,
             const orbit::Orbit& base) {
    SCOPED_TRACE(std::string(name(system.kind())));
    orbit::Orbit guess = with_hidden_parameters(engine_->model(), base);
    guess.parameters[orbit::extra_parameter(engine_->model())] = 0.8;
    const CurveSolver solver(*engine_, system, ranges, guess);
    const Vector more =
        random_vector((solver.equations().states() - base.states) * orbit::field_size(base.mesh));
    guess.values.insert(guess.values.end(), more.begin(), more.end());
    guess.states = solver.equations().states();
    const orbit::Layout layout(guess, solver.leading() + 1);
    orbit::Constraints constraints{solver.touch(guess), {}};
    for (int k = constraints.touch ? 1 : 0; k < layout.free; ++k) {
      constraints.rows.push_back({random_vector(layout.states * layout.intervals),
                                  random_vector(layout.segments + layout.free)});
    }
    orbit::Collocation problem;
    problem.pose(solver.equations(), guess, constraints);

    const Vector direction = random_vector(layout.size());
    const auto residual_at = [&](double step) {
      Vector unknowns = problem.first_guess();
      for (int k = 0; k < layout.size(); ++k) unknowns[k] += step * direction[k];
      Vector residual(layout.size());
      EXPECT_TRUE(problem.evaluate(unknowns.data(), residual.data()));
      return residual;
    };
    Vector slope = residual_at(1e-7);
    const Vector below = residual_at(-1e-7);
    for (int k = 0; k < layout.size(); ++k) slope[k] = (slope[k] - below[k]) / 2e-7;
    residual_at(0);
    Vector product(layout.size());
    problem.multiply(direction.data(), product.data());
    EXPECT_LT(relative_difference(product, slope), 1e-7);

    orbit::CondensedSolver structured;
    Vector solution(layout.size());
    structured.factor(problem, solver.metric_at(guess).scales);
    structured.solve(direction.data(), solution.data());
    EXPECT_LT(relative_difference(solution, solve_by_lu(problem, direction)), 1e-8);
  }

  Engine* engine_ = &engine;
  std::mt19937 random_{11};
};

TEST_F(Jacobian, IsExactAndSolvedForEveryKindOfCurveSmoothedAndNot) {
  const Range stiffness{beam_model.find_parameter("alpha").value(), 1, 20};
  engine.settings.tolerance = 1e-5;
  for (const double log10_p : {1.5, model::kInfinity}) {
    const Path path = response({.log10_p = log10_p});
    const orbit::Orbit peak =
        *special_points(path, PointKind::fold)[std::isinf(log10_p) ? 1 : 2].orbit;
    ASSERT_EQ(peak.starts.size(), 2);
    check(branch_system(), {frequency}, peak);
    for (const auto* system :
         {&fold_system(), &symmetry_breaking_system(), &branch_point_system(), &torus_system()}) {
      check(*system, {frequency, forcing}, peak);
    }
    if (std::isinf(log10_p)) {
      check(grazing_system(), {frequency, forcing},
            *special_points(path, PointKind::grazing)[0].orbit);
    } else {
      check(cusp_system(), {frequency, {*beam_model.smoothing_parameter(), 1, 3}, stiffness}, peak);
    }
  }
}

// One and two degrees of freedom have kernels of their own. The damper z is neither position nor
// velocity.
TEST_F(Jacobian, IsExactAndSolvedForChainsOfMasses) {
  for (const char* more : {"", "x3:v3;v3:x2-x3-0.2*v3", "z:v1-z*(1+x2^2)"}) {
    const model::Model chain = model::build_model(model::typed_from(
        std::string("w;w A c;x1:v1;v1:x2-2*x1-c*v1-x1^3+A*cos(w*t);x2:v2;v2:x1-2*x2-c*v2+0.1*v1;") +
        more));
    Engine other(chain);
    engine_ = &other;
    const std::vector<Range> ranges = {{0, 0.6, 2}, {1, 0.1, 1}, {2, 0.01, 1}};
    const orbit::Orbit base =
        orbit_from_rest(other, ranges[0], {0.6, 0.3, 0.1}, std::vector<double>(chain.states.size()))
            .value();
    check(branch_system(), {ranges[0]}, base);
    for (const auto* system : {&fold_system(), &branch_point_system(), &torus_system()})
      check(*system, {ranges[0], ranges[1]}, base);
    check(cusp_system(), ranges, base);
  }
}

// Multiplying the blocks out would magnify rounding errors by e^50.
TEST_F(Jacobian, IsSolvedForAStronglyUnstableOrbit) {
  model::Model saddle;
  const model::Expr x = saddle.add_state("x");
  const model::Expr v = saddle.add_state("v");
  const model::Expr w = saddle.add_state("w");
  saddle.frequency = saddle.add_parameter({"Omega"});
  saddle.rates = {v, 64 * x + w + cos(model::Model::phase()), x * v - 2 * w};
  Engine other(saddle);
  engine_ = &other;
  const Range range{0, 1, 2};
  check(branch_system(), {range},
        orbit_from_rest(other, range, {1.0}, std::array{0.0, 0.0, 0.0}).value());
}

}  // namespace
}  // namespace graze::continuation
