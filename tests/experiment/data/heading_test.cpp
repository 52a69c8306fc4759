#include "experiment/data/heading.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "experiment/data/column_meaning.hpp"

namespace graze::experiment {
namespace {

TEST(Heading, SaysHowASizeWasTaken) {
  const auto expect = [](Manner manner, std::initializer_list<const char*> texts) {
    for (const char* text : texts) EXPECT_TRUE(Heading(text).says(manner)) << text;
  };
  expect(Manner::rms, {"RMS", "x_rms", "xRMS", "accRms", "xrms", "x [Vrms]", "x (r.m.s.)", "x1rms",
                       "RMSDisp", "Effektivwert"});
  expect(Manner::peak_to_peak, {"x_pp", "x [mm p-p]", "Vpp", "x pk-pk", "x (PkPk)", "peak-to-peak",
                                "x_p2p", "x [mmpp]", "Xpp", "Spitze-Spitze"});
  expect(Manner::decibels, {"x [dB]", "x_db", "level (dBV)", "x [dB re 1 V]"});
  expect(Manner::degrees, {"x [deg]", "x_degrees", "x (\u00B0)"});
  for (const char* text : {"terms", "upper", "app", "feedback", "T [deg C]", "flag", "response 2",
                           "coefficient", "T [\u00B0C]", "x peak"}) {
    for (const Manner manner :
         {Manner::rms, Manner::peak_to_peak, Manner::decibels, Manner::degrees, Manner::phase})
      EXPECT_FALSE(Heading(text).says(manner)) << text;
  }
}

Conversion conversion(const char* heading, const char* formula, double wrap = 0) {
  return conversion_to({"y", formula, {}, wrap}, Heading(heading));
}

TEST(ColumnMeaning, RefusesOnlyAnOutputThatIsPlainlySomethingElse) {
  using Pairs = std::initializer_list<std::pair<const char*, const char*>>;
  for (const auto& [heading, formula] : Pairs{{"x rms", "1e-4*harmonic(x, 2)"},
                                              {"x p-p", "peak(x2)"},
                                              {"x p-p", "harmonic(x, 2)"},
                                              {"x p-p", "(highest(x) - lowest(x))/2"},
                                              {"x p-p", "2*pi*peak(x)"},
                                              {"x [dB]", "rms(x)"},
                                              {"x peak", "rms(x)"},
                                              {"x [deg]", "peak(x)"},
                                              {"phase", "peak(x)"},
                                              {"f [Hz]", "peak(x)"},
                                              {"x [V]", "20*log10(peak(x))"}})
    EXPECT_NE(conversion(heading, formula).fault, "") << heading << " as " << formula;
  for (const auto& [heading, formula] : Pairs{{"x rms", "gain*rms(x)"},
                                              {"x rms", "harmonic(x, 1)/sqrt(2)"},
                                              {"x p-p", "2*peak(x)"},
                                              {"x p-p", "2e3*peak(x)"},
                                              {"x p-p", "highest(x) - lowest(x)"},
                                              {"x peak", "peak(x)"},
                                              {"x [dB]", "20*log10(peak(x))"},
                                              {"x [deg]", "180/pi*peak(x)"},
                                              {"x [mm]", "rms(x)"},
                                              {"x [rad/s]", "peak(x')"}})
    EXPECT_EQ(conversion(heading, formula).fault, "") << heading << " as " << formula;
}

TEST(ColumnMeaning, ConvertsAPhase) {
  constexpr double kTurn = 2 * std::numbers::pi;
  EXPECT_DOUBLE_EQ(conversion("phase [deg]", "lag(x, 1)", kTurn).factor, kTurn / 360);
  EXPECT_DOUBLE_EQ(conversion("phase_rad", "lag(x, 1)*180/pi", 360).factor, 360 / kTurn);
  EXPECT_EQ(conversion("phase (degrees)", "lag(x, 1)*180/pi", 360).factor, 1);
  EXPECT_EQ(conversion("lag_v", "lag(v, 1)", kTurn).fault, "");
  EXPECT_NE(conversion("x [mm]", "lag(x, 1)", kTurn).fault, "");
}

}  // namespace
}  // namespace graze::experiment
