// Arithmetic, ranges and a rig's units, as a study file takes them.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "beam/built_in.hpp"
#include "config/study_file.hpp"
#include "support/refusal.hpp"

namespace graze::config {
namespace {

using std::numbers::pi;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;
using Cases = std::vector<std::pair<std::string, std::string>>;

// The lines start on the fifth of the file.
StudyFile beam_with(const std::string& lines, const std::vector<std::string>& overrides = {}) {
  return parse_study_file(
      "model: impacting_beam\nvary: {Omega: [1, 2]}\nstudies:\n  s:\n    " + lines, "s.yaml",
      beam::built_in(), overrides);
}

StudyFile rig_with(const std::string& lines, std::vector<std::string> overrides = {}) {
  overrides.insert(overrides.begin(), "rig=" GRAZE_SOURCE_DIR "/configs/rig.yaml");
  return beam_with(lines, overrides);
}

std::string refusal_of(const std::string& lines) {
  return support::refusal([&] { beam_with(lines); });
}

double value_in(const StudyFile& file, const char* name) {
  return file.studies[0].parameters.at(file.model->find_parameter(name).value());
}

std::vector<double> sections_of(const std::string& range) {
  return beam_with("sections: {beta: " + range + "}").studies[0].sections[0].values;
}

TEST(Numbers, ArithmeticGivesItsValue) {
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, double>>{{"1/20", 0.05},
                                                   {"pi/4", pi / 4},
                                                   {"2*pi*50", 2 * pi * 50},
                                                   {"2*π", 2 * pi},
                                                   {"sqrt(2)", std::sqrt(2.0)},
                                                   {"sqrt(2)-1", std::sqrt(2.0) - 1},
                                                   {"pi - 1", pi - 1},
                                                   {"(1 - 1.25)", -0.25},
                                                   {"1 - 1/4", 0.75},
                                                   {"1 + 2", 3},
                                                   {"−1/4", -0.25},
                                                   {"–0.5", -0.5},
                                                   {"5e−1", 0.5},
                                                   {"2^-2", 0.25},
                                                   {"3×10^2", 300},
                                                   {"max(1, 2)", 2},
                                                   {"1e-1*5", 0.5}}) {
    EXPECT_THAT(value_in(beam_with("parameters:\n      beta: " + text), "beta"), DoubleEq(value))
        << text;
    EXPECT_THAT(value_in(beam_with("", {"beta=" + text}), "beta"), DoubleEq(value)) << text;
  }
}

TEST(Numbers, ArithmeticResolvesAsItsValueDoesUnderEveryKey) {
  const auto resolved = [](const std::string& half, const std::string& two) {
    std::string text =
        "{parameters: {xi: H}, vary: {Omega: [H, T]}, at: {Omega: H}, loci: {I: [H, T]}, "
        "cusp_loci: {alpha: [H, T]}, sections: {nu: [H, T], beta: {from: H, to: T, step: H}, "
        "I: {from: H, to: T, count: T}}, robustness: {tolerance: H}, start: {x: H}, step_scale: H, "
        "basins: {x: [H, T], v: {from: H, to: T, count: T}}, period_multiple: T, max_steps: T}";
    for (std::size_t at = 0; (at = text.find_first_of("HT")) != std::string::npos;)
      text.replace(at, 1, text[at] == 'H' ? half : two);
    return beam_with(text + "\nrig: " GRAZE_SOURCE_DIR "/configs/rig.yaml", {"rig.mass=" + half})
        .resolved;
  };
  EXPECT_EQ(resolved("1/2", "sqrt(4)"), resolved("0.5", "2"));
}

TEST(Numbers, WhatMayMeanSomethingElseIsRefused) {
  for (const auto& [text, message] : Cases{{"2024-01-02", "a date"},
                                           {"1/2/2024", "a date"},
                                           {"1-2", "a range"},
                                           {"0.5-3", "a range"},
                                           {"3 - 1", "a range"},
                                           {"1–2", "a range"},
                                           {"-1--0.5", "a range"},
                                           {"1e-3-1e-2", "a range"},
                                           {"0-2*pi", "a range"},
                                           {"1/20-1/10", "a range"},
                                           {"2×10−3", "a range"},
                                           {"[pi -1]", "two values"},
                                           {"[-1 +1]", "two values"},
                                           {"1+-0.1", "two signs"},
                                           {"0·03", "decimal point"},
                                           {"0,03", "decimal point"},
                                           {"1,5/2", "decimal point"},
                                           {"sqrt(0,5)", "one argument"},
                                           {"1/0", "not a finite"},
                                           {"sqrt(-1)", "not a finite"},
                                           {"2pi", "write products with *"},
                                           {"3 mm", "no unit"},
                                           {"3%", "no unit"},
                                           {"cos(t)", "no name but pi"},
                                           {"np.pi/2", "without 'np.'"},
                                           {"alpha", "the parameter 'alpha'"},
                                           {"2*I_l", "the parameter 'I_l'"},
                                           {"1:0.1:2", "{from: 1, to: 2, step: 0.1}"},
                                           {"[1:5]", "{from: 1, to: 5, step: 1}"},
                                           {"np.array([1, 2])", "a list such as"}}) {
    const std::string found = refusal_of("sections:\n      beta: " + text);
    EXPECT_THAT(found, StartsWith("s.yaml:6:")) << text;
    EXPECT_THAT(found, HasSubstr(message));
  }
}

TEST(Numbers, AProgramsRangeIsTranslatedHoweverYamlSplitsIt) {
  for (const auto& [call, form] :
       Cases{{"linspace(0, 1, 5)", "{from: 0, to: 1, count: 5}"},
             {"np.linspace(0,1,num=5)", "{from: 0, to: 1, count: 5}"},
             {"logspace(-2,0,3)", "{from: 10^-2, to: 10^0, count: 3, spacing: log}"},
             {"np.arange(0.1, 0.5, 0.1)", "{from: 0.1, to: 0.5, step: 0.1}"},
             {"range(5)", "{from: a, to: b, step: n}"}}) {
    for (const std::string& lines :
         {"sections: {I: " + call + ", nu: 1}", "sections: {I: [" + call + "]}",
          "sections:\n      I: " + call, "vary: {I: " + call + "}"})
      EXPECT_THAT(refusal_of(lines), HasSubstr(form)) << lines;
    EXPECT_THAT(support::refusal([text = call] { beam_with("", {"sections.I=" + text}); }),
                HasSubstr(form));
  }
  EXPECT_THAT(refusal_of("sections: {I: np.array([1, 2])}"), HasSubstr("write the list alone"));
  EXPECT_THAT(refusal_of("sections: {I: [max(1, 2)]}"), HasSubstr("in quotes"));
}

TEST(Ranges, AStepGoesAsFarAsTheEnd) {
  EXPECT_THAT(sections_of("{from: 0, to: 0.3, step: 0.1}"), ElementsAre(0, 0.1, 0.2, 0.3));
  EXPECT_THAT(sections_of("{from: 0.1, to: 0.75, step: 0.2}"), ElementsAre(0.1, 0.3, 0.5, 0.7));
  EXPECT_THAT(sections_of("{from: 1, to: 0, step: 0.4}"), ElementsAre(1, 0.6, 0.2));
  EXPECT_THAT(sections_of("{from: 1, to: 0, step: -1/2}"), ElementsAre(1, 0.5, 0));
  EXPECT_EQ(sections_of("{from: 1000, to: 1000.0003, step: 1e-6}").size(), 301);
  EXPECT_THAT(beam_with("at: {Omega: {from: 1, to: 2, step: 0.5}}").studies[0].at,
              ElementsAre(1, 1.5, 2));
}

TEST(Ranges, ALogarithmicOneHasEqualRatios) {
  EXPECT_THAT(sections_of("{from: 1e-4, to: 10, count: 6, spacing: log}"),
              ElementsAre(1e-4, 1e-3, 0.01, 0.1, 1, 10));
  EXPECT_THAT(sections_of("{from: -0.8, to: -0.1, count: 4, spacing: log}"),
              ElementsAre(-0.8, -0.4, -0.2, -0.1));
}

TEST(Ranges, EachFaultIsNamed) {
  for (const auto& [keys, message] : Cases{{"step: 0", "above 0"},
                                           {"step: -0.1", "above 0"},
                                           {"step: 5", "longer than the range"},
                                           {"step: 1e-300", "limit of 10000000"},
                                           {"step: 0.1, count: 3", "not both"},
                                           {"step: 0.1, spacing: log", "takes a 'count'"},
                                           {"count: 3, spacing: log", "cannot reach 0"},
                                           {"count: 3, spacing: ln", "linear or log"}})
    EXPECT_THAT(refusal_of("sections: {I: {from: 0, to: 1, " + keys + "}}"), HasSubstr(message));
}

TEST(RigUnits, HertzAndMillimetresStandInEveryRole) {
  const StudyFile file = rig_with(
      "{vary: {frequency_hz: [7.75, 31]}, at: {frequency_hz: 15.5}, sections: {forcing_mm: [0.1, "
      "0.3]}, loci: {forcing_mm: [0.1, 0.3]}}");
  const study::Study& study = file.studies[0];
  EXPECT_EQ(study.vary.parameter, file.model->find_parameter("Omega"));
  EXPECT_EQ(study.vary.low, 1);
  EXPECT_EQ(study.vary.high, 4);
  EXPECT_THAT(study.at, ElementsAre(2));
  EXPECT_THAT(study.sections[0].values, ElementsAre(study.loci->low, study.loci->high));
  EXPECT_EQ(value_in(rig_with("", {"forcing_mm=0.3"}), "I"), study.loci->high);

  const StudyFile again = parse_study_file(file.resolved, "again", beam::built_in());
  EXPECT_EQ(again.resolved, file.resolved);
  EXPECT_EQ(again.studies[0].sections[0].values, study.sections[0].values);
}

TEST(RigUnits, EachFaultIsNamed) {
  EXPECT_THAT(refusal_of("vary: {frequency_hz: [5, 20]}"), HasSubstr("needs a rig"));
  for (const auto& [lines, message] :
       Cases{{"parameters: {I: 1, forcing_mm: 1}", "the same parameter"},
             {"parameters: {forcing_mm: -1}", "forcing_mm = -1 is out of range"},
             {"at: {frequency_hz: 20}",
              "frequency_hz = 20 is outside the window of 'vary', from 7.75 to 15.5"}})
    EXPECT_THAT(support::refusal([text = lines] { rig_with(text); }), HasSubstr(message));
  EXPECT_THAT(support::refusal([] { rig_with("", {"frequency_hz=9"}); }), HasSubstr("no effect"));
}

TEST(RigUnits, TypedEquationsKeepTheseNames) {
  const StudyFile file = parse_study_file(
      "model: {frequency: frequency_hz, equations: {x: title*forcing_mm*cos(frequency_hz*t) - x}}\n"
      "studies: {s: {vary: {frequency_hz: [5, 20]}, parameters: {forcing_mm: 3}}}",
      "s.yaml", beam::built_in(), {"title=1/4"});
  EXPECT_EQ(file.studies[0].vary.high, 20);
  EXPECT_EQ(value_in(file, "forcing_mm"), 3);
  EXPECT_EQ(value_in(file, "title"), 0.25);
}

TEST(Texts, StayAsTyped) {
  for (const std::string title : {"1.50", "1/2", "2024-01-02", "1e3", "a=b"}) {
    const StudyFile file =
        beam_with("description: |\n      One: \"1\"\n\n        two\n", {"title=" + title});
    const study::Study again =
        parse_study_file(file.resolved, "again", beam::built_in()).studies[0];
    EXPECT_EQ(again.title, title);
    EXPECT_EQ(again.description, "One: \"1\"\n\n  two\n");
  }
}

}  // namespace
}  // namespace graze::config
