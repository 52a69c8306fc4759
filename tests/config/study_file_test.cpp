#include "config/study_file.hpp"

#include <gmock/gmock.h>

#include <random>

#include "beam/built_in.hpp"
#include "support/refusal.hpp"

namespace graze::config {
namespace {

using study::Study;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

StudyFile parse(const std::string& text, const std::string& path,
                const std::vector<std::string>& overrides = {}) {
  return parse_study_file(text, path, beam::built_in(), overrides);
}

constexpr const char* kFull = R"(model: impacting_beam
parameters: {xi: 0.04, I_l: 0.1}
tolerance: 1e-7
robustness: {}
studies:
  "=all <b>/keys.1":
    parameters: {nu: 0, sensor_ratio: 1.5}
    vary: {Omega: [0.5, 3]}
    sections: {beta: {from: -0.1, to: 0.2, count: 4}, log10_p: [2, inf]}
    loci: {log10_p: [1.5, 4]}
    cusp_loci: {alpha: [4, 20]}
    robustness: {tolerance: 1e-4}
    start: {v: 2}
    switch_depth: 2
    period_multiple: 3
    tolerance: 1e-10
    step_scale: 0.5
    max_steps: 1e3
    orbits: all
  exact:
    parameters: {log10_p: .inf, I: 0.3}
    vary: {Omega: [0.5, 3]}
    robustness: none
  tongue:
    vary: {Omega: [0.5, 3]}
    sections: {I_l: [0.01, 0.25]}
    loci: {I_l: [0.01, 0.25]}
)";

constexpr const char* kDuffing = R"(model:
  frequency: Omega
  define: {spring: x + x^3}
  equations:
    x: v
    v: -c*v - spring + A*cos(Omega*t)
parameters: {c: 0.04}
studies:
  case:
    vary: {Omega: [0.7, 1.6]}
    sections: {A: [0.05]}
)";

double value_of(const Study& study, const char* name) {
  return study.parameters.at(study.model->find_parameter(name).value());
}

