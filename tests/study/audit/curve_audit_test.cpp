// Each test spoils a good curve in one way, and asks what the audit says.
#include "study/audit/curve_audit.hpp"

#include <gmock/gmock.h>

#include "continuation/newton/engine.hpp"
#include "study/studies.hpp"

namespace graze::study {
namespace {

using continuation::SpecialPoint;
using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class Audited {
 public:
  explicit Audited(Study study) : study_(std::move(study)), diagram_(study_) {}

  template <class Wanted>
  [[nodiscard]] Curve first(const Wanted& wanted) const {
    const auto found = std::ranges::find_if(diagram_.curves, wanted);
    return diagram_.curves.at(found - diagram_.curves.begin());
  }
  [[nodiscard]] const Diagram& diagram() const { return diagram_; }

  [[nodiscard]] std::vector<std::string> faults_of(const Curve& curve) const {
    continuation::Engine engine(*study_.model);
    CurveSummary summary;
    return audit_curve(study_, study_.loci.value_or(Window{}), engine.field(curve.parameters),
                       curve, 0, {}, summary);
  }

 private:
  Study study_;
  Diagram diagram_;
};

// The beam's section with an isola, and the loci that lead to it.
const Audited& tongue() {
  static const Audited audited([] {
    Study study = beam_study({});
    study.sections = {{kForcing, {0.0597, 0.2}}};
    study.loci = {kForcing, 0.04, 0.2};
    return study;
  }());
  return audited;
}

Curve open_branch() {
  return tongue().first([](const Curve& curve) {
    return curve.kind == CurveKind::branch && !curve.closed() && curve.special.size() >= 2;
  });
}

Curve isola() {
  return tongue().first(
      [](const Curve& curve) { return curve.kind == CurveKind::branch && curve.closed(); });
}

Curve fold_locus() {
  return tongue().first([](const Curve& curve) { return curve.kind == CurveKind::fold_locus; });
}

void keep_first_points(Curve& curve, int count) {
  const int size = curve.size();
  const auto shorten = [&](auto& rows) { rows.resize(rows.size() / size * count); };
  shorten(curve.coordinates);
  shorten(curve.outputs);
  shorten(curve.multipliers);
  shorten(curve.stable);
  std::erase_if(curve.special, [&](const SpecialPoint& point) { return point.point >= count; });
}

TEST(CurveAudit, FindsNothingInGoodCurves) {
  EXPECT_THAT(tongue().diagram().faults, IsEmpty());
  for (const Curve& curve : tongue().diagram().curves)
    EXPECT_THAT(tongue().faults_of(curve), IsEmpty());
}

TEST(CurveAudit, MissesAFoldThatWasDropped) {
  for (std::size_t k = 0; k < open_branch().special.size(); ++k) {
    Curve curve = open_branch();
    curve.special.erase(curve.special.begin() + static_cast<std::ptrdiff_t>(k));
    EXPECT_THAT(tongue().faults_of(curve),
                ElementsAre(AllOf(HasSubstr("On a branch at Omega = "), HasSubstr("I = 0.2"),
                                  HasSubstr("no special point to explain it"))));
  }
}

// No determinant changes its sign.
TEST(CurveAudit, MissesAPointWhereTwoMultipliersCrossTogether) {
  Curve curve = open_branch();
  keep_first_points(curve, curve.special[0].point);
  curve.ends[1].reason = EndReason::step_limit;
  ASSERT_THAT(tongue().faults_of(curve), IsEmpty());
  curve.stable.back() = 0;
  std::fill_n(curve.multipliers.rbegin(), 2, 1.1);
  EXPECT_THAT(tongue().faults_of(curve), ElementsAre(HasSubstr("no special point to explain it")));
}

TEST(CurveAudit, MissesADoublingRightBesideAJunction) {
  for (const int end : {0, 1}) {
    Curve curve = open_branch();
    keep_first_points(curve, curve.special[0].point);
    curve.ends[1].reason = EndReason::step_limit;
    curve.ends[end].reason = EndReason::junction;
    const int point = end * (curve.size() - 1);
    curve.stable[point] = 0;
    curve.multipliers[2 * point] = 1;
    curve.multipliers[2 * point + 1] = 0.5;
    ASSERT_THAT(tongue().faults_of(curve), IsEmpty());
    curve.multipliers[2 * point + 1] = -1.5;
    EXPECT_THAT(tongue().faults_of(curve),
                ElementsAre(HasSubstr("no special point to explain it")));
  }
}

TEST(CurveAudit, IsNotSatisfiedByAPointOfAnotherKind) {
  Curve curve = open_branch();
  curve.special[0].kind = PointKind::period_doubling;
  EXPECT_THAT(tongue().faults_of(curve), Contains(HasSubstr("no special point to explain it")));
}

TEST(CurveAudit, SeesAWrongStabilityFlag) {
  for (const int point : {1, open_branch().special[0].point + 1}) {
    Curve curve = open_branch();
    curve.stable[point] ^= 1U;
    EXPECT_THAT(tongue().faults_of(curve), ElementsAre(HasSubstr("`stable` contradicts")));
  }
}

TEST(CurveAudit, SeesAListedPointThatIsNone) {
  for (const PointKind kind :
       {PointKind::fold, PointKind::period_doubling, PointKind::branch_point, PointKind::torus}) {
    Curve curve = open_branch();
    curve.special.push_back({kind, 1, 0, curve.special[0].orbit});
    EXPECT_THAT(tongue().faults_of(curve), ElementsAre(HasSubstr("but no multiplier crosses")));
  }
}

TEST(CurveAudit, SeesALocusThatHasLostItsMultiplier) {
  Curve curve = fold_locus();
  std::fill_n(curve.multipliers.begin() + 4, 8, 0.5);
  EXPECT_THAT(tongue().faults_of(curve),
              ElementsAre(AllOf(HasSubstr("fold locus"), HasSubstr("lack the multiplier"))));
}

TEST(CurveAudit, SeesAnOpenBranchThatIsCalledClosed) {
  Curve curve = open_branch();
  curve.ends[0].reason = curve.ends[1].reason = EndReason::closed;
  curve.coordinates.back() = curve.coordinates.front();
  EXPECT_THAT(tongue().faults_of(curve), Contains(HasSubstr("does not come back to its start")));
}

TEST(CurveAudit, SeesAnIsolaThatIsClosedTooSoon) {
  Curve curve = isola();
  keep_first_points(curve, curve.size() / 3);
  curve.coordinates.back() = curve.coordinates.front();
  EXPECT_THAT(tongue().faults_of(curve), Contains(HasSubstr("does not come back to its start")));
}

TEST(CurveAudit, SeesACurveThatStopsShortWithoutSayingSo) {
  for (Curve curve : {open_branch(), fold_locus()}) {
    ASSERT_EQ(curve.ends[1].reason, EndReason::window);
    keep_first_points(curve, curve.size() - 1);
    EXPECT_THAT(tongue().faults_of(curve), ElementsAre(HasSubstr("stops short of the edge")));
  }
}

TEST(CurveAudit, SeesAnOrbitThatIsNoMotion) {
  Curve larger = open_branch();
  for (double& value : larger.special[0].orbit.values) value *= 1.01;
  Curve elsewhere = open_branch();
  elsewhere.special[0].orbit.parameters[kForcing] *= 1.05;
  for (const Curve& curve : {larger, elsewhere})
    EXPECT_THAT(tongue().faults_of(curve), ElementsAre(HasSubstr("time integration does not")));
}

// The stop is moved into the orbit's way, which leaves the free flight's equations as they were.
TEST(CurveAudit, SeesAnOrbitThatPassesThroughAnExactStop) {
  Study study = oscillator("A*cos(t) - 0.1*v - 2*x - 9*max(x - g, 0)", {"A", "g"},
                           {0, 1, model::kInfinity}, 0.1, 0.5);
  study.at = {0.4};
  const Audited audited(study);
  Curve curve = audited.diagram().curves.at(0);
  ASSERT_THAT(audited.faults_of(curve), IsEmpty());
  curve.special.at(0).orbit.parameters[1] = 0.3;
  EXPECT_THAT(audited.faults_of(curve), ElementsAre(HasSubstr("time integration does not")));
}

TEST(CurveAudit, SeesAPeakThatIsMissingOrMisplaced) {
  const Audited audited([] {
    Study study = oscillator("cos(t) - 0.1*v - k*x", {"k"}, {0.5}, 0.5, 2);
    study.peaks = orbit::kAmplitude;
    return study;
  }());
  Curve curve = audited.first([](const Curve& each) { return each.special.size() == 1; });
  EXPECT_THAT(audited.faults_of(curve), IsEmpty());
  curve.special[0].point += 3;
  EXPECT_THAT(audited.faults_of(curve), ElementsAre(HasSubstr("has a maximum, but no peak"),
                                                    HasSubstr("a point beside it is higher")));
}

}  // namespace
}  // namespace graze::study