std::string study_refusal(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return support::refusal([&] { parse(text, "s.yaml", overrides); });
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

// Every number of a study.
std::vector<double> flattened(const Study& s) {
  std::vector<double> all = s.parameters;
  for (const auto& window : {std::optional(s.vary), s.loci, s.cusp_loci}) {
    const study::Window w = window.value_or(study::Window{-1});
    all.insert(all.end(), {1.0 * w.parameter, w.low, w.high});
  }
  for (const study::Axis& axis : s.sections) {
    all.push_back(axis.parameter);
    all.insert(all.end(), axis.values.begin(), axis.values.end());
  }
  all.insert(all.end(), s.start.begin(), s.start.end());
  all.insert(all.end(), {s.robustness ? s.robustness->tolerance : -1, s.tolerance, s.step_scale,
                         1.0 * s.max_steps, 1.0 * s.switch_depth, 1.0 * s.period_multiple,
                         s.all_orbits ? 1.0 : 0.0});
  return all;
}

void expect_resolves_to_itself(const StudyFile& file) {
  const StudyFile again = parse(file.resolved, "resolved");
  EXPECT_EQ(again.resolved, file.resolved);
  ASSERT_EQ(again.studies.size(), file.studies.size());
  for (std::size_t i = 0; i < file.studies.size(); ++i) {
    EXPECT_EQ(again.studies[i].name, file.studies[i].name);
    EXPECT_EQ(flattened(again.studies[i]), flattened(file.studies[i])) << file.resolved;
    EXPECT_EQ(again.role_names[i].sections, file.role_names[i].sections);
  }
}

TEST(StudyFile, EveryKeyReachesTheStudy) {
  const StudyFile file = parse(kFull, "s.yaml");
  ASSERT_EQ(file.studies.size(), 3);
  const Study& all = file.studies[0];
  EXPECT_EQ(all.name, "=all <b>/keys.1");
  EXPECT_EQ(value_of(all, "xi"), 0.04);
  EXPECT_EQ(value_of(all, "nu"), 0);
  EXPECT_EQ(value_of(all, "K"), 100);
  EXPECT_EQ(all.vary.parameter, file.model->find_parameter("Omega"));
  EXPECT_THAT(all.sections[0].values, ElementsAre(-0.1, 0, 0.1, 0.2));
  EXPECT_THAT(all.sections[1].values, ElementsAre(2, model::kInfinity));
  EXPECT_EQ(all.loci->low, 1.5);
  EXPECT_EQ(all.cusp_loci->high, 20);
  EXPECT_EQ(all.robustness->tolerance, 1e-4);
  EXPECT_THAT(all.start, ElementsAre(0, 2));
  EXPECT_EQ(all.switch_depth, 2);
  EXPECT_EQ(all.period_multiple, 3);
  EXPECT_EQ(all.tolerance, 1e-10);
  EXPECT_EQ(all.step_scale, 0.5);
  EXPECT_EQ(all.max_steps, 1000);
  EXPECT_TRUE(all.all_orbits);
  EXPECT_EQ(file.given, kFull);
}

TEST(StudyFile, KeysAtTheTopAreDefaults) {
  const StudyFile file = parse(kFull, "s.yaml");
  EXPECT_EQ(file.studies[1].tolerance, 1e-7);
  EXPECT_FALSE(file.studies[1].robustness);
  EXPECT_TRUE(file.model->is_exact(file.studies[1].parameters));
  EXPECT_EQ(file.studies[2].robustness->tolerance, 1e-3);
}

TEST(StudyFile, AnAliasIsConvertedWithItsOwnStudysDivisor) {
  const StudyFile file = parse(kFull, "s.yaml");
  EXPECT_EQ(value_of(file.studies[0], "I"), 0.1 * 1.5);
  EXPECT_EQ(value_of(file.studies[1], "I"), 0.3);
  EXPECT_THAT(file.studies[2].sections[0].values, ElementsAre(0.01 * 1.26, 0.25 * 1.26));
  EXPECT_EQ(file.studies[2].loci->high, 0.25 * 1.26);
  EXPECT_EQ(file.role_names[2].loci, "I_l");
}

TEST(StudyFile, TheResolvedStudyGivesTheSameStudies) {
  expect_resolves_to_itself(parse(kFull, "s.yaml"));
  expect_resolves_to_itself(parse(kDuffing, "s.yaml", {"c=0.30000000000000004"}));
  EXPECT_EQ(parse(replaced(kFull, "0.04", "+4.0e-2"), "other.yaml").resolved,
            parse(kFull, "s.yaml").resolved);
}

TEST(StudyFile, OverridesHoldInEveryStudyOrInTheOneNamed) {
  const StudyFile file =
      parse(kFull, "s.yaml",
            {"nu=2", "tolerance=1e-5", "vary.Omega=[1,2]", "I_l=0.2", "parameters.K = 7",
             "studies.=all <b>/keys.1.sections.beta.count=7", "studies.exact.xi=0.5"});
  for (const Study& study : file.studies) {
    EXPECT_EQ(value_of(study, "nu"), 2);
    EXPECT_EQ(value_of(study, "K"), 7);
    EXPECT_EQ(study.tolerance, 1e-5);
    EXPECT_EQ(study.vary.high, 2);
    EXPECT_EQ(value_of(study, "xi"), study.name == "exact" ? 0.5 : 0.04);
  }
  EXPECT_EQ(value_of(file.studies[1], "I"), 0.2 * 1.26);
  EXPECT_EQ(file.studies[0].section_count(), 14);
  expect_resolves_to_itself(file);
}

TEST(StudyFile, ABadOverrideIsNamed) {
  for (const auto& [assignment, message] : std::vector<std::pair<std::string, std::string>>{
           {"xi=-1", "xi = -1 is out of range"},
           {"xi", "write key=value"},
           {"xi=", "a value is missing"},
           {"xi=0,03", "'xi' must be a number, not '0,03'; write a decimal point"},
           {"alhpa=1", "unknown parameter 'alhpa'; did you mean 'alpha'?"},
           {"tolerence=1e-6", "unknown key 'tolerence'; did you mean 'tolerance'?"},
           {"varry.Omega=[1,2]", "unknown key 'varry'; did you mean 'vary'?"},
           {"studies.tonge.nu=1", "there is no study 'tonge'; did you mean 'tongue'?"},
           {"Omega=2", "this has no effect"}}) {
    EXPECT_THAT(study_refusal(kFull, {assignment}),
                StartsWith(std::string("--set ").append(assignment).append(": ").append(message)));
  }
}

TEST(StudyFile, EachFaultIsNamedOnItsLine) {
  for (const auto& [line, message] : std::vector<std::pair<std::string, std::string>>{
           {"section: {I: 1}", "unknown key 'section'; did you mean 'sections'?"},
           {"parameters: {omega: 1}", "did you mean 'Omega'?"},
           {"parameters: {xi:0.03}", "with a colon and a space"},
           {"parameters: {xi: 0}", "xi must be above 0"},
           {"parameters: {xi: .nan}", "must be a number"},
           {"parameters: {xi: inf}", "xi must be finite"},
           {"parameters: {xi: }", "'xi' is empty"},
           {"parameters: {log10_p: 100}", "at most 6, or inf"},
           {"parameters: {log10_p: -inf}", "out of range"},
           {"parameters: {I: 1, I_l: 1}", "the same parameter"},
           {"sections: {I_l: 1, sensor_ratio: [1, 2]}", "this study changes sensor_ratio"},
           {"sections: {Omega: [1]}", "under 'vary' already"},
           {"sections: {I: []}", "no values"},
           {"sections: {I: [0.1, 0.2, 0.10]}", "I = 0.1 stands twice"},
           {"sections: {I: [0.1, -0.2]}", "out of range"},
           {"sections: {I: {from: 1, to: 1, count: 3}}", "range is empty"},
           {"sections: {I: {from: 1, to: 2}}", "lacks the key 'count'"},
           {"sections: {I: {from: 1, to: 2, count: 2.5}}", "whole number"},
           {"sections: {I: {from: 1, to: 2, count: 1e18}}", "whole number from 2 to 10000000"},
           {"sections: {I: &r {from: 1, to: 2, count: 1e4}, nu: *r}", "limit of 10000000 sections"},
           {"loci: {I: [0.2, 0.1]}", "reversed"},
           {"loci: {I: [0.1, 0.1]}", "empty"},
           {"loci: {I: [0.1]}", "two numbers"},
           {"loci: {I: [0, 1], nu: [0, 1]}", "one parameter"},
           {"loci: {log10_p: [1, inf]}", "must be finite"},
           {"loci: {Omega: [1, 2]}", "already has a window"},
           {"cusp_loci: {alpha: [1, 2]}", "needs 'loci'"},
           {"cusp_loci: {I_l: [1, 2]}\n    loci: {I: [0, 1]}", "already has a window"},
           {"cusp_loci: {nu: [1, 2]}\n    loci: {I: [0, 1]}\n    parameters: {log10_p: inf}",
            "finite log10_p"},
           {"robustness: {}\n    sections: {log10_p: [inf]}", "finite log10_p"},
           {"robustness: true", "write 'robustness: {tolerance: 1e-3}'"},
           {"start: {y: 1}", "unknown state 'y'; the choices are x, v"},
           {"tolerance: 1e-13", "from 1e-12 to 0.001"},
           {"tolerance: none", "must be a number"},
           {"orbits: specail", "did you mean 'special'?"},
           {"model: impacting_beam", "belongs at the top"}}) {
    const std::string found = study_refusal(
        "model: impacting_beam\nstudies:\n  s:\n    vary: {Omega: [1, 2]}\n    " + line);
    EXPECT_THAT(found, StartsWith("s.yaml:5:")) << line;
    EXPECT_THAT(found, HasSubstr(message));
  }
}

TEST(StudyFile, AMissingPartIsNamed) {
  EXPECT_EQ(study_refusal("# nothing\n"), "s.yaml: the file is empty");
  EXPECT_EQ(study_refusal("model: impacting_beam"), "s.yaml: the file lacks the key 'studies'");
  EXPECT_THAT(study_refusal("studies: {s: {}}"), HasSubstr("lacks the key 'model'"));
  EXPECT_THAT(study_refusal("model: impacting_beam\nstudies: {s: }"), HasSubstr("key 'vary'"));
  EXPECT_THAT(study_refusal("studies: {vary: {Omega: [1, 2]}}"), HasSubstr("needs a name"));
  EXPECT_THAT(study_refusal(replaced(kFull, "impacting_", "impact_")),
              HasSubstr("did you mean 'impacting_beam'?"));
  EXPECT_THAT(study_refusal(kFull, {"studies.tongue.vary={log10_p: [1, 2]}"}),
              HasSubstr("'vary' needs another parameter"));
}

TEST(StudyFile, FaultsInATypedModelPointAtThePlace) {
  const auto with = [](const std::string& from, const std::string& to) {
    return study_refusal(replaced(kDuffing, from, to));
  };
  EXPECT_THAT(with("- spring", "- sprung"), StartsWith("s.yaml:6:15:"));
  EXPECT_THAT(with("x + x^3", "x + y^3"), StartsWith("s.yaml:3:24:"));
  EXPECT_THAT(with("c: 0.04", "c: 0.04, d: 1"), StartsWith("s.yaml:7:23:"));
  EXPECT_THAT(with("sections: {A: [0.05]}", "loci: {A: [0, 1]}"), HasSubstr("gives 'A' no value"));
  EXPECT_THAT(study_refusal(kDuffing, {"robustness={}"}), HasSubstr("a model with switches"));
  EXPECT_THAT(study_refusal(kDuffing, {"model.frequency=Omega - 1",
                                       "model.equations.v=A*cos((Omega - 1)*t) - c*spring"}),
              HasSubstr("the forcing frequency reaches -0.3"));
}

TEST(StudyFile, ADamagedFileIsRefusedOrResolvesToItself) {
  const std::string typed = "01-.,:[]{}#&*'\"\n e";
  std::mt19937 random(2);
  int accepted = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text = trial % 3 == 0 ? kDuffing : kFull;
    const std::size_t at = random() % text.size();
    text.replace(at, random() % 3, random() % 2, typed[random() % typed.size()]);
    std::optional<StudyFile> file;
    const std::string message = support::refusal([&] { file = parse(text, "s.yaml"); });
    if (file) {
      ++accepted;
      expect_resolves_to_itself(*file);
    } else {
      EXPECT_THAT(message, StartsWith("s.yaml")) << text;
    }
  }
  EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace graze::config
